using System.Numerics;
using MathNet.Numerics;

namespace Emax;

/// <summary>What one block adds to a gap.</summary>
/// <param name="Block">Its name.</param>
/// <param name="Amount">Its Shapley value: what swapping it adds, averaged over every order of swapping the blocks.</param>
/// <param name="Least">The least that it adds in any order.</param>
/// <param name="Most">The most that it adds in any order.</param>
/// <param name="Alone">What it adds when swapped first.</param>
/// <param name="Share">Its amount as a fraction of the gap; null if there is no gap.</param>
/// <param name="Se">The amount's standard error, if the parameters have a covariance.</param>
/// <param name="ShareSe">The share's.</param>
public sealed record Contribution(string Block, double Amount, double Least, double Most, double Alone, double? Share, double? Se = null, double? ShareSe = null);

/// <summary>The gap in one outcome. The contributions sum to it.</summary>
public sealed record Gap(OutcomeKey Outcome, double From, double To, IReadOnlyList<Contribution> Contributions)
{
    /// <summary>The second group's value less the first's.</summary>
    public double Size => To - From;

    /// <summary>The gap's standard error, if the parameters have a covariance.</summary>
    public double? Se { get; init; }

    /// <summary>The contribution of one block.</summary>
    public Contribution this[string block] => Contributions.First(contribution => contribution.Block == block);
}

/// <summary>What accounts for the gaps between two groups: <paramref name="From"/> takes the blocks of <paramref name="To"/>, in every order.</summary>
/// <param name="From">The group that takes blocks.</param>
/// <param name="To">The group that gives them.</param>
/// <param name="Gaps">Every outcome that exists, and can be compared, under every swap.</param>
/// <param name="Warnings">What casts doubt on the result.</param>
public sealed record Decomposition(string From, string To, IReadOnlyList<Gap> Gaps, IReadOnlyList<string> Warnings)
{
    private const int MostBlocks = 12;

    /// <summary>The gap in one outcome.</summary>
    public Gap this[string outcome, int period] => Gaps.First(gap => gap.Outcome == new OutcomeKey(outcome, period));

    /// <summary>Decomposes at <paramref name="parameters"/>, by default the model's.</summary>
    public static Decomposition Of(Model model, string from, string to, ParameterSet? parameters = null, ParameterCovariance? covariance = null, RunOptions? run = null)
    {
        (from, to, parameters, run) = (model.GroupNamed(from), model.GroupNamed(to), parameters ?? model.Parameters, run ?? new());
        int count = model.Blocks.Count;
        if (count is 0 or > MostBlocks)
            throw new InputException($"A decomposition needs from 1 to {MostBlocks} blocks of parameters, but the model has {count}.");
        Scenario Swapped(ParameterSet at, int set) => set == (1 << count) - 1 ? new(at, to)
            : new(at, from) { Swap = set == 0 ? null : new(to, [.. model.Blocks.Where((_, block) => (set >> block & 1) == 1)]) };
        (Dictionary<OutcomeKey, Outcome> Outcomes, IReadOnlyList<string> Warnings) Solve(ParameterSet at, int set)
        {
            using var solution = model.Solve(Swapped(at, set), new());
            return (solution.Outcomes(byType: false).ToDictionary(outcome => outcome.Key), solution.Warnings);
        }

        var solved = run.Map(1 << count, set => Solve(parameters, set), $"Decomposing {from} against {to}");
        var tables = Array.ConvertAll(solved, result => result.Outcomes);
        OutcomeKey[] keys = [.. tables[0].Values.Where(outcome => tables.All(table => table.GetValueOrDefault(outcome.Key) is { Value: not null } other && other.Unit == outcome.Unit))
            .Select(outcome => outcome.Key)];
        Gap[] GapsOf(Dictionary<OutcomeKey, Outcome>[] outcomes) =>
            Array.ConvertAll(keys, key => Shapley(key, model.Blocks, Array.ConvertAll(outcomes, table => table.GetValueOrDefault(key).Value ?? double.NaN)));
        var gaps = GapsOf(tables);
        List<string> warnings = [.. solved[0].Warnings.Union(solved[^1].Warnings)];
        warnings.AddRange(solved.Index().SelectMany(set => set.Item.Warnings.Except(warnings).Select(warning =>
            $"With {to}'s {Text.List(Swapped(parameters, set.Index).Swap!.Blocks)}: {warning}")).Take(1).ToList());
        if (covariance is null)
            return new(from, to, gaps, warnings);

        string[] assumed = [.. model.Blocks.Where(block => !covariance.Paths.Concat(covariance.Unidentified).Any(path => Scenario.BlockOf(path, from) == block || Scenario.BlockOf(path, to) == block))];
        if (assumed.Length > 0)
            warnings.Add($"Nothing in the {Text.List(assumed)} block{(assumed.Length > 1 ? "s" : "")} was estimated. What is put down to {(assumed.Length > 1 ? "them" : "it")} follows from the given values, not from the data.");

        static double[] Flat(Gap[] all) => [.. all.SelectMany(gap => gap.Contributions.SelectMany(part => new[] { part.Amount, part.Share ?? double.NaN }).Append(gap.Size))];
        // A parameter of one block of one group changes only the swaps that use that group's block.
        bool Uses(int set, string path) => model.Blocks.Index().All(block =>
            Scenario.BlockOf(path, (set >> block.Index & 1) == 1 ? from : to) != block.Item) || from == to;
        double[] errors = covariance.ErrorsOf(model, parameters, [from, to], Flat(gaps),
            (moved, path) => Flat(GapsOf([.. tables.Select((table, set) => Uses(set, path) ? Solve(moved, set).Outcomes : table)])), run, "Intervals of the decomposition");
        double? Error(int gap, int field) => errors[gap * (2 * count + 1) + field] is var se && double.IsFinite(se) ? se : null;
        return new(from, to,
            [.. gaps.Select((gap, g) => gap with
            {
                Se = Error(g, 2 * count),
                Contributions = [.. gap.Contributions.Select((part, block) => part with { Se = Error(g, 2 * block), ShareSe = Error(g, 2 * block + 1) })],
            })],
            [.. warnings, .. new[] { covariance.Caveat }.OfType<string>()]);
    }

    /// <summary><paramref name="values"/> holds the outcome for each set of swapped blocks, indexed by its bits.</summary>
    private static Gap Shapley(OutcomeKey key, IReadOnlyList<string> blocks, double[] values)
    {
        double gap = values[^1] - values[0];
        double[] weights = [.. Enumerable.Range(0, blocks.Count).Select(before => 1 / (blocks.Count * SpecialFunctions.Binomial(blocks.Count - 1, before)))];
        return new(key, values[0], values[^1], [.. blocks.Select((block, index) =>
        {
            var (bit, amount, least, most) = (1 << index, 0.0, double.PositiveInfinity, double.NegativeInfinity);
            for (int set = 0; set < values.Length; set++)
            {
                if ((set & bit) != 0)
                    continue;
                double added = values[set | bit] - values[set];
                (amount, least, most) = (amount + weights[BitOperations.PopCount((uint)set)] * added, Math.Min(least, added), Math.Max(most, added));
            }
            return new Contribution(block, amount, least, most, values[bit] - values[0], gap == 0 ? null : amount / gap);
        })]);
    }
}
