namespace Emax.Native;

/// <summary>An <c>emax_family_problem</c> in managed arrays; emax.h says what each holds.</summary>
internal sealed record FamilyProblem(
    double[] Wealth,
    FamilyProblem.Spouse Husband,
    FamilyProblem.Spouse Wife,
    double JointLeisure,
    double GrossInterest,
    double Discount,
    double RiskAversion,
    double MoneyUnit
)
{
    private const int RowMultiple = (int)emax_constant.EMAX_ROW_MULTIPLE;

    public int Points => Wealth.Length;

    public int Jobs => Husband.Incomes.Length;

    /// <summary>The wealth points, rounded up to a length of row that the kernel takes.</summary>
    public int Stride => (Points + RowMultiple - 1) / RowMultiple * RowMultiple;

    public int TableLength => Jobs * Jobs * Stride;

    /// <summary>Where the wealth points of a pair of jobs start in a table.</summary>
    public int Column(int his, int hers) => (his * Jobs + hers) * Stride;

    public double Income(int his, int hers) => Husband.Incomes[his] + Wife.Incomes[hers];

    /// <summary>Iterates on the values and savings in place, and returns how the iteration ended.</summary>
    public unsafe emax_family_iteration Solve(
        Kernel kernel,
        int threads,
        double[] values,
        double[] savings,
        emax_family_iteration iteration
    )
    {
        using var pins = new Pins();
        var problem = Pin(pins);
        var context = pins.Context(kernel, Math.Max(1, threads), WorkspaceBytes(threads));
        var rules = PinRules(pins, values, savings);
        Kernel.Check(Bindings.emax_family_solve(&context, &problem, &rules, &iteration));
        return iteration;
    }

    /// <summary>Moves the mass of couples on by one month, in place.</summary>
    public unsafe void Move(Kernel kernel, double[] values, double[] savings, double[] mass)
    {
        using var pins = new Pins();
        var problem = Pin(pins);
        var context = pins.Context(kernel, threads: 1, WorkspaceBytes(threads: 0));
        var rules = PinRules(pins, values, savings);
        Kernel.Check(Bindings.emax_family_move(&context, &problem, &rules, pins.Of(mass, TableLength)));
    }

    /// <summary>No threads asks for the workspace of a move.</summary>
    private nuint WorkspaceBytes(int threads) => Bindings.emax_family_workspace_bytes(Jobs, Stride, threads);

    private unsafe emax_family_problem Pin(Pins pins) =>
        new()
        {
            wealth_count = Points,
            stride = Stride,
            job_count = Jobs,
            wealth = pins.Of(Wealth, Points),
            husband = PinSpouse(pins, Husband),
            wife = PinSpouse(pins, Wife),
            joint_leisure = JointLeisure,
            gross_interest = GrossInterest,
            discount = Discount,
            risk_aversion = RiskAversion,
            money_unit = MoneyUnit,
        };

    private unsafe emax_family_spouse PinSpouse(Pins pins, Spouse spouse) =>
        new()
        {
            incomes = pins.Of(spouse.Incomes, Jobs),
            events = pins.Of(spouse.Events, Jobs),
            leisure = spouse.Leisure,
        };

    private unsafe emax_family_rules PinRules(Pins pins, double[] values, double[] savings) =>
        new() { values = pins.Of(values, TableLength), savings = pins.Of(savings, TableLength) };

    internal sealed record Spouse(double[] Incomes, emax_family_events[] Events, double Leisure);
}
