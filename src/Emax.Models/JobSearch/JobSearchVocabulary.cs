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
            ["consumption_equivalent"] = new("Consumption equivalent", "%", "F2"),
            ["cost_grants"] = Money("Cost of grants", "$ a person"),
            ["cost_transfers"] = Money($"Cost of {settings.Years} years' transfers", "$ a person"),
            ["status.unemployed"] = Share("Unemployed"),
            ["from_unemployment.employed"] = Share("Unemployed who find a job"),
            ["from_employment.unemployed"] = Share("Employed who become unemployed"),
            ["from_employment.new_job"] = Share("Employed who change job"),
            ["separation_reason.layoff"] = Share("Layoffs among separations"),
            ["job_change_reason.layoff"] = Share("Layoffs among job changes"),
            ["wealth.mean"] = Money("Mean wealth"),
            ["wage.mean"] = Money("Mean wage", "$ a quarter"),
            ["wealth.1"] = Share($"Wealth of at most ${Text.Number(settings.WealthBins[0], "N0")}"),
        };
        foreach (int gap in settings.TransitionGaps)
        {
            measures[YearlyMoments.AtGap("from_unemployment", gap) + ".employed"] = Share($"Unemployed, in work {Text.Count(gap, "quarter")} later");
            measures[YearlyMoments.AtGap("from_work", gap) + ".unemployed"] = Share($"Employed, out of work {Text.Count(gap, "quarter")} later");
        }
        return new()
        {
            MomentPeriod = "year",
            OutcomePeriod = "quarter",
            Measures = measures,
            DrawnMoments = [.. measures.Keys.Where(name => name.Contains('.', StringComparison.Ordinal))],
            Headlines =
            [
                .. from name in (string[])["wealth", "wage", "unemployment"] from quarter in new[] { 4, settings.ObservedQuarters }.Distinct() select new OutcomeKey(name, quarter),
                new("first_spell_length", 0), new("consumption_equivalent", 0), new("cost_grants", 0), new("cost_transfers", 0),
            ],
            Label = $"{Text.Name(settings.Method)} method, {settings.WealthPointCount} × {settings.WagePoints} points, "
                + (settings.SimulatedCareers is { } careers ? $"{Text.Count(careers, "simulated career")} per type" : "exact moments"),
        };
    }
}
