namespace Emax.Models.Custom;

/// <summary>A formula whose names have become slots of an array of numbers. It can reach nothing else.</summary>
internal sealed class Expression
{
    private readonly double constant;
    private readonly int slot;
    private readonly Expression[] arguments;

    private Expression(Operator operation, Expression[] arguments, double constant = 0, int slot = -1)
    {
        Operator = operation;
        this.arguments = arguments;
        this.constant = constant;
        this.slot = slot;

        var read = new SortedSet<int>();
        foreach (var argument in arguments)
        {
            read.UnionWith(argument.Slots);
            Size = operation == Operator.Pick ? Math.Max(Size, argument.Size) : Size + argument.Size;
            Depth = Math.Max(Depth, argument.Depth);
        }
        if (slot >= 0)
            read.Add(slot);
        Slots = [.. read];
        Size++;
        Depth++;
    }

    public Operator Operator { get; }

    public IReadOnlyList<Expression> Arguments => arguments;

    /// <summary>Those that it may read, in order.</summary>
    public int[] Slots { get; }

    /// <summary>The most operations that one evaluation takes.</summary>
    public long Size { get; }

    public int Depth { get; }

    public static Expression Constant(double value) => new(Operator.Constant, [], constant: value);

    public static Expression Variable(int slot) => new(Operator.Variable, [], slot: slot);

    public static Expression Pick(int slot, Expression[] values) => new(Operator.Pick, values, slot: slot);

    public static Expression Of(Operator operation, params Expression[] arguments) => new(operation, arguments);

    public bool Reads(int wanted) => Slots.AsSpan().Contains(wanted);

    /// <summary>What decides an <c>if</c>, an <c>and</c> or an <c>or</c> keeps the rest from being evaluated.</summary>
    public double At(double[] values)
    {
        if (Operator == Operator.Variable)
            return values[slot];
        if (Operator == Operator.Constant)
            return constant;
        if (Operator == Operator.Pick)
            return double.IsNaN(values[slot]) ? double.NaN : arguments[(int)values[slot]].At(values);

        double first = arguments[0].At(values);
        return Operator switch
        {
            < Operator.Add => Operators.Apply(Operator, first),
            Operator.If => double.IsNaN(first) ? first : arguments[first != 0 ? 1 : 2].At(values),
            Operator.And when first == 0 => 0,
            Operator.Or when Operators.IsTrue(first) => 1,
            _ => Operators.Apply(Operator, first, arguments[1].At(values)),
        };
    }

    /// <summary>The value that it has whatever the slots that hold NaN may hold; NaN if that depends on them.</summary>
    public double KnownAt(double[] values)
    {
        if (Operator <= Operator.Pick)
            return At(values);
        double first = arguments[0].KnownAt(values);
        if (Operator < Operator.Add)
            return Operators.Apply(Operator, first);

        double second = arguments[1].KnownAt(values);
        if (Operator == Operator.If)
        {
            double third = arguments[2].KnownAt(values);
            if (double.IsNaN(first))
                return second == third ? second : double.NaN;
            return first != 0 ? second : third;
        }
        bool isZeroProduct = Operator == Operator.Multiply && (first == 0 || second == 0);
        bool isZeroRatio = Operator == Operator.Divide && first == 0;
        return isZeroProduct || isZeroRatio ? 0 : Operators.Apply(Operator, first, second);
    }

    /// <summary>
    /// The operation that first makes a NaN of numbers, such as <c>log(-1)</c>; null if there is none.
    /// </summary>
    public string? SourceOfNaN(double[] values)
    {
        if (Operator < Operator.Pick || !double.IsNaN(At(values)))
            return null;
        if (Operator == Operator.Pick)
            return arguments[(int)values[slot]].SourceOfNaN(values);
        if (Operator == Operator.If && arguments[0].At(values) is var test && !double.IsNaN(test))
            return arguments[test != 0 ? 1 : 2].SourceOfNaN(values);
        if (Array.Find(arguments, argument => double.IsNaN(argument.At(values))) is { } inner)
            return inner.SourceOfNaN(values);

        string[] numbers = Array.ConvertAll(arguments, argument => Text.Number(argument.At(values)));
        string name = Operators.NameOf(Operator);
        return numbers is [var left, var right] ? $"{left} {name} {right}" : $"{name}({numbers[0]})";
    }

    /// <summary>This and all that it is made of, each once.</summary>
    public HashSet<Expression> Parts()
    {
        HashSet<Expression> seen = [this];
        var waiting = new Stack<Expression>(seen);
        while (waiting.TryPop(out var part))
        {
            foreach (var argument in part.arguments.Where(seen.Add))
                waiting.Push(argument);
        }
        return seen;
    }

    /// <summary>Whether it is a straight line in the slots that <paramref name="varies"/> picks.</summary>
    public bool IsLinearIn(Predicate<int> varies)
    {
        bool IsFixed(Expression part) => !Array.Exists(part.Slots, varies);
        bool IsLinear(Expression part) => part.IsLinearIn(varies);
        return IsFixed(this)
            || Operator switch
            {
                Operator.Variable => true,
                Operator.Negate or Operator.Add or Operator.Subtract => arguments.All(IsLinear),
                Operator.Multiply => arguments.Any(IsFixed) && arguments.All(IsLinear),
                Operator.Divide => IsFixed(arguments[1]) && IsLinear(arguments[0]),
                Operator.If => IsFixed(arguments[0]) && arguments.All(IsLinear),
                _ => false,
            };
    }
}
