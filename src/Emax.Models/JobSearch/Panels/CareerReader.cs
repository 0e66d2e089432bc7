namespace Emax.Models.JobSearch;

/// <summary>From a user's panel to the moments of the job-search model: rows, then careers, then moments.</summary>
internal sealed class CareerReader(CareerMapping mapping, JobSearchSettings settings)
{
    /// <summary>
    /// Each gap costs a forward pass, so one with a smaller share of the moves than this is left out.
    /// </summary>
    private const double RarestGap = 0.05;

    /// <summary>The units of wages are checked on this many people of each group.</summary>
    private const int PeopleForWageCheck = 2000;

    /// <summary>With a larger share of wages beyond the model's reach, their units are in doubt.</summary>
    private const double MostWagesOutOfReach = 0.05;

    /// <summary>Wage growth can take a wage above the highest offer, but hardly beyond this multiple of it.</summary>
    private const double RoomForWageGrowth = 2;

    private readonly DropLog drops = new();

    public Targets Read(TableReader table, RunOptions run)
    {
        var rows = new CareerRows(mapping, table, drops);
        string[] unusedColumns = [.. mapping.Panel.Unused(table)];
        var mark = mapping.Start.MarkOf(table, mapping.Panel.Missing);
        var panel = new Panel<Observation>(table, mapping.Panel, drops, mark, rows.Read);

        var builder = new CareerBuilder(panel, mapping, settings, drops);
        var groups = InputException.At(table.Source.Name, builder.Build);
        if (groups.All(group => group.People == 0))
            throw new InputException($"Nobody is left of {table.Source}. {drops}.");

        int[] gaps = KeepCommonGaps(builder.PairsByGap);
        var design = new PanelDesign(gaps, rows.HasEmployers, rows.QuartersAreKnown);
        var careers = groups.Select(group => new CareerPanel(group.Name, group.People, group.Career));
        return CareerMoments.From(careers, settings, design, run) with
        {
            Notes = [.. table.Notes, .. unusedColumns, .. Notes(gaps, rows.SuspectCodes, groups)],
            Warnings = [.. Warnings(groups)],
            Tables = [drops.ToTable(groups.SelectMany(KeptRows)), .. builder.Bias.Tables(mapping.Panel.Groups)],
        };
    }

    private static Cell[][] KeptRows(GroupCareers group) =>
        [
            [$"kept: {group.Name}", "people", new(group.People, "N0")],
            [$"kept: {group.Name}", "rows", new(group.Rows, "N0")],
        ];

    /// <summary>
    /// The gaps over which moves are compared with the model's. Moves over the others count as dropped.
    /// </summary>
    private int[] KeepCommonGaps(long[] pairsByGap)
    {
        long allPairs = pairsByGap.Sum();
        int longestGap = settings.LeadingQuarters - settings.ObservedQuarters;
        bool IsCommon(int gap) => pairsByGap[gap] > 0 && pairsByGap[gap] >= RarestGap * allPairs;
        int[] gaps = [.. Enumerable.Range(1, longestGap).Where(IsCommon)];

        long keptPairs = gaps.Sum(gap => pairsByGap[gap]);
        drops.Counter("moves", "seen over a gap that is rare or too long")[0] = allPairs - keptPairs;
        return gaps;
    }

    private IEnumerable<string> Notes(int[] gaps, long suspectCodes, GroupCareers[] groups)
    {
        if (gaps.Any(gap => gap > 1))
            yield return $"Moves are compared with the model's over the data's own gap: {Text.List(gaps)} quarters.";
        if (suspectCodes > 0 && !mapping.Panel.Missing.Any && mapping.Panel.Maps("wealth"))
        {
            yield return $"Wealth is from -5 to -1 in {Text.Count(suspectCodes, "row")}, and was taken as real. "
                + "If these are NLS codes, set data.missing = \"nls\".";
        }
        foreach (var group in groups.Where(group => group.People == 0))
            yield return $"Nobody of the group {group.Name} is left in the panel.";
    }

    private IEnumerable<string> Warnings(GroupCareers[] groups)
    {
        if (DoubtAboutWageUnits(groups) is { } doubt)
            yield return doubt;
        if (mapping.Panel.Maps("time") && !mapping.Panel.Maps("wealth"))
            yield return "The data has no wealth, so no result about wealth or savings has been held against it.";
    }

    /// <summary>Wrong units would otherwise show only as strange estimates.</summary>
    private string? DoubtAboutWageUnits(GroupCareers[] groups)
    {
        double[] wages = [.. groups.SelectMany(group => group.SampleWages(PeopleForWageCheck)).Order()];
        if (wages.Length == 0)
            return null;
        double median = wages[wages.Length / 2];
        int outOfReach = wages.Count(wage => wage < settings.WageMin || wage > RoomForWageGrowth * settings.WageMax);
        if (outOfReach / (double)wages.Length <= MostWagesOutOfReach && median <= settings.WageMax)
            return null;

        string offers = $"{Text.Number(settings.WageMin, "N0")} to {Text.Number(settings.WageMax, "N0")}";
        return $"The data's wages have a median of {Text.Number(median, "N0")} a quarter, "
            + $"and many lie outside the model's offers ({offers}). "
            + "Check data.wage (per, log, multiply), or widen solver.wage_min and solver.wage_max.";
    }
}
