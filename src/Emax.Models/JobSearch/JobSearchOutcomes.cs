namespace Emax.Models.JobSearch;

/// <summary>What experiments compare, for one type or a mixture, by quarter.</summary>
internal static class JobSearchOutcomes
{
    public static IEnumerable<Outcome> Of(
        string label,
        Tally tally,
        (double Share, SolvedType Solved, FirstSpell Spell)[] mix
    )
    {
        Outcome Ratio(string name, int period, double sum, double mass) =>
            new(new(name, period, label), mass > 0 ? sum / mass : null);
        double Mean(Func<SolvedType, double> value) => mix.Sum(part => part.Share * value(part.Solved));

        double hired = mix.Sum(part => part.Share * part.Spell.Ending.Sum());
        yield return Ratio(
            "first_spell_length",
            0,
            mix.Sum(part => part.Share * part.Spell.Ending.Select((mass, p) => mass * (p + 1)).Sum()),
            hired
        );
        yield return Ratio("first_wage", 0, mix.Sum(part => part.Share * part.Spell.Wages), hired);
        yield return Ratio("welfare", 0, Mean(Welfare.InUtils), 1) with
        {
            Unit = Welfare.UnitOf(mix.Select(part => (part.Share, part.Solved.Type))),
        };
        yield return Ratio("cost_grants", 0, Mean(type => type.Type.Endowment.Grant), 1);
        yield return Ratio("cost_transfers", 0, Mean(PresentTransfers), 1);

        for (int p = 0; p < tally.Periods; p++)
        {
            double unemployed = tally[p, Total.Unemployed],
                employed = tally.Employed(p);
            double idleConsumption = tally.Consumption(p, employed: false),
                workingConsumption = tally.Consumption(p, employed: true);
            yield return Ratio("unemployment", p + 1, unemployed, tally.Population(p));
            yield return Ratio("job_finding", p + 1, tally[p, Total.Hired], unemployed);
            yield return Ratio("separation", p + 1, tally[p, Total.LaidOff] + tally[p, Total.Quit], employed);
            yield return Ratio(
                "job_to_job",
                p + 1,
                tally[p, Total.ChangedAfterLayoff] + tally[p, Total.ChangedByChoice],
                employed
            );
            yield return Ratio("wage", p + 1, tally.Earnings(p), employed);
            yield return Ratio("wealth", p + 1, tally.Wealth(p), tally.Population(p));
            yield return Ratio("consumption", p + 1, idleConsumption + workingConsumption, tally.Population(p));
            yield return Ratio(
                "saving_rate_employed",
                p + 1,
                tally.Earnings(p) - workingConsumption,
                tally.Earnings(p)
            );
            yield return Ratio(
                "saving_rate_unemployed",
                p + 1,
                tally.Transfers(p) - idleConsumption,
                tally.Transfers(p)
            );
        }
    }

    private static double PresentTransfers(SolvedType type) =>
        Enumerable
            .Range(0, type.Tally.Periods)
            .Sum(p => type.Tally.Transfers(p) / Math.Pow(1 + type.Type.Circumstances.InterestRate, p));
}
