using Part = (double Share, Emax.Models.JobSearch.SolvedType Solved);

namespace Emax.Models.JobSearch;

/// <summary>
/// What experiments compare, for one type or a mixture: outcomes of the whole career, and then by quarter.
/// </summary>
internal static class JobSearchOutcomes
{
    /// <summary>The period of an outcome that belongs to no one quarter.</summary>
    public const int WholeCareer = 0;

    public static List<Outcome> Of(string label, Tally tally, TrueQuantiles quantiles, Part[] mix)
    {
        List<Outcome> outcomes = [.. OfWholeCareer(label, mix)];
        for (int p = 0; p < tally.Periods; p++)
        {
            outcomes.AddRange(OfQuarter(label, tally, p));
            outcomes.AddRange(quantiles.Outcomes(label, p));
        }
        return outcomes;
    }

    /// <summary>An outcome that has no value where nobody is at risk of it.</summary>
    public static Outcome Ratio(OutcomeKey key, double sum, double mass) => new(key, mass > 0 ? sum / mass : null);

    private static IEnumerable<Outcome> OfWholeCareer(string label, Part[] mix)
    {
        OutcomeKey Key(string name) => new(name, WholeCareer, label);
        double Pooled(Func<Part, double> value) => mix.Sum(part => part.Share * value(part));

        double hired = Pooled(part => part.Solved.FirstSpell.Value.Hired);
        yield return Ratio(Key("first_spell_length"), Pooled(part => part.Solved.FirstSpell.Value.Lengths), hired);
        yield return Ratio(Key("first_wage"), Pooled(part => part.Solved.FirstSpell.Value.Wages), hired);

        double welfare = Pooled(part => Welfare.InUtils(part.Solved));
        string unit = Welfare.UnitOf(mix.Select(part => (part.Share, part.Solved.Type)));
        yield return new(Key("welfare"), welfare) { Unit = unit };

        yield return new(Key("cost_grants"), Pooled(part => part.Solved.Type.Endowment.Grant));
        yield return new(Key("cost_transfers"), Pooled(part => PresentValueOfTransfers(part.Solved)));
    }

    private static Outcome[] OfQuarter(string label, Tally tally, int p)
    {
        OutcomeKey Key(string name) => new(name, p + 1, label);

        double population = tally.Population(p);
        double unemployed = tally[p, Total.Unemployed];
        double employed = tally.Employed(p);
        double separations = tally[p, Total.LaidOff] + tally[p, Total.Quit];
        double jobChanges = tally[p, Total.ChangedAfterLayoff] + tally[p, Total.ChangedByChoice];
        double earnings = tally.Earnings(p);
        double netEarnings = tally.NetEarnings(p);
        double transfers = tally.Transfers(p);
        double consumedOutOfWork = tally.Consumption(p, employed: false);
        double consumedInWork = tally.Consumption(p, employed: true);
        return
        [
            Ratio(Key("unemployment"), unemployed, population),
            Ratio(Key("job_finding"), tally[p, Total.Hired], unemployed),
            Ratio(Key("separation"), separations, employed),
            Ratio(Key("job_to_job"), jobChanges, employed),
            Ratio(Key("wage"), earnings, employed),
            Ratio(Key("wealth"), tally.Wealth(p), population),
            Ratio(Key("consumption"), consumedOutOfWork + consumedInWork, population),
            Ratio(Key("saving_rate_employed"), netEarnings - consumedInWork, netEarnings),
            Ratio(Key("saving_rate_unemployed"), transfers - consumedOutOfWork, transfers),
        ];
    }

    /// <summary>At graduation, over the observed quarters.</summary>
    private static double PresentValueOfTransfers(SolvedType solved)
    {
        double grossReturn = 1 + solved.Type.Circumstances.InterestRate;
        double value = 0;
        for (int p = 0; p < solved.Tally.Periods; p++)
            value += solved.Tally.Transfers(p) / Math.Pow(grossReturn, p);
        return value;
    }
}
