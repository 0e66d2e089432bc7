namespace Emax.Models.Custom;

/// <summary>What a node of an <see cref="Expression"/> does.</summary>
internal enum Operator
{
    Constant,
    Variable,

    /// <summary>One of the arguments, by the number in a slot. It gives a shock's value.</summary>
    Pick,
    Negate,
    Not,
    Exp,
    Log,
    Sqrt,
    Abs,
    Logistic,
    Floor,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Min,
    Max,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    And,
    Or,
    If,
}

/// <summary>How operators are written, and what they give. NaN spreads, so that no comparison hides one.</summary>
internal static class Operators
{
    private static readonly Dictionary<(string Name, int Arguments), Operator> ByName = new()
    {
        [("-", 1)] = Operator.Negate,
        [("not", 1)] = Operator.Not,
        [("exp", 1)] = Operator.Exp,
        [("log", 1)] = Operator.Log,
        [("sqrt", 1)] = Operator.Sqrt,
        [("abs", 1)] = Operator.Abs,
        [("logistic", 1)] = Operator.Logistic,
        [("floor", 1)] = Operator.Floor,
        [("+", 2)] = Operator.Add,
        [("-", 2)] = Operator.Subtract,
        [("*", 2)] = Operator.Multiply,
        [("/", 2)] = Operator.Divide,
        [("^", 2)] = Operator.Power,
        [("min", 2)] = Operator.Min,
        [("max", 2)] = Operator.Max,
        [("<", 2)] = Operator.Less,
        [("<=", 2)] = Operator.AtMost,
        [(">", 2)] = Operator.Greater,
        [(">=", 2)] = Operator.AtLeast,
        [("==", 2)] = Operator.Equal,
        [("and", 2)] = Operator.And,
        [("or", 2)] = Operator.Or,
        [("if", 3)] = Operator.If,
    };

    public static IEnumerable<string> FunctionNames =>
        ByName.Keys.Select(key => key.Name).Where(name => char.IsLetter(name[0])).Except(["and", "or", "not"]);

    public static Operator? Named(string name, int arguments) =>
        ByName.TryGetValue((name, arguments), out var found) ? found : null;

    public static string NameOf(Operator operation) => ByName.First(entry => entry.Value == operation).Key.Name;

    /// <summary>Whether the result moves in steps as the arguments move.</summary>
    public static bool Jumps(Operator operation) =>
        operation is Operator.Floor or Operator.Not or (>= Operator.Less and <= Operator.Or);

    public static double Apply(Operator operation, double x) =>
        operation switch
        {
            Operator.Negate => -x,
            Operator.Not => Truth(x == 0, x, 0),
            Operator.Exp => Math.Exp(x),
            Operator.Log => Math.Log(x),
            Operator.Sqrt => Math.Sqrt(x),
            Operator.Abs => Math.Abs(x),
            Operator.Logistic => 1 / (1 + Math.Exp(-x)),
            _ => Math.Floor(x),
        };

    public static double Apply(Operator operation, double x, double y) =>
        operation switch
        {
            Operator.Add => x + y,
            Operator.Subtract => x - y,
            Operator.Multiply => x * y,
            Operator.Divide => x / y,
            Operator.Power => Power(x, y),
            Operator.Min => Math.Min(x, y),
            Operator.Max => Math.Max(x, y),
            Operator.Less => Truth(x < y, x, y),
            Operator.AtMost => Truth(x <= y, x, y),
            Operator.Greater => Truth(x > y, x, y),
            Operator.AtLeast => Truth(x >= y, x, y),
            Operator.Equal => Truth(x == y, x, y),
            Operator.And => x == 0 || y == 0 ? 0 : Truth(true, x, y),
            _ => IsTrue(x) || IsTrue(y) ? 1 : Truth(false, x, y),
        };

    public static bool IsTrue(double value) => value is < 0 or > 0;

    private static double Power(double x, double y)
    {
        if (y == 2)
            return x * x;
        return double.IsNaN(x) || double.IsNaN(y) ? double.NaN : Math.Pow(x, y);
    }

    private static double Truth(bool holds, double x, double y)
    {
        if (double.IsNaN(x) || double.IsNaN(y))
            return double.NaN;
        return holds ? 1 : 0;
    }
}
