namespace Emax.Models.JobSearch;

/// <summary>What a user should know of how a panel became careers.</summary>
internal sealed class CareerRemarks(
    CareerMapping mapping,
    JobSearchSettings settings,
    CareerRows rows,
    PanelDesign design,
    GroupCareers[] groups
)
{
    /// <summary>The units of wages are checked on this many people of each group.</summary>
    private const int PeopleForWageCheck = 2000;

    /// <summary>With a larger share of wages beyond the model's reach, their units are in doubt.</summary>
    private const double MostWagesOutOfReach = 0.05;

    /// <summary>Wage growth can take a wage above the highest offer, but hardly beyond this multiple of it.</summary>
    private const double RoomForWageGrowth = 2;

    /// <summary>A count of months that starts later than this is of the calendar, and not of the survey.</summary>
    private const int LatestFirstMonth = 120;

    private bool AssumesUnitOfPay => rows.Wages.Cells.IsPresent && !mapping.StatesWagePer;

    /// <summary>
    /// A quarterly panel has the model's own unit, and a factor shows that the user has thought of it.
    /// </summary>
    private bool UnitOfPayIsLikely => mapping.Period == TimeUnit.Quarter || mapping.Wage.HasFactor;

    public IEnumerable<string> Notes()
    {
        if (design.Gaps.Any(gap => gap > 1))
            yield return "Moves are compared with the model's over the data's own gap: "
                + $"{Text.List(design.Gaps)} quarters.";
        if (AssumesUnitOfPay && UnitOfPayIsLikely && mapping.Panel.Maps("wage"))
            yield return UnitOfPay();
        if (design.LacksSomeEmployers)
        {
            yield return $"A job lacks its employer in {Text.Count(rows.UnknownEmployers, "row")}. Moves "
                + "from job to job that involve one are split into new and same jobs as the others of their year are.";
        }
        if (settings.NeedsDistributions)
        {
            yield return $"A year has no quantile with fewer than {RareCells.LeastExpectedCount} reports on either side, "
                + $"and no variance or autocovariance of fewer than {SampleCovariance.FewestPairs}. "
                + "Where many people report the same amount, a quantile's error can be off by a factor of two; bins are safer there.";
        }
        foreach (var group in groups.Where(group => group.People == 0))
            yield return $"Nobody of the group {group.Name} is left in the panel.";
    }

    public IEnumerable<string> Warnings(PanelTime time)
    {
        if (AssumesUnitOfPay && !UnitOfPayIsLikely)
            yield return UnitOfPay();
        if (DoubtAboutWageUnits() is { } doubt)
            yield return doubt;
        if (mapping.Panel.Maps("time") && !mapping.Panel.Maps("wealth"))
            yield return "The data has no wealth, so no result about wealth or savings has been held against it.";
        foreach (var (variable, amount) in design.TopCodes)
        {
            yield return $"Because of its top-code, {variable}'s bins from the one that holds "
                + $"{Text.Number(amount, "N0")} up are fitted only through their sum, and its means are left out, with any quantiles and variances.";
        }
        if (mapping.Period == TimeUnit.Month && time.IsCount && MayCountFromZero(time.Lowest))
        {
            yield return $"Months were counted with 1 as a January, so the first, {time.Lowest}, is a December. "
                + "If they are Stata's months since 1960, set data.time_format = \"stata\".";
        }
    }

    private static bool MayCountFromZero(int firstMonth) =>
        firstMonth > LatestFirstMonth && firstMonth % CalendarDate.MonthsPerYear == 0;

    private string UnitOfPay()
    {
        string converted = mapping.Wage.HasFactor ? ", once multiplied," : "";
        return $"{rows.Wages.Cells.Name}{converted} is taken to be the pay for a {Text.Name(mapping.WagePer)}. "
            + "data.wage.per says what it is for: hour, week, month, quarter or year.";
    }

    /// <summary>Wrong units would otherwise show only as strange estimates.</summary>
    private string? DoubtAboutWageUnits()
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
