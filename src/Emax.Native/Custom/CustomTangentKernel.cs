namespace Emax.Native;

/// <summary>
/// The steps of a custom model's period with tangents. Each takes the problem of a centre, and then those of at most
/// <see cref="Dual.Directions"/> neighbours.
/// </summary>
internal sealed unsafe class CustomTangentKernel(Kernel kernel, int threads)
{
    /// <summary>The numbers in an <c>emax_custom_totals</c>.</summary>
    public const int TotalsPerState = 3;

    private const int Problems = 1 + Dual.Directions;

    public void Expect(CustomChoices[] choices, DualCurves lived, DualCurves entering)
    {
        using var pins = new Pins();
        var problems = stackalloc emax_custom_choices[Problems];
        var context = Pin(pins, choices, problems);
        var from = Pin(pins, lived, choices[0].Shape.LengthFor(problems->lived_count));
        var to = Pin(pins, entering, choices[0].Shape.LengthFor(problems->entering_count));
        Kernel.Check(Bindings.emax_custom_expect_tangents(&context, problems, &from, &to));
    }

    public void Choose(CustomChoices[] choices, Dual livedValues, Dual enteringMass, Dual livedMass, Dual? flows)
    {
        using var pins = new Pins();
        var problems = stackalloc emax_custom_choices[Problems];
        var context = Pin(pins, choices, problems);
        int livedLength = choices[0].Shape.LengthFor(problems->lived_count);
        var values = Pin(pins, livedValues, livedLength);
        var from = Pin(pins, enteringMass, choices[0].Shape.LengthFor(problems->entering_count));
        var to = Pin(pins, livedMass, livedLength);
        var byMenu = flows is { } wanted ? Pin(pins, wanted, problems->menu_count) : default;
        Kernel.Check(
            Bindings.emax_custom_choose_tangents(
                &context,
                problems,
                &values,
                &from,
                &to,
                flows is null ? null : &byMenu
            )
        );
    }

    public void Save(CustomBudget[] budgets, DualCurves next, DualCurves lived, Dual savings)
    {
        using var pins = new Pins();
        var problems = stackalloc emax_custom_budget[Problems];
        var context = Pin(pins, budgets, problems);
        int length = budgets[0].Shape.LengthFor(problems->state_count);
        var from = Pin(pins, next, length);
        var to = Pin(pins, lived, length);
        var saved = Pin(pins, savings, length);
        Kernel.Check(Bindings.emax_custom_save_tangents(&context, problems, &from, &to, &saved));
    }

    public void Move(CustomBudget[] budgets, Dual savings, Dual livedMass, Dual nextMass, Dual totals)
    {
        using var pins = new Pins();
        var problems = stackalloc emax_custom_budget[Problems];
        var context = Pin(pins, budgets, problems);
        int length = budgets[0].Shape.LengthFor(problems->state_count);
        var saved = Pin(pins, savings, length);
        var from = Pin(pins, livedMass, length);
        var to = Pin(pins, nextMass, length);
        var sums = Pin(pins, totals, TotalsPerState * problems->state_count);
        Kernel.Check(Bindings.emax_custom_move_tangents(&context, problems, &saved, &from, &to, &sums));
    }

    private static emax_custom_dual Pin(Pins pins, Dual table, long length) =>
        new()
        {
            entries = pins.Of(table.Entries, length),
            tangents = (float*)pins.Of(table.Room, length * Dual.RoomPerEntry),
        };

    private static emax_custom_dual_curves Pin(Pins pins, DualCurves curves, int length) =>
        new() { values = Pin(pins, curves.Values, length), slopes = Pin(pins, curves.Slopes, length) };

    /// <summary>A direction without a neighbour gets the centre, and so no changes.</summary>
    private emax_context Pin(Pins pins, CustomChoices[] choices, emax_custom_choices* problems)
    {
        problems[0] = CustomCalls.Pin(pins, choices[0]);
        for (int k = 1; k < Problems; k++)
        {
            problems[k] = problems[0];
            if (k >= choices.Length)
                continue;
            problems[k].utilities = pins.Of(choices[k].Utilities, problems->utility_count);
            problems[k].chances = pins.Of(choices[k].Chances, problems->chance_count);
            problems[k].taste_shock = choices[k].TasteShock;
        }
        int used = CustomCalls.ThreadsFor(choices[0], threads);
        return pins.Context(kernel, used, Bindings.emax_custom_choice_tangent_bytes(problems, used));
    }

    private emax_context Pin(Pins pins, CustomBudget[] budgets, emax_custom_budget* problems)
    {
        for (int k = 0; k < Problems; k++)
            problems[k] = k < budgets.Length ? CustomCalls.Pin(pins, budgets[k]) : problems[0];
        int used = CustomCalls.ThreadsFor(budgets[0], threads);
        return pins.Context(kernel, used, Bindings.emax_custom_savings_tangent_bytes(problems->stride, used));
    }
}
