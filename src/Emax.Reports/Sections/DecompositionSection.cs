namespace Emax.Reports;

/// <summary>What accounts for the gaps between two groups.</summary>
internal sealed class DecompositionSection
{
    /// <summary>How many gaps are shown for a model that names no headlines.</summary>
    private const int MostGaps = 12;

    private const int MostFindings = 3;
    private const int PeriodsPerFinding = 2;

    private const string SharesNote =
        "Each block's Shapley share of the gap. Shares sum to 100; a negative one works against the gap.";

    private const string PairingNote =
        "Pairing is which variants go together in a type, apart from what the variants are and how common each is.";

    private readonly Decomposition result;
    private readonly Vocabulary words;
    private readonly Basis basis;
    private readonly Gap[] headlines;

    private DecompositionSection(Decomposition result, Vocabulary words, Basis basis)
    {
        this.result = result;
        this.words = words;
        this.basis = basis;
        headlines = [.. HeadlineGaps()];
    }

    private string Name => $"decomposition_{result.From}_{result.To}{basis.Suffix}";

    private string Title => $"What accounts for the gaps between {result.From} and {result.To}{basis.Phrase}";

    public static Section Of(Decomposition result, Vocabulary words, Basis basis) =>
        new DecompositionSection(result, words, basis).Build();

    /// <summary>The lower end of a contribution's 95% interval.</summary>
    public static double? Lower(Contribution part) => part.Amount - Diagnosis.Z95 * part.Se;

    /// <summary>The upper end of a contribution's 95% interval.</summary>
    public static double? Upper(Contribution part) => part.Amount + Diagnosis.Z95 * part.Se;

    private Section Build()
    {
        // The decomposition at the given parameters leads the report's findings.
        bool leads = basis != Basis.Estimated;
        return new Section(Title)
        {
            Findings = Findings(most: leads ? MostFindings : 1),
            FindingRank = leads ? 0 : 1,
            Tables = [Shares(), Ranges()],
            Figures = Figures(),
        };
    }

    private IEnumerable<Gap> HeadlineGaps()
    {
        if (words.Headlines.Count == 0)
            return result.Gaps.Take(MostGaps);
        return from headline in words.Headlines from gap in result.Gaps where gap.Outcome == headline select gap;
    }

    private string[] Findings(int most)
    {
        var byOutcome = headlines.Where(gap => gap.Size != 0).GroupBy(gap => gap.Outcome.Name);
        return [.. byOutcome.Take(most).Select(gaps => Finding(gaps.Key, gaps))];
    }

    private string Finding(string outcome, IEnumerable<Gap> gaps)
    {
        string label = words[outcome].Label;
        string subject = char.ToLowerInvariant(label[0]) + label[1..];
        string clauses = string.Join("; and ", gaps.Take(PeriodsPerFinding).Select(Clause));
        return $"In the model{basis.Phrase}, {subject} of {result.From} against {result.To} is {clauses}.";
    }

    private string Clause(Gap gap)
    {
        string size = words[gap.Outcome.Name].Difference(Math.Abs(gap.Size));
        string direction = gap.Size > 0 ? "lower" : "higher";
        var largest = gap.Contributions.MaxBy(part => part.Share)!;
        string cause = largest.Block == Decomposition.Pairing ? "pairing of variants" : $"{largest.Block} block";
        return $"{size} {direction}{words.During(gap.Outcome.Period)}, "
            + $"where the {cause} accounts for {Text.Percent(largest.Share!.Value)} of the gap";
    }

    private Table Shares()
    {
        var table = TableBuilder
            .Over(headlines)
            .Column("Outcome", gap => words.Heading(gap.Outcome))
            .Column(result.From, gap => InUnitsOf(gap, gap.From))
            .Column(result.To, gap => InUnitsOf(gap, gap.To))
            .Column("Gap", gap => InUnitsOf(gap, gap.Size));

        // Every gap has the same blocks, in the same order.
        string[] blocks = headlines.Length == 0 ? [] : [.. headlines[0].Contributions.Select(part => part.Block)];
        foreach (var (index, block) in blocks.Index())
            table.Column($"{block} (%)", gap => new Cell(100 * gap.Contributions[index].Share, "F1"));

        string note = blocks.Contains(Decomposition.Pairing) ? $"{SharesNote} {PairingNote}" : SharesNote;
        return table.Build(Name, Title) with { Note = note };
    }

    private Table Ranges()
    {
        var table = TableBuilder
            .Over(ContributionsTo(headlines))
            .Column("Outcome", row => words.Heading(row.Gap.Outcome))
            .Column("Block", row => row.Part.Block)
            .Column("Contribution", row => InUnitsOf(row.Gap, row.Part.Amount))
            .Column("Least", row => InUnitsOf(row.Gap, row.Part.Least))
            .Column("Most", row => InUnitsOf(row.Gap, row.Part.Most))
            .Column("Swapped first", row => InUnitsOf(row.Gap, row.Part.Alone))
            .Column("95% from", row => InUnitsOf(row.Gap, Lower(row.Part)))
            .Column("to", row => InUnitsOf(row.Gap, Upper(row.Part)))
            .Build($"{Name}_ranges", $"Contributions, with their range over orders{basis.Phrase}");
        return table.WithoutEmptyColumns() with { IsDetail = true };
    }

    private Figure[] Figures()
    {
        var charts = new List<Chart>();
        foreach (string outcome in headlines.Select(gap => gap.Outcome.Name).Distinct())
        {
            Gap[] path = [.. result.Gaps.Where(gap => gap.Outcome.Name == outcome && gap.Outcome.Period != 0)];
            if (path.Length > 1)
                charts.Add(ChartOf(path, words[outcome]));
        }
        if (charts.Count == 0)
            return [];

        string note =
            $"The gap is {result.To} less {result.From}, and the blocks' contributions sum to it. "
            + "Any bands are 95% intervals.";
        return [new Figure(Name, Title, charts) { Note = note }];
    }

    /// <summary>One outcome's gap over time, and each block's contribution to it.</summary>
    private Chart ChartOf(Gap[] path, Measure measure)
    {
        double factor = measure.Factor;
        Point WholeAt(Gap gap) => new(gap.Outcome.Period, factor * gap.Size);
        Point PartAt(Gap gap, Contribution part) =>
            Point.Around(gap.Outcome.Period, factor * part.Amount, factor * part.Se);

        List<Series> lines = [new Series("whole gap", [.. path.Select(WholeAt)])];
        foreach (var block in ContributionsTo(path).GroupBy(row => row.Part.Block))
            lines.Add(new Series(block.Key, [.. block.Select(row => PartAt(row.Gap, row.Part))]));
        return new Chart(measure.Label, Wording.Capitalized(words.OutcomePeriod), measure.DifferenceUnit, lines);
    }

    private Cell InUnitsOf(Gap gap, double? value) => words[gap.Outcome.Name].Cell(value);

    private static IEnumerable<(Gap Gap, Contribution Part)> ContributionsTo(Gap[] gaps) =>
        from gap in gaps
        from part in gap.Contributions
        select (gap, part);
}
