namespace Emax.Models.Custom;

/// <summary>One group of a custom model, solved. It keeps each type's tallies, and none of the rules.</summary>
/// <param name="model">Its model.</param>
/// <param name="group">Its name.</param>
/// <param name="types">Its types, each with a result that may have been found for another that is like it.</param>
/// <param name="data">The moments whose timing its own follow.</param>
internal sealed class CustomSolution(
    ModelDefinition model,
    string group,
    (PersonType Type, TypeResult Result)[] types,
    MomentSet? data
) : Solution
{
    private const double NotableShareAtTop = 0.01;

    public ModelDefinition Model => model;

    /// <summary>Those that hold at any parameters.</summary>
    public required string[] WarningsOfModel { get; init; }

    public IEnumerable<TypeResult> Results => types.Select(type => type.Result);

    public override IReadOnlyList<string> Warnings
    {
        get
        {
            double share = types.Sum(type => type.Type.Share * type.Result.ShareAtTop);
            return share < NotableShareAtTop
                ? WarningsOfModel
                :
                [
                    .. WarningsOfModel,
                    CeilingWarning.Of(group, share, Text.Number(model.Wealth!.Most, "N0"), "solver.wealth_max"),
                ];
        }
    }

    private (TypeResult, double)[] Mix => [.. types.Select(type => (type.Result, type.Type.Share))];

    /// <summary>A moment's name, with its cell after a dot if it has a <c>by</c>.</summary>
    public static string OutcomeName(MomentKey key) =>
        key.Cell == MomentDefinition.Whole ? key.Variable : $"{key.Variable}.{key.Cell}";

    public override IEnumerable<Outcome> Outcomes(bool byType)
    {
        var ofGroup = OutcomesOf(Mix, OutcomeKey.AllTypes);
        if (!byType || types.Length == 1)
            return ofGroup;
        return ofGroup.Concat(types.SelectMany(type => OutcomesOf([(type.Result, 1)], type.Type.Label)));
    }

    private protected override MomentSet MakeMoments() => new(new PooledMoments(model, group, data).Of(Mix));

    private IEnumerable<Outcome> OutcomesOf((TypeResult, double)[] mix, string label) =>
        new PooledMoments(model, group, data: null)
            .Of(mix)
            .Select(moment => new Outcome(new(OutcomeName(moment.Key), moment.Key.Period, label), moment.Value));
}
