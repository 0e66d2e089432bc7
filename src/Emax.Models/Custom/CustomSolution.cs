namespace Emax.Models.Custom;

/// <summary>One group of a custom model, solved. It keeps each type's tallies, and rules only to lend them.</summary>
/// <param name="solver">Its model.</param>
/// <param name="group">Its name.</param>
/// <param name="types">Its types, each with a result that may have been found for another that is like it.</param>
/// <param name="data">The moments whose timing its own follow.</param>
/// <param name="run">For what is solved only when it is asked for.</param>
internal sealed class CustomSolution(
    CustomModel solver,
    string group,
    (PersonType Type, TypeResult Result)[] types,
    MomentSet? data,
    RunOptions run
) : Solution
{
    public const string Welfare = "welfare";
    public const string Equivalent = "consumption_equivalent";

    private const double NotableShareAtTop = 0.01;

    private SharedPolicy[] policies = [];

    /// <summary>
    /// For solutions nearby that differ only in how people start or are measured. It holds each of them.
    /// </summary>
    public SharedPolicy[] Policies
    {
        get => policies;
        init => policies = value;
    }

    public ModelDefinition Model => solver.Definition;

    public IEnumerable<TypeResult> Results => types.Select(type => type.Result);

    public override IReadOnlyList<string> Warnings
    {
        get
        {
            double share = types.Sum(type => type.Type.Share * type.Result.ShareAtTop);
            return share < NotableShareAtTop
                ? solver.Space.Warnings
                :
                [
                    .. solver.Space.Warnings,
                    CeilingWarning.Of(group, share, Text.Number(Model.Wealth!.Most, "N0"), "solver.wealth_max"),
                ];
        }
    }

    private (PersonType Type, TypeResult Result)[] Types => types;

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

    public override IEnumerable<Outcome> OutcomesAgainst(Solution baseline, bool byType)
    {
        if (Model.Economy.Income is null || HasMoment(Equivalent))
            return [];
        var before = (CustomSolution)baseline;
        return Crowds(byType)
            .Select(crowd => new Outcome(new(Equivalent, 0, crowd.Label), EquivalentOf(crowd, before)));
    }

    internal override IEnumerable<Outcome> PolicyOutcomes(bool byType) =>
        HasMoment(Welfare) ? [] : Crowds(byType).Select(WelfareOf);

    /// <summary>The people live as they do here, and only the moment's formula sees the reform.</summary>
    internal override double? WithoutResponse(OutcomeKey outcome, Scenario reform)
    {
        var moment = Array.Find(Model.Moments, own => own.Name == outcome.Name.Split('.')[0]);
        if (moment is null)
            return null;

        (TypeResult, double) Unmoved((PersonType Type, TypeResult Result) own, PersonType reformed)
        {
            string key = $"{moment.IsSum} {string.Join(' ', reformed.Values.Select(Text.Exact))}";
            TypeResult Measure(string _) => solver.ResultOf(own.Type, reformed, moment.IsSum, run);
            return (own.Result.WithoutResponse.GetOrAdd(key, Measure), own.Type.Share);
        }
        var unmoved = types.Zip(solver.TypesOf(reform), Unmoved);
        return OutcomesOf([.. unmoved], OutcomeKey.AllTypes).FirstOrDefault(own => own.Key == outcome).Value;
    }

    private protected override MomentSet MakeMoments() => new(new PooledMoments(Model, group, data).Of(Mix));

    protected override void Dispose(bool disposing)
    {
        foreach (var policy in Interlocked.Exchange(ref policies, []))
            policy.Release();
        base.Dispose(disposing);
    }

    /// <summary>A moment keeps its name, even if that is an outcome's.</summary>
    private bool HasMoment(string name) => Array.Exists(Model.Moments, moment => moment.Name == name);

    /// <summary>The whole group, and perhaps each type alone.</summary>
    private IEnumerable<Members> Crowds(bool byType)
    {
        var whole = new Members(OutcomeKey.AllTypes, [.. types.Select((own, i) => (i, own.Type.Share))]);
        var alone = types.Select((own, i) => new Members(own.Type.Label, [(i, 1)]));
        return byType && types.Length > 1 ? alone.Prepend(whole) : [whole];
    }

    private Outcome WelfareOf(Members crowd)
    {
        var byTastes = crowd.Types.GroupBy(own => LifetimeUtility.UnitOf(Model, types[own.Index].Type));
        var units = byTastes.Select(alike => $"{alike.Key}: {Text.Number(alike.Sum(own => own.Share), "G10")}");
        double welfare = crowd.Types.Sum(own => own.Share * types[own.Index].Result.Welfare);
        return new(new(Welfare, 0, crowd.Label), welfare)
        {
            Unit = string.Join("; ", units.Order(StringComparer.Ordinal)),
        };
    }

    private double? EquivalentOf(Members crowd, CustomSolution baseline)
    {
        if (baseline.Crowds(byType: true).FirstOrDefault(own => own.Label == crowd.Label) is not { } former)
            return null;
        var (before, after) = (baseline.WelfareOf(former), WelfareOf(crowd));
        if (before.Unit != after.Unit)
            return null;

        Consumer ConsumerOf((int Index, double Share) own)
        {
            double riskAversion = solver.TastesOf(baseline.Types[own.Index].Type).Utility.RiskAversion;
            return new(own.Share * baseline.Types[own.Index].Result.Stake.Value, riskAversion);
        }
        return ConsumptionEquivalent.Of(
            after.Value!.Value - before.Value!.Value,
            Array.ConvertAll(former.Types, ConsumerOf)
        );
    }

    private IEnumerable<Outcome> OutcomesOf((TypeResult, double)[] mix, string label) =>
        new PooledMoments(Model, group, data: null)
            .Of(mix)
            .Select(moment => new Outcome(new(OutcomeName(moment.Key), moment.Key.Period, label), moment.Value));

    /// <summary>Some of the types, by position, with shares that sum to one.</summary>
    private sealed record Members(string Label, (int Index, double Share)[] Types);
}
