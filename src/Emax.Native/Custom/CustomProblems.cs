namespace Emax.Native;

/// <summary>The menus of one period of a custom model; emax.h says what each part holds.</summary>
internal sealed record CustomGraph(
    emax_custom_menu[] Menus,
    emax_custom_offer[] Offers,
    emax_custom_prospect[] Prospects,
    emax_custom_branch[] Branches,
    int[] BranchStarts,
    int LivedCount
)
{
    public const int None = -1;

    public int EnteringCount => BranchStarts.Length - 1;

    public int NodeCount => Menus.Length + Offers.Length + Prospects.Length + Branches.Length;

    public ReadOnlySpan<emax_custom_branch> BranchesOf(int entering) =>
        Branches.AsSpan(BranchStarts[entering]..BranchStarts[entering + 1]);
}

/// <summary>The length of the rows of a custom model's tables. One point is a model without wealth.</summary>
internal readonly record struct RowShape(int Points)
{
    private const int RowMultiple = (int)emax_constant.EMAX_ROW_MULTIPLE;

    public int Stride { get; } = Points == 1 ? 1 : (Points + RowMultiple - 1) / RowMultiple * RowMultiple;

    public int LengthFor(int states) => states * Stride;

    public Span<double> Row(Memory<double> table, int state) => table.Span.Slice(state * Stride, Points);
}

/// <summary>An <c>emax_custom_choices</c> in managed arrays.</summary>
internal sealed record CustomChoices(
    CustomGraph Graph,
    RowShape Shape,
    double[] Utilities,
    double[] Chances,
    double TasteShock
);

/// <summary>An <c>emax_custom_budget</c> in managed arrays.</summary>
internal sealed record CustomBudget(
    emax_custom_state[] States,
    RowShape Shape,
    emax_custom_grid Now,
    emax_custom_grid Next,
    double GrossInterest,
    double RiskAversion,
    double MoneyUnit
);

/// <summary>Tables of values, and of their slopes in wealth.</summary>
internal readonly record struct Curves(Memory<double> Values, Memory<double> Slopes);

/// <summary>The four steps of a period, which emax.h describes. The kernel and its twin both do them.</summary>
internal interface ICustomSteps
{
    /// <summary>Stands for minus infinity, and gives zero when it is multiplied by a chance of zero.</summary>
    const double Hopeless = -1e200;

    void Expect(CustomChoices choices, Curves lived, Curves entering);

    void Choose(
        CustomChoices choices,
        Memory<double> livedValues,
        Memory<double> enteringMass,
        Memory<double> livedMass,
        double[]? flows
    );

    void Save(CustomBudget budget, Curves next, Curves lived, Memory<double> savings);

    void Move(
        CustomBudget budget,
        Memory<double> savings,
        Memory<double> livedMass,
        Memory<double> nextMass,
        emax_custom_totals[] totals
    );
}
