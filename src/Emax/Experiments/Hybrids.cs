namespace Emax;

/// <summary>
/// The mixtures of two groups that a decomposition solves. A hybrid's number has a bit for each term, which is set
/// where it takes that term from the second group.
/// </summary>
internal sealed class Hybrids
{
    private const int MostBlocks = 12;

    private readonly Model model;
    private readonly ParameterSet parameters;
    private readonly string from,
        to;

    /// <summary>Null unless the pairing of variants is a term, which is then the last.</summary>
    private readonly IPairsVariants? paired;

    public Hybrids(Model model, ParameterSet parameters, string from, string to)
    {
        if (model.Blocks.Count is 0 or > MostBlocks)
        {
            throw new InputException(
                $"A decomposition needs from 1 to {MostBlocks} blocks of parameters, "
                    + $"but the model has {model.Blocks.Count}."
            );
        }
        (this.model, this.parameters, this.from, this.to) = (model, parameters, from, to);
        if (model is IPairsVariants typed && new[] { from, to }.Any(g => typed.HasDependentVariants(parameters, g)))
            paired = typed;
        Terms = paired is null ? model.Blocks : [.. model.Blocks, Decomposition.Pairing];
    }

    /// <summary>The model's blocks, and the pairing of variants where either group's are not independent.</summary>
    public IReadOnlyList<string> Terms { get; }

    /// <summary>The number of ways to swap blocks.</summary>
    public int Swaps => 1 << model.Blocks.Count;

    public IEnumerable<string> TakenBy(int hybrid) => Terms.Where((_, term) => Takes(hybrid, term));

    /// <summary>Solves a swap under each pairing in turn. They have most of their types in common.</summary>
    public SolvedHybrid[] Solve(ParameterSet at, int swap, RunOptions run)
    {
        var options = run.Inner.ForOutcomes;
        using var first = model.Solve(ScenarioOf(at, swap), options);
        if (paired is null)
            return [new(swap, first)];
        using var second = model.Solve(ScenarioOf(at, swap + Swaps), options with { Near = first });
        return [new(swap, first), new(swap + Swaps, second)];
    }

    /// <summary>A parameter of one group's block matters only to the swaps that use that group's block.</summary>
    public bool Uses(int swap, string path)
    {
        if (from == to || (paired is not null && IsShareOfTypes(path)))
            return true;
        string LeftOut(int block) => Takes(swap, block) ? from : to;
        return model.Blocks.Index().All(block => Scenario.BlockOf(path, LeftOut(block.Index)) != block.Item);
    }

    /// <summary>Whether a parameter is among those that make up a term.</summary>
    public bool IsPartOf(string term, string path) =>
        paired is not null && term == Decomposition.Pairing ? IsShareOfTypes(path) : IsInBlock(term, path);

    private static bool Takes(int hybrid, int term) => (hybrid >> term & 1) == 1;

    private bool IsShareOfTypes(string path) => IsInBlock("shares", path);

    private bool IsInBlock(string block, string path) =>
        Scenario.BlockOf(path, from) == block || Scenario.BlockOf(path, to) == block;

    private Scenario ScenarioOf(ParameterSet at, int hybrid)
    {
        if (hybrid == 0)
            return new(at, from);
        if (hybrid == (1 << Terms.Count) - 1)
            return new(at, to);
        string[] blocks = [.. model.Blocks.Where((_, block) => Takes(hybrid, block))];
        var swapped = new Scenario(at, from) { Swap = blocks.Length == 0 ? null : new(to, blocks) };
        return paired?.Paired(swapped, new(hybrid < Swaps ? from : to, parameters)) ?? swapped;
    }
}

/// <summary>What a decomposition keeps of one hybrid's solution.</summary>
internal sealed class SolvedHybrid(int number, Solution solution)
{
    public int Number { get; } = number;

    public Dictionary<OutcomeKey, Outcome> Outcomes { get; } =
        solution.Outcomes(byType: false).ToDictionary(outcome => outcome.Key);

    public IReadOnlyList<string> Warnings { get; } = solution.Warnings;
}
