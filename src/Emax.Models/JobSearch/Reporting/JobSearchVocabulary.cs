using static Emax.Measure;

namespace Emax.Models.JobSearch;

/// <summary>The job-search model's words for its results.</summary>
internal static class JobSearchVocabulary
{
    public static Vocabulary For(JobSearchSettings settings)
    {
        var measures = new Dictionary<string, Measure>
        {
            ["unemployment"] = Share("Unemployment"),
            ["job_finding"] = Share("Exits from unemployment"),
            ["separation"] = Share("Job separations"),
            ["job_to_job"] = Share("Job-to-job moves"),
            ["wage"] = Money("Mean wage", "$ a quarter"),
            ["wealth"] = Money("Mean wealth"),
            ["consumption"] = Money("Consumption", "$ a quarter"),
            ["saving_rate_employed"] = Share("Saving rate, employed"),
            ["saving_rate_unemployed"] = Share("Saving rate, unemployed"),
            ["first_spell_length"] = new("First spell", "quarters", "F2"),
            ["first_wage"] = Money("First wage", "$ a quarter"),
            ["welfare"] = new("Welfare", "utils", "G5"),
            ["consumption_equivalent"] = new("Consumption equivalent", "%", "F2") { IsChange = true },
            ["cost_grants"] = Money("Cost of grants", "$ a person"),
            ["cost_transfers"] = Money($"Cost of transfers, {settings.Years} years", "$ a person"),
            ["status.unemployed"] = Share("Unemployed"),
            ["from_unemployment.employed"] = Share("Unemployed who find a job"),
            ["from_employment.unemployed"] = Share("Employed who become unemployed"),
            ["from_employment.new_job"] = Share("Employed who change job"),
            ["separation_reason.layoff"] = Share("Layoffs among separations"),
            ["job_change_reason.layoff"] = Share("Layoffs among job changes"),
            ["wealth.mean"] = Money("Mean wealth"),
            ["wage.mean"] = Money("Mean wage", "$ a quarter"),
            ["wealth.1"] = Share($"Wealth {Bracket(settings.WealthBins, 0)}"),
        };
        foreach (int gap in settings.TransitionGaps)
        {
            measures[YearlyMoments.AtGap("from_unemployment", gap) + ".employed"] = Share(
                $"Unemployed, in work {Text.Count(gap, "quarter")} later"
            );
            measures[YearlyMoments.AtGap("from_work", gap) + ".unemployed"] = Share(
                $"Employed, out of work {Text.Count(gap, "quarter")} later"
            );
        }
        string[] drawn = [.. measures.Keys.Where(name => name.Contains('.', StringComparison.Ordinal))];
        AddDetails(measures, settings);
        return new()
        {
            MomentPeriod = "year",
            OutcomePeriod = "quarter",
            Measures = measures,
            DrawnMoments = drawn,
            Headlines =
            [
                .. from name in (string[])["wealth", "wage", "unemployment"]
                from quarter in new[] { 4, settings.ObservedQuarters }.Distinct()
                select new OutcomeKey(name, quarter),
            ],
            PolicyHeadlines =
            [
                new("unemployment", settings.ObservedQuarters),
                new("wealth", settings.ObservedQuarters),
                new("wage", settings.ObservedQuarters),
                new("first_spell_length", 0),
                new("consumption_equivalent", 0),
                new("cost_grants", 0),
                new("cost_transfers", 0),
            ],
            Label =
                $"{Text.Name(settings.Method)} method, {settings.WealthPointCount} × {settings.WagePoints} points, "
                + (
                    settings.SimulatedCareers is { } careers
                        ? $"{Text.Count(careers, "simulated career")} per type"
                        : "exact moments"
                ),
        };
    }

    public static string Bracket(IReadOnlyList<double> edges, int bin)
    {
        string Edge(int at) => "$" + Text.Number(edges[at], "N0");
        return bin == 0 ? $"up to {Edge(0)}"
            : bin == edges.Count ? $"over {Edge(bin - 1)}"
            : $"{Edge(bin - 1)} to {Edge(bin)}";
    }

    /// <summary>The results that only the report has.</summary>
    private static void AddDetails(Dictionary<string, Measure> measures, JobSearchSettings settings)
    {
        measures["wage_peak"] = Money("Peak of the mean wage", "$ a quarter");
        measures["wage_peak_quarter"] = new("Quarter of the peak", "", "0");
        for (int bin = 0; bin <= settings.WealthBins.Count; bin++)
            measures[$"wealth.{bin + 1}"] = Share($"Wealth {Bracket(settings.WealthBins, bin)}");
        for (int bin = 0; bin <= settings.WageBins.Count; bin++)
        {
            measures[$"wage.{bin + 1}"] = Share($"Wage {Bracket(settings.WageBins, bin)}");
            measures[$"early_wealth_at_wage_{bin + 1}"] = Money(
                $"Wealth to year {CareerStatistics.LastEarlyYear}, wage {Bracket(settings.WageBins, bin)}"
            );
            measures[$"late_wealth_at_wage_{bin + 1}"] = Money(
                $"Wealth after year {CareerStatistics.LastEarlyYear}, wage {Bracket(settings.WageBins, bin)}"
            );
        }
        foreach (string move in CareerStatistics.Moves)
        {
            measures[$"savings_{move}"] = Money($"Savings, {move.Replace('_', ' ')}", "$ a quarter");
            measures[$"frequency_{move}"] = Share($"Frequency, {move.Replace('_', ' ')}");
        }
    }
}
