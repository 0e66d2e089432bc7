namespace Emax;

/// <summary>What one block adds to a gap.</summary>
/// <param name="Block">Its name, or <c>pairing</c> for the way in which variants are combined into types.</param>
/// <param name="Amount">
/// Its Shapley value: what swapping it adds, averaged over every order of swapping the blocks.
/// </param>
/// <param name="Least">The least that it adds in any order.</param>
/// <param name="Most">The most that it adds in any order.</param>
/// <param name="Alone">What it adds when swapped first.</param>
/// <param name="Share">Its amount as a fraction of the gap; null if there is no gap.</param>
/// <param name="Se">The amount's standard error, if the parameters have a covariance.</param>
/// <param name="ShareSe">The share's.</param>
public sealed record Contribution(
    string Block,
    double Amount,
    double Least,
    double Most,
    double Alone,
    double? Share,
    double? Se = null,
    double? ShareSe = null
);

/// <summary>The gap in one outcome. The contributions sum to it.</summary>
public sealed record Gap(OutcomeKey Outcome, double From, double To, IReadOnlyList<Contribution> Contributions)
{
    /// <summary>The second group's value less the first's.</summary>
    public double Size => To - From;

    /// <summary>The gap's standard error, if the parameters have a covariance.</summary>
    public double? Se { get; init; }

    /// <summary>
    /// Whether it is so near zero that shares of it mean nothing: its interval holds zero, or it is under 1% of the
    /// levels.
    /// </summary>
    internal bool IsNearZero =>
        Math.Abs(Size) <= Math.Max(0.01 * Math.Max(Math.Abs(From), Math.Abs(To)), Diagnosis.Z95 * Se ?? 0);

    /// <summary>Whether the two values differ only in digits that no solver or calibration gets right.</summary>
    internal bool IsRounding => IsRoundingOf(Size, From);

    /// <summary>The contributions that are more than rounding.</summary>
    internal IEnumerable<Contribution> Causes =>
        Contributions.Where(part => Math.Abs(part.Amount) > 1e-9 * Math.Abs(Size));

    /// <summary>The one block that contributes, where the groups are alike in all others; else null.</summary>
    internal Contribution? SoleCause => Causes.ToList() is [var only] ? only : null;

    /// <summary>The contribution of one block.</summary>
    public Contribution this[string block] => Contributions.First(contribution => contribution.Block == block);

    internal static bool IsRoundingOf(double difference, double level) =>
        Math.Abs(difference) <= 1e-9 * Math.Abs(level);
}

/// <summary>
/// What accounts for the gaps between two groups: <paramref name="From"/> takes the blocks of <paramref name="To"/>, in
/// every order.
/// </summary>
/// <param name="From">The group that takes blocks.</param>
/// <param name="To">The group that gives them.</param>
/// <param name="Gaps">Every outcome that exists, and can be compared, under every swap.</param>
/// <param name="Warnings">What casts doubt on the result.</param>
public sealed record Decomposition(string From, string To, IReadOnlyList<Gap> Gaps, IReadOnlyList<string> Warnings)
{
    /// <summary>The term for which variants go together in a type, apart from what they are and how common.</summary>
    internal const string Pairing = "pairing";

    /// <summary>The gap in one outcome.</summary>
    public Gap this[string outcome, int period] => Gaps.First(gap => gap.Outcome == new OutcomeKey(outcome, period));

    /// <summary>Decomposes at <paramref name="parameters"/>, by default the model's.</summary>
    public static Decomposition Of(
        Model model,
        string from,
        string to,
        ParameterSet? parameters = null,
        ParameterCovariance? covariance = null,
        RunOptions? run = null
    )
    {
        from = model.GroupNamed(from);
        to = model.GroupNamed(to);
        parameters ??= model.Parameters;
        run ??= new();
        var hybrids = new Hybrids(model, parameters, from, to);
        var swaps = run.Map(
            hybrids.Swaps,
            swap => hybrids.Solve(parameters, swap, run),
            $"Decomposing {from} against {to}"
        );
        var solved = InOrder(swaps);
        var keys = ComparableOutcomes(solved);
        Gap[] GapsOf(SolvedHybrid[] all) =>
            Array.ConvertAll(keys, key => Shapley.Split(key, hybrids.Terms, ValuesOf(key, all)));
        var gaps = GapsOf(solved);
        var warnings = WarningsOf(hybrids, solved, to);
        if (covariance is null)
            return new(from, to, gaps, warnings);

        double[] FiguresAt(ParameterSet moved, string path)
        {
            // A parameter of one block of one group changes only the swaps that use that group's block.
            var again = swaps.Select((same, swap) => hybrids.Uses(swap, path) ? hybrids.Solve(moved, swap, run) : same);
            return Figures(GapsOf(InOrder(again)));
        }

        var errors = new DeltaMethod(model, parameters, covariance, run).ErrorsOf(
            [from, to],
            Figures(gaps),
            FiguresAt,
            "Intervals of the decomposition"
        );
        var unsteady = errors.Warnings(figure => NameOfFigure(model, gaps, figure));
        string?[] caveats = [AssumedTerms(hybrids, covariance), covariance.Caveat];
        return new(from, to, WithErrors(gaps, errors), [.. warnings, .. unsteady, .. caveats.OfType<string>()]);
    }

    /// <summary>Null unless the figure belongs to an outcome that summaries show.</summary>
    private static string? NameOfFigure(Model model, Gap[] gaps, int figure)
    {
        var outcome = gaps[figure / FiguresPerGap(gaps[0])].Outcome;
        var words = model.Vocabulary;
        return words.Headlines.Count == 0 || words.Headlines.Contains(outcome)
            ? $"the decomposition of {outcome.Name}{words.During(outcome.Period)}"
            : null;
    }

    private static SolvedHybrid[] InOrder(IEnumerable<SolvedHybrid[]> swaps) =>
        [.. swaps.SelectMany(same => same).OrderBy(hybrid => hybrid.Number)];

    private static OutcomeKey[] ComparableOutcomes(SolvedHybrid[] solved)
    {
        bool IsComparable(Outcome outcome) =>
            solved.All(hybrid =>
                hybrid.Outcomes.GetValueOrDefault(outcome.Key) is { Value: not null } other
                && other.Unit == outcome.Unit
            );
        return [.. solved[0].Outcomes.Values.Where(IsComparable).Select(outcome => outcome.Key)];
    }

    private static double[] ValuesOf(OutcomeKey key, SolvedHybrid[] solved) =>
        Array.ConvertAll(solved, hybrid => hybrid.Outcomes.GetValueOrDefault(key).Value ?? double.NaN);

    /// <summary>The two groups' own warnings, and the first that only a mixture of them raises.</summary>
    private static string[] WarningsOf(Hybrids hybrids, SolvedHybrid[] solved, string to)
    {
        string[] own = [.. solved[0].Warnings.Union(solved[^1].Warnings)];
        var mixed =
            from hybrid in solved
            from warning in hybrid.Warnings.Except(own)
            select $"With {to}'s {Text.List(hybrids.TakenBy(hybrid.Number))}: {warning}";
        return [.. own, .. mixed.Take(1)];
    }

    private static string? AssumedTerms(Hybrids hybrids, ParameterCovariance covariance)
    {
        string[] estimated = [.. covariance.Paths, .. covariance.Unidentified];
        string[] assumed = [.. hybrids.Terms.Where(term => !estimated.Any(path => hybrids.IsPartOf(term, path)))];
        if (assumed.Length == 0)
            return null;
        var (blocks, them) = assumed.Length > 1 ? ("blocks", "them") : ("block", "it");
        return $"Nothing in the {Text.List(assumed)} {blocks} was estimated. "
            + $"What is put down to {them} follows from the given values, not from the data.";
    }

    /// <summary>All that has a standard error: for each gap, each term's amount and share, and then its size.</summary>
    private static double[] Figures(Gap[] gaps) =>
        [
            .. gaps.SelectMany(gap =>
                gap.Contributions.SelectMany(part => new[] { part.Amount, part.Share ?? double.NaN }).Append(gap.Size)
            ),
        ];

    /// <summary><paramref name="errors"/> are in the order of <see cref="Figures"/>.</summary>
    private static Gap[] WithErrors(Gap[] gaps, ResultErrors errors)
    {
        Gap WithOwnErrors(Gap gap, int index)
        {
            int first = index * FiguresPerGap(gap);
            Contribution WithBoth(Contribution part, int term) =>
                part with
                {
                    Se = errors[first + 2 * term],
                    ShareSe = errors[first + 2 * term + 1],
                };
            return gap with
            {
                Contributions = [.. gap.Contributions.Select(WithBoth)],
                Se = errors[first + 2 * gap.Contributions.Count],
            };
        }

        return [.. gaps.Select(WithOwnErrors)];
    }

    private static int FiguresPerGap(Gap gap) => 2 * gap.Contributions.Count + 1;
}
