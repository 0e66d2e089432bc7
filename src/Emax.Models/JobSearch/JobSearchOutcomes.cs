using Part = (double Share, Emax.Models.JobSearch.SolvedType Solved, Emax.Models.JobSearch.FirstSpell Spell);

namespace Emax.Models.JobSearch;

/// <summary>
/// What experiments compare, for one type or a mixture: outcomes of the whole career, and then by quarter.
/// </summary>
internal static class JobSearchOutcomes
{
    /// <summary>The period of an outcome that belongs to no one quarter.</summary>
    public const int WholeCareer = 0;

    public static IEnumerable<Outcome> Of(string label, Tally tally, Part[] mix)
    {
        var settings = mix[0].Solved.Life.Settings;
        var truth = Population.Of(mix.Select(part => (part.Share, (TalliedType)part.Solved)), errors: default);
        IEnumerable<Outcome> At(int p) =>
            truth is null
                ? OfQuarter(label, tally, p)
                : [.. OfQuarter(label, tally, p), .. Quantiles(label, truth, settings, p)];
        var byQuarter = Enumerable.Range(0, tally.Periods).SelectMany(At);
        return OfWholeCareer(label, mix).Concat(byQuarter);
    }

    /// <summary>An outcome that has no value where nobody is at risk of it.</summary>
    public static Outcome Ratio(OutcomeKey key, double sum, double mass) => new(key, mass > 0 ? sum / mass : null);

    private static IEnumerable<Outcome> OfWholeCareer(string label, Part[] mix)
    {
        OutcomeKey Key(string name) => new(name, WholeCareer, label);
        double Pooled(Func<Part, double> value) => mix.Sum(part => part.Share * value(part));

        double hired = Pooled(part => part.Spell.Hired);
        yield return Ratio(Key("first_spell_length"), Pooled(part => part.Spell.Lengths), hired);
        yield return Ratio(Key("first_wage"), Pooled(part => part.Spell.Wages), hired);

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

    private static IEnumerable<Outcome> Quantiles(string label, Population truth, JobSearchSettings settings, int p)
    {
        IEnumerable<Outcome> Of(string variable, Distribution amounts) =>
            from share in settings.QuantilesOf(variable)
            select new Outcome(
                new(MomentNames.QuantileOutcome(variable, share), p + 1, label),
                amounts.Quantile(share)
            );

        return Of(MomentNames.Wealth, truth.Wealth(p, [1])).Concat(Of(MomentNames.Wage, truth.Wages(p, [1])));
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
