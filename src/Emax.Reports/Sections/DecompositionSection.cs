namespace Emax.Reports;

/// <summary>What accounts for the gaps between two groups.</summary>
internal sealed class DecompositionSection
{
    /// <summary>How many gaps are shown for a model that names no headlines.</summary>
    private const int MostGaps = 12;

    private const int MostFindings = 4;

    private const string SharesNote =
        "Each block's Shapley share of the gap. Shares sum to 100; a negative one works against the gap. "
        + "A gap near zero is not shared out.";

    private const string PairingNote =
        "Pairing is which variants go together in a type, apart from what the variants are and how common each is.";

    private readonly Decomposition result;
    private readonly Vocabulary words;
    private readonly Evidence evidence;
    private readonly Basis basis;
    private readonly Gap[] headlines;

    private DecompositionSection(Decomposition result, Vocabulary words, Evidence evidence, Basis basis)
    {
        this.result = result;
        this.words = words;
        this.evidence = evidence;
        this.basis = basis;
        headlines = HeadlineGaps(result, words, evidence);
    }

    private string Name => $"decomposition_{result.From}_{result.To}{basis.Suffix}";

    private string Title => $"What accounts for the gaps between {result.From} and {result.To}{basis.Phrase}";

    private bool HasIntervals => headlines.Any(gap => gap.Se is not null);

    public static Section Of(Decomposition result, Vocabulary words, Evidence evidence, Basis basis) =>
        new DecompositionSection(result, words, evidence, basis).Build();

    /// <summary>The gaps that summaries show: the model's main ones, unless the data is silent on them.</summary>
    public static Gap[] HeadlineGaps(Decomposition result, Vocabulary words, Evidence evidence)
    {
        var shown = result.Gaps.Where(gap => !evidence.IsSilentOn(gap.Outcome.Name, result.From, result.To));
        if (words.Headlines.Count == 0)
            return [.. shown.Take(MostGaps)];
        return [.. from headline in words.Headlines from gap in shown where gap.Outcome == headline select gap];
    }

    /// <summary>The lower end of a contribution's 95% interval.</summary>
    public static double? Lower(Contribution part) => part.Amount - Diagnosis.Z95 * part.Se;

    /// <summary>The upper end of a contribution's 95% interval.</summary>
    public static double? Upper(Contribution part) => part.Amount + Diagnosis.Z95 * part.Se;

    private Section Build()
    {
        // The decomposition at the given parameters leads the report's findings.
        bool leads = basis != Basis.Estimated;
        var besideData = BesideData();
        return new Section(Title)
        {
            Findings = [.. new GapFindings(result, words, evidence, basis).Of(headlines, leads ? MostFindings : 1)],
            FindingRank = leads ? FindingRanks.Gaps : FindingRanks.Rest,
            Tables = besideData.Rows.Any() ? [Shares(), besideData, Ranges()] : [Shares(), Ranges()],
            Figures = Figures(),
        };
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
            table.Column($"{block} (%)", gap =>
                gap.IsNearZero ? default : new Cell(100 * gap.Contributions[index].Share, "F1")
            );
        foreach (var (index, block) in HasIntervals ? blocks.Index() : [])
            table.Column($"{block}, 95% interval", gap =>
                gap.IsNearZero ? null : GapFindings.IntervalOfShare(gap.Contributions[index])
            );

        string note = blocks.Contains(Decomposition.Pairing) ? $"{SharesNote} {PairingNote}" : SharesNote;
        return table.Build(Name, Title) with { Note = note };
    }

    /// <summary>The model's gaps here are in what the data would show: reported amounts, at its times.</summary>
    private Table BesideData()
    {
        var measured =
            from gap in headlines
            let data = evidence.GapIn(gap.Outcome, result.From, result.To)
            where data is not null
            select (Gap: gap, Data: data);
        string Heading(string outcome, int period) =>
            words.Heading(new(words.Counterparts.GetValueOrDefault(outcome, outcome), period), difference: true);
        return TableBuilder
            .Over(measured.DistinctBy(row => (row.Gap.Outcome.Name, row.Data.Period)))
            .Column($"{result.To} less {result.From}", row => Heading(row.Gap.Outcome.Name, row.Data.Period))
            .Column("Data", row => InUnitsOf(row.Gap, row.Data.InData))
            .Column("Std. error", row => InUnitsOf(row.Gap, row.Data.Se))
            .Column("Model", row => InUnitsOf(row.Gap, row.Data.InModel))
            .Build($"{Name}_data", $"The gaps in the data and in the model{basis.Phrase}")
            .WithoutEmptyColumns();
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
