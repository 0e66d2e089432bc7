namespace Emax.Data;

/// <summary>
/// What the operators and functions of formulas do. Truth is 1 and falsehood 0. NaN is a value that is not known, and
/// makes unknown whatever depends on it: unlike in Stata, missing is not larger than every number.
/// </summary>
internal static class Operations
{
    private static readonly Dictionary<string, Func<double, double>> OfOne = new()
    {
        ["-"] = x => -x,
        ["not"] = x => double.IsNaN(x) ? x : Truth(x == 0),
        ["exp"] = Math.Exp,
        ["log"] = Math.Log,
        ["sqrt"] = Math.Sqrt,
        ["abs"] = Math.Abs,
        ["logistic"] = x => 1 / (1 + Math.Exp(-x)),
        ["floor"] = Math.Floor,
        ["missing"] = x => Truth(double.IsNaN(x)),
    };

    private static readonly Dictionary<string, Func<double, double, double>> OfTwo = new()
    {
        ["+"] = (x, y) => x + y,
        ["-"] = (x, y) => x - y,
        ["*"] = (x, y) => x * y,
        ["/"] = (x, y) => x / y,
        ["^"] = (x, y) => IfKnown(x, y, Math.Pow(x, y)),
        ["<"] = (x, y) => IfKnown(x, y, Truth(x < y)),
        ["<="] = (x, y) => IfKnown(x, y, Truth(x <= y)),
        [">"] = (x, y) => IfKnown(x, y, Truth(x > y)),
        [">="] = (x, y) => IfKnown(x, y, Truth(x >= y)),
        ["=="] = (x, y) => IfKnown(x, y, Truth(x == y)),
        ["and"] = (x, y) => x == 0 || y == 0 ? 0 : IfKnown(x, y, 1),
        ["or"] = (x, y) => IsTrue(x) || IsTrue(y) ? 1 : IfKnown(x, y, 0),
        ["min"] = Math.Min,
        ["max"] = Math.Max,
    };

    private static IEnumerable<string> FunctionNames =>
        OfOne.Keys.Union(OfTwo.Keys).Append("if").Where(name => char.IsLetter(name[0])).Except(["and", "or", "not"]);

    public static bool Has(string name) => name == "if" || OfOne.ContainsKey(name) || OfTwo.ContainsKey(name);

    public static double Truth(bool holds) => holds ? 1 : 0;

    public static bool IsTrue(double value) => value != 0 && !double.IsNaN(value);

    /// <summary>
    /// The operation on its arguments' values. What is infinite, as a division by zero is, is not known.
    /// </summary>
    public static Func<double> Apply(string name, params Func<double>[] arguments)
    {
        if (name == "if" && arguments is [var test, var ifTrue, var ifFalse])
            return () => Choose(test(), ifTrue, ifFalse);
        if (arguments is [var only] && OfOne.TryGetValue(name, out var ofOne))
            return () => Finite(ofOne(only()));
        if (arguments is [var left, var right] && OfTwo.TryGetValue(name, out var ofTwo))
            return () => Finite(ofTwo(left(), right()));
        if (name is "min" or "max" && arguments.Length > 2)
            return Apply(name, arguments[0], Apply(name, arguments[1..]));

        throw new InputException(
            FunctionNames.Contains(name)
                ? $"{name} does not take {Text.Count(arguments.Length, "argument")}."
                : $"There is no function '{name}'. {Text.Suggest(name, FunctionNames)}"
        );
    }

    private static double Choose(double test, Func<double> ifTrue, Func<double> ifFalse)
    {
        if (double.IsNaN(test))
            return double.NaN;
        return test != 0 ? ifTrue() : ifFalse();
    }

    private static double IfKnown(double x, double y, double result) =>
        double.IsNaN(x) || double.IsNaN(y) ? double.NaN : result;

    private static double Finite(double value) => double.IsFinite(value) ? value : double.NaN;
}
