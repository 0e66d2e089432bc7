using Emax.Native;

namespace Emax.Models.JobSearch;

/// <summary>Puts a type's problem, and the buffers for its results, in the form that the kernel takes.</summary>
internal static class KernelTasks
{
    /// <summary>
    /// Without <paramref name="solve"/>, the policy holds its rules already and is only carried forward.
    /// </summary>
    public static JobSearchTask For(Policy policy, Marginals? marginals, bool solve) =>
        For(policy.Life, policy, marginals, solve);

    /// <summary>A neighbour in a run with tangents has a life of its own, but only the centre's policy.</summary>
    public static JobSearchTask For(LifeCycle life, Policy policy, Marginals? marginals, bool solve) =>
        new(InputsOf(life, policy), RulesOf(policy), marginals is null ? null : MassesOf(marginals), solve);

    private static JobSearchTask.Inputs InputsOf(LifeCycle life, Policy policy) =>
        new(
            OnGrid: !life.IsContinuous,
            policy.Stride,
            Array.ConvertAll(life.Periods, PeriodOf),
            Array.ConvertAll(life.Grids, GridOf),
            life.Wages.Midpoints,
            life.Offers,
            life.Circumstances.Taste.Transfers,
            life.Utility.RiskAversion,
            life.WorkDisutility,
            life.Utility.MoneyUnit,
            life.RetirementAnnuity,
            life.Circumstances.Labor.EmployedAtStart
        );

    private static emax_job_period PeriodOf(Period period) =>
        new()
        {
            annuity = period.Annuity,
            savings_price = period.SavingsPrice,
            utility_weight = period.UtilityWeight,
            discount = period.Discount,
            wage_factor = period.NetWageFactor,
            offer_unemployed = period.OfferUnemployed,
            offer_employed = period.OfferEmployed,
            layoff = period.Layoff,
        };

    private static emax_job_grid GridOf(WealthGrid grid) =>
        new()
        {
            lowest = grid[0],
            step = grid.Step,
            count = grid.Count,
        };

    private static JobSearchTask.Rules RulesOf(Policy policy) =>
        new(policy.Periods, policy.EveryColumn, policy.AllSavings, policy.AllReservations, policy.StartValue);

    private static JobSearchTask.Masses MassesOf(Marginals marginals) =>
        new(
            marginals.Periods,
            marginals.InitialMass,
            marginals.AllWealth,
            marginals.AllWages,
            marginals.AllTotals,
            [.. marginals.Cohorts.Select(CohortOf)],
            [.. Enumerable.Range(0, marginals.Periods).Select(period => marginals.IsFollowed(period) ? 1 : 0)]
        );

    private static JobSearchTask.Cohort CohortOf(Cohort cohort) =>
        new(cohort.Length, cohort.Hiring, cohort.Weights, cohort.AllMasses);
}
