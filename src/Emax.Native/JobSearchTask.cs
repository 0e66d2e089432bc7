namespace Emax.Native;

/// <summary>One <c>emax_job_task</c> in managed arrays; emax.h says what each holds.</summary>
internal sealed record JobSearchTask(
    JobSearchTask.Inputs Problem,
    JobSearchTask.Rules Policy,
    JobSearchTask.Masses? Marginals,
    bool Solve
)
{
    public static unsafe void Run(Kernel kernel, IReadOnlyList<JobSearchTask> tasks, int threads)
    {
        if (tasks.Count == 0)
            return;
        threads = Math.Min(threads, tasks.Count);
        using var pins = new Pins();
        emax_job_task[] pinned = [.. tasks.Select(task => task.Pin(pins))];
        var context = pins.Context(
            kernel,
            threads,
            tasks.Max(task =>
                Bindings.emax_job_workspace_bytes(task.Problem.Wages.Length, task.Problem.Stride, threads)
            )
        );
        Kernel.Check(Bindings.emax_job_run(&context, pins.Of(pinned, tasks.Count), tasks.Count));
    }

    public unsafe emax_job_task Pin(Pins pins)
    {
        long stride = Problem.Stride,
            wages = Problem.Wages.Length;
        return new()
        {
            solve = Solve ? 1 : 0,
            problem = new()
            {
                method = Problem.OnGrid ? emax_job_method.EMAX_JOB_GRID : emax_job_method.EMAX_JOB_CONTINUOUS,
                period_count = Problem.Periods.Length,
                wage_count = Problem.Wages.Length,
                stride = Problem.Stride,
                periods = pins.Of(Problem.Periods, 1),
                grids = pins.Of(Problem.Grids, Problem.Periods.Length + 1),
                wages = pins.Of(Problem.Wages, wages),
                offers = pins.Of(Problem.Offers, wages),
                transfers = Problem.Transfers,
                risk_aversion = Problem.RiskAversion,
                work_disutility = Problem.WorkDisutility,
                money_unit = Problem.MoneyUnit,
                retirement_annuity = Problem.RetirementAnnuity,
            },
            policy = new()
            {
                period_count = Policy.Periods,
                every_column = Policy.EveryColumn ? 1 : 0,
                savings = pins.Of(Policy.Savings, Policy.Periods * (wages + 1) * stride),
                reservations = pins.Of(Policy.Reservations, Policy.Periods * stride),
                start_value = pins.Of(Policy.StartValue, stride),
            },
            marginals = Marginals is not { } masses
                ? default
                : new()
                {
                    period_count = masses.Periods,
                    longest_gap = masses.LongestGap,
                    initial_mass = pins.Of(masses.Initial, Problem.Grids[0].count),
                    wealth = pins.Of(masses.Wealth, masses.Periods * stride),
                    wages = pins.Of(masses.Wages, masses.Periods * wages),
                    totals = pins.Of(masses.Totals, masses.Periods * (long)emax_job_total.EMAX_JOB_TOTAL_COUNT),
                    unemployed_again = pins.Of(masses.UnemployedAgain, masses.Periods * (long)masses.LongestGap),
                    same_job = pins.Of(masses.SameJob, masses.Periods * (long)masses.LongestGap),
                },
        };
    }

    internal sealed record Inputs(
        bool OnGrid,
        int Stride,
        emax_job_period[] Periods,
        emax_job_grid[] Grids,
        double[] Wages,
        double[] Offers,
        double Transfers,
        double RiskAversion,
        double WorkDisutility,
        double MoneyUnit,
        double RetirementAnnuity
    );

    internal sealed record Rules(
        int Periods,
        bool EveryColumn,
        double[] Savings,
        double[] Reservations,
        double[] StartValue
    );

    internal sealed record Masses(
        int Periods,
        int LongestGap,
        double[] Initial,
        double[] Wealth,
        double[] Wages,
        double[] Totals,
        double[] UnemployedAgain,
        double[] SameJob
    );
}
