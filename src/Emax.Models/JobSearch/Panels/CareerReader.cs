namespace Emax.Models.JobSearch;

/// <summary>From a user's panel to the moments of the job-search model: rows, then careers, then moments.</summary>
internal sealed class CareerReader(CareerMapping mapping, JobSearchSettings settings)
{
    /// <summary>
    /// Each gap costs a forward pass, so one with a smaller share of the moves than this is left out.
    /// </summary>
    private const double RarestGap = 0.05;

    public Targets Read(TableReader table, RunOptions run)
    {
        var source = new PanelSource(table, mapping.Panel);
        var rows = new CareerRows(mapping, source);
        var panel = new Panel<Observation>(source, rows.Read, mapping.Start.MarkOf(source));

        int? commonStart = mapping.Start.CommonTime(source.Time);
        var builder = new CareerBuilder(panel, mapping, settings, source.Drops);
        var groups = InputException.At(table.Source.Name, () => builder.Build(commonStart));
        if (groups.All(group => group.People == 0))
            throw source.NobodyLeft();

        int[] gaps = KeepCommonGaps(builder.PairsByGap, source.Drops);
        var design = new PanelDesign(gaps, rows.HasEmployers, rows.QuartersAreKnown)
        {
            LacksSomeEmployers = rows.HasEmployers && rows.UnknownEmployers > 0,
            TopCodes = TopCodesWithinBins(rows),
        };
        var careers = groups.Select(group => new CareerPanel(group.Name, group.People, group.Career));
        var remarks = new CareerRemarks(mapping, settings, rows, design, groups);
        var targets = CareerMoments.From(careers, settings, design, run) with
        {
            Notes = [.. remarks.Notes()],
            Warnings = [.. remarks.Warnings(source.Time), .. builder.Reasons.Warnings],
            Tables = [.. builder.Bias.Tables(mapping.Panel.Groups)],
        };
        return source.Account(targets, groups.SelectMany(KeptRows));
    }

    private static Cell[][] KeptRows(GroupCareers group) =>
        [
            [$"kept: {group.Name}", "people", new(group.People, "N0")],
            [$"kept: {group.Name}", "rows", new(group.Rows, "N0")],
        ];

    /// <summary>
    /// The gaps over which moves are compared with the model's. Moves over the others count as dropped.
    /// </summary>
    private int[] KeepCommonGaps(long[] pairsByGap, DropLog drops)
    {
        long allPairs = pairsByGap.Sum();
        int longestGap = settings.LeadingQuarters - settings.ObservedQuarters;
        bool IsCommon(int gap) => pairsByGap[gap] > 0 && pairsByGap[gap] >= RarestGap * allPairs;
        int[] gaps = [.. Enumerable.Range(1, longestGap).Where(IsCommon)];

        long keptPairs = gaps.Sum(gap => pairsByGap[gap]);
        drops.Counter("moves", "seen over a gap that is rare or too long")[0] = allPairs - keptPairs;
        return gaps;
    }

    /// <summary>A top-code in the highest bin moves nobody to another.</summary>
    private Dictionary<string, double> TopCodesWithinBins(CareerRows rows)
    {
        var topCodes = new Dictionary<string, double>();
        foreach (var (variable, column) in new[] { (MomentNames.Wage, rows.Wages), (MomentNames.Wealth, rows.Wealth) })
        {
            if (column.TopCode is { } top && settings.BinsOf(variable).Any(edge => edge >= top.LeastAmount))
                topCodes[variable] = top.LeastAmount;
        }
        return topCodes;
    }
}
