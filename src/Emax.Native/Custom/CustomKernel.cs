namespace Emax.Native;

/// <summary>The steps of a custom model's period, on the kernel.</summary>
internal sealed unsafe class CustomKernel(Kernel kernel, int threads) : ICustomSteps
{
    public void Expect(CustomChoices choices, Curves lived, Curves entering)
    {
        using var pins = new Pins();
        var (context, problem) = Pin(pins, choices);
        var from = Pin(pins, lived, choices.Shape.LengthFor(problem.lived_count));
        var to = Pin(pins, entering, choices.Shape.LengthFor(problem.entering_count));
        Kernel.Check(Bindings.emax_custom_expect(&context, &problem, &from, &to));
    }

    public void Choose(
        CustomChoices choices,
        Memory<double> livedValues,
        Memory<double> enteringMass,
        Memory<double> livedMass,
        double[]? flows
    )
    {
        using var pins = new Pins();
        var (context, problem) = Pin(pins, choices);
        int livedLength = choices.Shape.LengthFor(problem.lived_count);
        double* values = pins.Of(livedValues, livedLength);
        double* from = pins.Of(enteringMass, choices.Shape.LengthFor(problem.entering_count));
        double* to = pins.Of(livedMass, livedLength);
        double* byMenu = flows is null ? null : pins.Of(flows, problem.menu_count);
        Kernel.Check(Bindings.emax_custom_choose(&context, &problem, values, from, to, byMenu));
    }

    public void Save(CustomBudget budget, Curves next, Curves lived, Memory<double> savings)
    {
        using var pins = new Pins();
        var (context, problem) = Pin(pins, budget);
        int length = budget.Shape.LengthFor(problem.state_count);
        var from = Pin(pins, next, length);
        var to = Pin(pins, lived, length);
        Kernel.Check(Bindings.emax_custom_save(&context, &problem, &from, &to, pins.Of(savings, length)));
    }

    public void Move(
        CustomBudget budget,
        Memory<double> savings,
        Memory<double> livedMass,
        Memory<double> nextMass,
        emax_custom_totals[] totals
    )
    {
        using var pins = new Pins();
        var (context, problem) = Pin(pins, budget);
        int length = budget.Shape.LengthFor(problem.state_count);
        double* saved = pins.Of(savings, length);
        double* from = pins.Of(livedMass, length);
        double* to = pins.Of(nextMass, length);
        var sums = pins.Of(totals, problem.state_count);
        Kernel.Check(Bindings.emax_custom_move(&context, &problem, saved, from, to, sums));
    }

    private static emax_custom_curves Pin(Pins pins, Curves curves, int length) =>
        new() { values = pins.Of(curves.Values, length), slopes = pins.Of(curves.Slopes, length) };

    private (emax_context, emax_custom_choices) Pin(Pins pins, CustomChoices choices)
    {
        var problem = CustomCalls.Pin(pins, choices);
        int used = CustomCalls.ThreadsFor(choices, threads);
        return (pins.Context(kernel, used, Bindings.emax_custom_choice_bytes(&problem, used)), problem);
    }

    private (emax_context, emax_custom_budget) Pin(Pins pins, CustomBudget budget)
    {
        var problem = CustomCalls.Pin(pins, budget);
        int used = CustomCalls.ThreadsFor(budget, threads);
        return (pins.Context(kernel, used, Bindings.emax_custom_savings_bytes(problem.stride, used)), problem);
    }
}
