namespace Emax.Models.Custom;

/// <summary>A name where a formula uses it, for now or for the period before.</summary>
internal readonly record struct NameInFormula(string Name, WrittenFormula Formula, bool IsBefore);

/// <summary>Turns written formulas into expressions, with the named formulas that they use written out.</summary>
/// <param name="named">The formulas that have names.</param>
/// <param name="variable">What a name stands for, unless it is to be taken from <paramref name="named"/>.</param>
/// <param name="knownNames">Offered for one that is misspelt.</param>
internal sealed class FormulaCompiler(
    IReadOnlyDictionary<string, WrittenFormula> named,
    Func<NameInFormula, Expression?> variable,
    IEnumerable<string> knownNames
)
{
    /// <summary>Evaluation recurses, so this bounds the stack.</summary>
    private const int DeepestNesting = 500;

    /// <summary>A few formulas that each use the last one twice would take for ever.</summary>
    private const int MostOperations = 100_000;

    private const string Before = "before";

    private readonly Dictionary<(WrittenFormula, bool), Expression> compiled = [];
    private readonly List<(string Name, WrittenFormula Formula)> underWay = [];
    private int depth;

    /// <summary>The named formulas that were met so far.</summary>
    public IEnumerable<string> Used => named.Keys.Where(name => IsCompiled(named[name]));

    /// <summary>The named formula through which the name in hand was reached, if any.</summary>
    public string? Outermost => underWay is [var first, ..] ? first.Name : null;

    public ModelFormula Compile(WrittenFormula written) => new(written, Compile(written.Parsed, written, false));

    public Expression Compile(NameInFormula use) => variable(use) ?? Named(use.Name, use.Formula, use.IsBefore);

    private static InputException TooDeep(WrittenFormula written) =>
        written.Error($"with the formulas that it uses, it is nested more than {DeepestNesting} deep.");

    private static Expression Checked(Expression expression, WrittenFormula written)
    {
        if (expression.Depth > DeepestNesting)
            throw TooDeep(written);
        if (expression.Size <= MostOperations)
            return expression;
        throw written.Error(
            $"with the formulas that it uses written out, it has more than {Text.Count(MostOperations, "operation")}."
        );
    }

    private static Expression Chain(Operator operation, IEnumerable<Expression> parts) =>
        parts.Aggregate((left, right) => Expression.Of(operation, left, right));

    private bool IsCompiled(WrittenFormula formula) =>
        compiled.ContainsKey((formula, false)) || compiled.ContainsKey((formula, true));

    private Expression Compile(Formula formula, WrittenFormula written, bool isBefore)
    {
        if (++depth > DeepestNesting)
            throw TooDeep(written);
        var expression = formula switch
        {
            Formula.Number number => Expression.Constant(number.Value),
            Formula.Name name => Compile(new NameInFormula(name.Value, written, isBefore)),
            Formula.Call { Function: Before } call => InPeriodBefore(call, written, isBefore),
            Formula.Call call => Call(call, written, isBefore),
            Formula.OneOf oneOf => OneOf(oneOf, written, isBefore),
            _ => throw written.Error("a model's formulas have only numbers and names, and no text in quotes."),
        };
        depth--;
        return Checked(expression, written);
    }

    private Expression Named(string name, WrittenFormula user, bool isBefore)
    {
        if (!named.TryGetValue(name, out var formula))
            throw user.Error($"nothing is named '{name}'. {Text.Suggest(name, knownNames)}");
        if (compiled.TryGetValue((formula, isBefore), out var known))
            return known;
        if (underWay.FindIndex(entry => entry.Formula == formula) is >= 0 and int first)
        {
            var cycle = underWay.Skip(first).Select(entry => entry.Name).Append(name);
            throw user.Error($"the formulas form a cycle: {string.Join(" uses ", cycle)}.");
        }

        underWay.Add((name, formula));
        var expression = Compile(formula.Parsed, formula, isBefore);
        underWay.RemoveAt(underWay.Count - 1);
        compiled[(formula, isBefore)] = expression;
        return expression;
    }

    private Expression InPeriodBefore(Formula.Call call, WrittenFormula written, bool isBefore)
    {
        if (isBefore)
            throw written.Error("before reaches back one period only. Keep what is older in a state.");
        return call.Arguments is [var only]
            ? Compile(only, written, isBefore: true)
            : throw written.Error("before takes one argument.");
    }

    private Expression Call(Formula.Call call, WrittenFormula written, bool isBefore)
    {
        int count = call.Arguments.Length;
        bool isChain = call.Function is "min" or "max" && count > 2;
        if (Operators.Named(call.Function, isChain ? 2 : count) is not { } operation)
        {
            string suggestion = Text.Suggest(call.Function, Operators.FunctionNames.Append(Before));
            throw written.Error(
                Operators.FunctionNames.Contains(call.Function)
                    ? $"{call.Function} does not take {Text.Count(count, "argument")}."
                    : $"there is no function '{call.Function}'. {suggestion}"
            );
        }

        var arguments = new Expression[count];
        for (int i = 0; i < count; i++)
            arguments[i] = Compile(call.Arguments[i], written, isBefore);
        return isChain ? Chain(operation, arguments) : Expression.Of(operation, arguments);
    }

    private Expression OneOf(Formula.OneOf oneOf, WrittenFormula written, bool isBefore)
    {
        var subject = Compile(oneOf.Subject, written, isBefore);
        Expression Test(Formula other) => Expression.Of(Operator.Equal, subject, Compile(other, written, isBefore));
        return Chain(Operator.Or, oneOf.Alternatives.Select(Test));
    }
}
