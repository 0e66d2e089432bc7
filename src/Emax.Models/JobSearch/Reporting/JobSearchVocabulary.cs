using static Emax.Measure;

namespace Emax.Models.JobSearch;

/// <summary>The job-search model's words for its results.</summary>
internal static class JobSearchVocabulary
{
    private const string PerQuarter = "$ a quarter";
    private const string PerPerson = "$ a person";

    public static Vocabulary For(JobSearchSettings settings)
    {
        var measures = Outcomes(settings);
        var drawnMoments = DrawnMoments(settings);
        foreach (var (name, measure) in drawnMoments)
            measures[name] = measure;
        AddReportDetails(measures, settings);
        return new()
        {
            MomentPeriod = "year",
            OutcomePeriod = "quarter",
            Measures = measures,
            DrawnMoments = [.. drawnMoments.Keys],
            Headlines = [.. Headlines(settings)],
            PolicyHeadlines = PolicyHeadlines(settings),
            Label = Label(settings),
        };
    }

    private static Dictionary<string, Measure> Outcomes(JobSearchSettings settings) =>
        new()
        {
            ["unemployment"] = Share("Unemployment"),
            ["job_finding"] = Share("Exits from unemployment"),
            ["separation"] = Share("Job separations"),
            ["job_to_job"] = Share("Job-to-job moves"),
            ["wage"] = Money("Mean wage", PerQuarter),
            ["wealth"] = Money("Mean wealth"),
            ["consumption"] = Money("Consumption", PerQuarter),
            ["saving_rate_employed"] = Share("Saving rate, employed"),
            ["saving_rate_unemployed"] = Share("Saving rate, unemployed"),
            ["first_spell_length"] = new("First spell", "quarters", "F2"),
            ["first_wage"] = Money("First wage", PerQuarter),
            ["welfare"] = new("Welfare", "utils", "G5"),
            ["consumption_equivalent"] = new("Consumption equivalent", "%", "F2") { IsChange = true },
            ["cost_grants"] = Money("Cost of grants", PerPerson),
            ["cost_transfers"] = Money($"Cost of transfers, {settings.Years} years", PerPerson),
        };

    /// <summary>The moments whose fit is drawn, in the order of their charts.</summary>
    private static OrderedDictionary<string, Measure> DrawnMoments(JobSearchSettings settings)
    {
        var moments = new OrderedDictionary<string, Measure>
        {
            ["status.unemployed"] = Share("Unemployed"),
            ["from_unemployment.employed"] = Share("Unemployed who find a job"),
            ["from_employment.unemployed"] = Share("Employed who become unemployed"),
            ["from_employment.new_job"] = Share("Employed who change job"),
            ["separation_reason.layoff"] = Share("Layoffs among separations"),
            ["job_change_reason.layoff"] = Share("Layoffs among job changes"),
            ["wealth.mean"] = Money("Mean wealth"),
            ["wage.mean"] = Money("Mean wage", PerQuarter),
            ["wealth.1"] = Share($"Wealth {Bracket(settings.WealthBins, 0)}"),
        };
        foreach (int gap in settings.TransitionGaps)
        {
            string later = $"{Text.Count(gap, "quarter")} later";
            string fromUnemployment = MomentNames.AtGap(MomentNames.FromUnemployment, gap);
            string fromWork = MomentNames.AtGap(MomentNames.FromWork, gap);
            moments[$"{fromUnemployment}.employed"] = Share($"Unemployed, in work {later}");
            moments[$"{fromWork}.unemployed"] = Share($"Employed, out of work {later}");
        }
        return moments;
    }

    /// <summary>The results that only the report has.</summary>
    private static void AddReportDetails(Dictionary<string, Measure> measures, JobSearchSettings settings)
    {
        measures["wage_peak"] = Money("Peak of the mean wage", PerQuarter);
        measures["wage_peak_quarter"] = new("Quarter of the peak", "", "0");
        for (int bin = 0; bin <= settings.WealthBins.Count; bin++)
            measures[$"wealth.{bin + 1}"] = Share($"Wealth {Bracket(settings.WealthBins, bin)}");
        for (int bin = 0; bin <= settings.WageBins.Count; bin++)
        {
            const int Year = CareerStatistics.LastEarlyYear;
            string bracket = Bracket(settings.WageBins, bin);
            measures[$"wage.{bin + 1}"] = Share($"Wage {bracket}");
            measures[CareerStatistics.EarlyWealthName(bin)] = Money($"Wealth to year {Year}, wage {bracket}");
            measures[CareerStatistics.LateWealthName(bin)] = Money($"Wealth after year {Year}, wage {bracket}");
        }
        foreach (string transition in CareerStatistics.TransitionNames)
        {
            string inWords = transition.Replace('_', ' ');
            measures[$"savings_{transition}"] = Money($"Savings, {inWords}", PerQuarter);
            measures[$"frequency_{transition}"] = Share($"Frequency, {inWords}");
        }
    }

    /// <summary>At the end of the first year, and of the last.</summary>
    private static IEnumerable<OutcomeKey> Headlines(JobSearchSettings settings)
    {
        string[] names = ["wealth", "wage", "unemployment"];
        int[] quarters = [QuarterWeights.PerYear, settings.ObservedQuarters];
        return names.SelectMany(name => quarters.Distinct().Select(quarter => new OutcomeKey(name, quarter)));
    }

    private static OutcomeKey[] PolicyHeadlines(JobSearchSettings settings) =>
        [
            new("unemployment", settings.ObservedQuarters),
            new("wealth", settings.ObservedQuarters),
            new("wage", settings.ObservedQuarters),
            new("first_spell_length", JobSearchOutcomes.WholeCareer),
            new("consumption_equivalent", JobSearchOutcomes.WholeCareer),
            new("cost_grants", JobSearchOutcomes.WholeCareer),
            new("cost_transfers", JobSearchOutcomes.WholeCareer),
        ];

    private static string Label(JobSearchSettings settings)
    {
        string grid = $"{settings.WealthPointCount} × {settings.WagePoints} points";
        string moments = settings.SimulatedCareers is { } careers
            ? $"{Text.Count(careers, "simulated career")} per type"
            : "exact moments";
        return $"{Text.Name(settings.Method)} method, {grid}, {moments}";
    }

    private static string Bracket(IReadOnlyList<double> edges, int bin)
    {
        string Edge(int at) => "$" + Text.Number(edges[at], "N0");
        if (bin == 0)
            return $"up to {Edge(0)}";
        if (bin == edges.Count)
            return $"over {Edge(bin - 1)}";
        return $"{Edge(bin - 1)} to {Edge(bin)}";
    }
}
