namespace Emax.Models.Custom;

/// <summary>
/// A period, a state and perhaps shocks, with one type's parameters: all that a formula is evaluated at. It changes as
/// its owner goes through the states, and belongs to one thread.
/// </summary>
internal sealed class Situation
{
    private readonly ModelDefinition model;
    private readonly Slots slots;
    private readonly string whose;

    /// <summary>Without a type the parameters are unknown, and so NaN.</summary>
    public Situation(ModelDefinition model, PersonType? type = null)
    {
        this.model = model;
        slots = model.Slots;
        whose = type?.InWords ?? "";
        Values = new double[slots.Names.Length];
        Array.Fill(Values, double.NaN);
        type?.Values.CopyTo(Values, slots.FirstParameter);
    }

    public double[] Values { get; }

    public int Period
    {
        get => (int)Values[Slots.Period];
        set => Values[Slots.Period] = value;
    }

    public void SetState(long state) => model.States.Decode(state, Values.AsSpan(Slots.FirstState));

    public void SetStateBefore(long state) => model.States.Decode(state, Values.AsSpan(slots.FirstBefore));

    public void SetWealth(double wealth, double consumption)
    {
        Values[Slots.Wealth] = wealth;
        Values[Slots.Consumption] = consumption;
    }

    /// <summary>A draw of NaN is one that is not known.</summary>
    public void SetDraw(int shock, double draw) => Values[slots.FirstShock + shock] = draw;

    public int DrawOf(int shock) => (int)Values[slots.FirstShock + shock];

    /// <summary>Any value but NaN.</summary>
    public double Of(ModelFormula formula)
    {
        double value = formula.Expression.At(Values);
        if (!double.IsNaN(value))
            return value;
        string cause = formula.Expression.SourceOfNaN(Values) is { } source ? $", from {source}" : "";
        throw Fault(formula, $"gives NaN{cause}", "An if(test, yes, no) evaluates only the branch that it takes.");
    }

    public double Within(ModelFormula formula, Domain domain)
    {
        double value = Of(formula);
        return domain.Contains(value)
            ? value
            : throw Fault(formula, $"gives {Text.Number(value, "G10")}", $"It must be {domain}.");
    }

    /// <summary>A utility, in which minus infinity rules something out.</summary>
    public double UtilityOf(ModelFormula formula)
    {
        const double Largest = 1e100;
        double value = Of(formula);
        if (value > Largest)
            throw Fault(formula, $"gives {Text.Number(value)}", $"It must be at most {Text.Number(Largest)}.");
        return value < -Largest ? Native.ICustomSteps.Hopeless : value;
    }

    public InputException Fault(ModelFormula formula, string finding, string advice)
    {
        var inputs = slots.InputsOf(formula);
        return formula.Written.Error($"{Describe(inputs, formula)}it {finding}. {advice}");
    }

    /// <summary>"in period 3, with wage = 0 and spell = 2, ", as far as these inputs go.</summary>
    public string Describe(Inputs inputs, ModelFormula? formula = null)
    {
        string Stated(int slot) => $"{slots.Names[slot]} = {Text.Number(ValueIn(slot))}";
        bool IsShown(int slot) =>
            slots.KindOf(slot) switch
            {
                Inputs.Period => false,
                Inputs.State => (inputs & ~Inputs.Parameter) != 0,
                var kind => inputs.HasFlag(kind) && formula?.Expression.Reads(slot) != false,
            };

        var known = Enumerable.Range(0, Values.Length).Where(slot => !double.IsNaN(Values[slot]));
        string[] facts = [.. known.Where(IsShown).Select(Stated)];
        bool hasPeriod = !model.Horizon.IsInfinite && !double.IsNaN(Values[Slots.Period]);
        string when = hasPeriod && inputs != Inputs.None ? $"in period {Period}, " : "";
        string where = facts.Length == 0 ? "" : $"with {Text.List(facts, int.MaxValue)}, ";
        return whose + when + where;
    }

    private double ValueIn(int slot) =>
        slots.KindOf(slot) == Inputs.Shock ? model.Shocks[slot - slots.FirstShock].Value.At(Values) : Values[slot];
}
