namespace Emax;

/// <summary>A user's function as a model.</summary>
internal sealed class FunctionModel(
    ParameterSet parameters,
    IReadOnlyList<string> groups,
    Func<ParameterSet, string, IEnumerable<Moment>> moments
) : Model
{
    public override string Name => "user's";

    public override ParameterSet Parameters => parameters;

    public override IReadOnlyList<string> Groups { get; } = CheckGroups(groups);

    public override IReadOnlyList<string> Blocks =>
        [.. parameters.Select(parameter => Scenario.BlockOf(parameter.Path, Groups[0])).OfType<string>().Distinct()];

    public override Solution Solve(Scenario scenario, SolveOptions options) =>
        new(new(moments(scenario.Swapped(), scenario.Group)));
}
