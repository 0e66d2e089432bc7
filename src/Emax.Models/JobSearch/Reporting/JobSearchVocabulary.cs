using static Emax.Measure;

namespace Emax.Models.JobSearch;

/// <summary>The job-search model's words for its results.</summary>
internal static class JobSearchVocabulary
{
    private const string PerQuarter = "$ a quarter";
    private const string PerPerson = "$ a person";

    private const double Median = 0.5;

    private static readonly string[] Amounts = [MomentNames.Wealth, MomentNames.Wage];

    private static readonly Dictionary<string, string> BlockNames = new()
    {
        ["labor"] = "the labor market",
        ["wealth"] = "financial conditions",
        ["taste"] = "tastes",
    };

    private static readonly Dictionary<string, string> ParameterNames = new()
    {
        ["share"] = "Share of the group",
        ["shares"] = "Share of the type",
        ["offer_rate_unemployed"] = "Offer rate out of work",
        ["offer_rate_employed"] = "Offer rate in work",
        ["log_wage_mean"] = "Mean of log wage offers",
        ["log_wage_sd"] = "S.d. of log wage offers",
        ["offer_trend_unemployed"] = "Trend of offers out of work",
        ["offer_trend_employed"] = "Trend of offers in work",
        ["layoff_trend"] = "Trend of layoffs",
        ["wage_growth_squared"] = "Wage growth, quadratic term",
        ["employed_at_start"] = "Share employed at the start",
        ["borrowing_share"] = "Borrowing limit, share of transfers",
        ["log_wealth_mean"] = "Mean of log initial wealth",
        ["log_wealth_sd"] = "S.d. of log initial wealth",
        ["interest_rate"] = "Rate of return",
        ["tax_rate"] = "Tax on earnings",
        ["work_disutility"] = "Disutility of work",
        ["wage_error_sd"] = "S.d. of log wage errors",
        ["wage_error_share"] = "Share of wages in error",
        ["small_wealth"] = "Scale of wealth reported as 0",
    };

    public static Vocabulary For(JobSearchSettings settings)
    {
        var measures = Outcomes(settings);
        var drawnMoments = DrawnMoments(settings);
        foreach (var (name, measure) in drawnMoments)
            measures[name] = measure;
        AddOtherMoments(measures, settings);
        AddReportDetails(measures, settings);
        return new()
        {
            MomentPeriod = "year",
            OutcomePeriod = "quarter",
            Measures = measures,
            DrawnMoments = [.. drawnMoments.Keys],
            Headlines = [.. Headlines(settings)],
            PolicyHeadlines = PolicyHeadlines(settings),
            Counterparts = Counterparts(settings),
            OutcomePeriodsPerMoment = QuarterWeights.PerYear,
            ParameterNames = ParameterNames,
            BlockNames = BlockNames,
            Members = "workers",
            GravityOfRecurring = CeilingWarning.GravityOf,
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
            [Surplus.Name] = Money("Surplus, working life", PerPerson),
        };

    private static Dictionary<string, string> Counterparts(JobSearchSettings settings)
    {
        var moments = new Dictionary<string, string> { ["unemployment"] = "status.unemployed" };
        foreach (string variable in Amounts)
        {
            moments[variable] = $"{variable}.{MomentNames.Mean}";
            foreach (double share in settings.QuantilesOf(variable))
                moments[MomentNames.QuantileOutcome(variable, share)] = $"{variable}.{MomentNames.QuantileCell(share)}";
        }
        return moments;
    }

    private static Measure Quantile(string variable, double share)
    {
        string label = share == Median ? $"Median {variable}" : $"Percentile {Math.Round(100 * share):0} of {variable}";
        return Money(label, variable == MomentNames.Wage ? PerQuarter : "$");
    }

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
        foreach (string variable in Amounts.Where(variable => settings.QuantilesOf(variable).Contains(Median)))
            moments[$"{variable}.{MomentNames.QuantileCell(Median)}"] = Quantile(variable, Median);
        foreach (int lag in settings.WageLags)
        {
            string label =
                lag == 0 ? "Variance of log wages" : $"Covariance of log wages {Text.Count(lag, "quarter")} apart";
            moments[$"{MomentNames.AtLag(lag)}.{MomentNames.CellAtLag(lag)}"] = new(label, "", "F3");
        }
        return moments;
    }

    /// <summary>Those that are not drawn, and the quantiles as outcomes.</summary>
    private static void AddOtherMoments(Dictionary<string, Measure> measures, JobSearchSettings settings)
    {
        measures["status.employed"] = Share("Employed");
        measures["from_unemployment.unemployed"] = Share("Unemployed who stay so");
        measures["from_employment.same_job"] = Share("Employed who keep their job");
        measures["separation_reason.quit"] = Share("Quits among separations");
        measures["job_change_reason.quit"] = Share("Quits among job changes");
        foreach (int gap in settings.TransitionGaps)
        {
            void Add(string variable, string cell, string label) =>
                measures[$"{MomentNames.AtGap(variable, gap)}.{cell}"] = Share(
                    $"{label} {Text.Count(gap, "quarter")} later"
                );
            Add(MomentNames.FromUnemployment, "unemployed", "Unemployed, out of work");
            Add(MomentNames.FromWork, "employed", "Employed, in work");
            Add(MomentNames.FromEmployment, "unemployed", "Employed, out of work");
            Add(MomentNames.FromEmployment, "new_job", "Employed, in a new job");
            Add(MomentNames.FromEmployment, "same_job", "Employed, in the same job");
        }
        foreach (string variable in Amounts)
        {
            foreach (double share in settings.QuantilesOf(variable))
            {
                measures[$"{variable}.{MomentNames.QuantileCell(share)}"] = Quantile(variable, share);
                measures[MomentNames.QuantileOutcome(variable, share)] = Quantile(variable, share);
            }
        }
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
        List<string> names = ["wealth", "wage", "unemployment"];
        if (settings.WealthQuantiles.Contains(Median))
            names.Insert(0, MomentNames.QuantileOutcome(MomentNames.Wealth, Median));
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
            Surplus.KeyOf(OutcomeKey.AllTypes),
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
        string Edge(int at) => (edges[at] < 0 ? "-$" : "$") + Text.Number(Math.Abs(edges[at]), "N0");
        if (bin == 0)
            return $"up to {Edge(0)}";
        if (bin == edges.Count)
            return $"over {Edge(bin - 1)}";
        if (edges[bin - 1] == -1 && edges[bin] == 0)
            return "of $0";
        return $"{Edge(bin - 1)} to {Edge(bin)}";
    }
}
