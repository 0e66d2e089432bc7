using System.Globalization;
using Pidgin;
using static Pidgin.Parser;
using static Pidgin.Parser<char>;

namespace Emax.Data;

/// <summary>
/// The grammar of formulas, from what binds tightest to what binds least. Each rule takes the spaces that follow it.
/// </summary>
internal static class FormulaParser
{
    // The parser and the evaluation recurse, so these bound the stack.
    private const int LongestFormula = 2000;
    private const int DeepestBrackets = 32;

    private static readonly string[] Keywords = ["and", "or", "not"];

    private static readonly Parser<char, char> WordCharacter = Token(c => char.IsLetterOrDigit(c) || c is '_' or '.');

    private static readonly Parser<char, string> Word = Map(
        (first, rest) => first + rest,
        Token(c => char.IsLetter(c) || c == '_'),
        WordCharacter.ManyString()
    );

    private static readonly Parser<char, Formula> Number = Map(
            (digits, exponent) => digits + exponent.GetValueOrDefault(""),
            Token(c => char.IsAsciiDigit(c) || c == '.').AtLeastOnceString(),
            Try(CIChar('e').Then(DecimalNum).Select(power => $"e{power}")).Optional()
        )
        .Before(Not(WordCharacter))
        .Where(text => double.TryParse(text, CultureInfo.InvariantCulture, out _))
        .Select<Formula>(text => new Formula.Number(double.Parse(text, CultureInfo.InvariantCulture)));

    private static readonly Parser<char, Formula> Quoted = Between('\'')
        .Or(Between('"'))
        .Select<Formula>(text => new Formula.Quoted(text));

    private static readonly Parser<char, Formula> AnyName = Between('`')
        .Select<Formula>(name => new Formula.Name(name));

    private static readonly Parser<char, Formula> NameOrCall = Map(
        (name, arguments) =>
            arguments.HasValue
                ? (Formula)new Formula.Call(name.ToLowerInvariant(), [.. arguments.Value])
                : new Formula.Name(name),
        Try(Word.Where(word => !Keywords.Contains(word, StringComparer.OrdinalIgnoreCase))).Before(SkipWhitespaces),
        InBrackets(Rec(() => Disjunction!).Separated(Symbol(","))).Optional()
    );

    private static readonly Parser<char, Formula> Atom = OneOf(
            Number,
            Quoted,
            AnyName,
            NameOrCall,
            InBrackets(Rec(() => Disjunction!))
        )
        .Before(SkipWhitespaces);

    /// <summary>A power binds tighter than a minus before it, and from the right: -2^3^2 is -(2^(3^2)).</summary>
    private static readonly Parser<char, Formula> Power = Map(
        (number, power) => power.HasValue ? new Formula.Call("^", number, power.Value) : number,
        Atom,
        Symbol("^").Then(Rec(() => Signed!)).Optional()
    );

    private static readonly Parser<char, Formula> Signed = Map(
        (signs, number) => signs.Count(sign => sign == "-") % 2 == 0 ? number : Negative(number),
        Symbol("-").Or(Symbol("+")).Many(),
        Power
    );

    private static readonly Parser<char, Formula> Product = FromLeft(Signed, Symbol("*").Or(Symbol("/")));

    private static readonly Parser<char, Formula> Sum = FromLeft(Product, Symbol("+").Or(Symbol("-")));

    private static readonly Parser<char, Func<Formula, Formula>> Equality = Map<
        char,
        string,
        Formula[],
        Func<Formula, Formula>
    >(
        (sign, alternatives) => subject => Equal(subject, alternatives, isNegated: sign == "!="),
        OneOf(Symbol("=="), Symbol("!="), Symbol("=")),
        Sum.SeparatedAtLeastOnce(Symbol("|")).Select(alternatives => alternatives.ToArray())
    );

    private static readonly Parser<char, Func<Formula, Formula>> Inequality = Map<
        char,
        string,
        Formula,
        Func<Formula, Formula>
    >(
        (sign, right) => left => new Formula.Call(sign, left, right),
        OneOf(Symbol("<="), Symbol(">="), Symbol("<"), Symbol(">")),
        Sum
    );

    /// <summary>Comparisons do not chain, since 18 &lt; age &lt; 30 would not mean what it seems to.</summary>
    private static readonly Parser<char, Formula> Comparison = Map(
        (left, compare) => compare.HasValue ? compare.Value(left) : left,
        Sum,
        Equality.Or(Inequality).Optional()
    );

    private static readonly Parser<char, Formula> Negation = Map(
        (nots, test) => nots.Aggregate(test, (inner, not) => new Formula.Call(not, inner)),
        Keyword("not").Many(),
        Comparison
    );

    private static readonly Parser<char, Formula> Conjunction = FromLeft(Negation, Keyword("and"));

    private static readonly Parser<char, Formula> Disjunction = FromLeft(Conjunction, Keyword("or"));

    /// <summary>The formula, or else what is wrong with it.</summary>
    public static (Formula? Formula, string? Complaint) Parse(string text)
    {
        if (text.Length > LongestFormula)
            return (null, $"it is longer than {LongestFormula} characters");
        if (Depth(text) > DeepestBrackets)
            return (null, $"its brackets or powers are nested more than {DeepestBrackets} deep");

        var result = SkipWhitespaces.Then(Disjunction).Before(End).Parse(text);
        if (result.Success)
            return (result.Value, null);
        string rest = text[Math.Clamp(result.Error!.ErrorPos.Col - 1, 0, text.Length)..];
        return (null, rest.Length == 0 ? "it ends too soon" : $"it cannot be read from '{rest}' on");
    }

    private static int Depth(string text)
    {
        int depth = 0;
        int deepest = 0;
        foreach (char letter in text)
        {
            if (letter is '(' or ')')
                depth += letter == '(' ? 1 : -1;
            deepest = Math.Max(deepest, depth);
        }
        return Math.Max(deepest, text.Count(letter => letter == '^'));
    }

    private static Formula Negative(Formula operand) =>
        operand is Formula.Number number ? new Formula.Number(-number.Value) : new Formula.Call("-", operand);

    private static Formula Equal(Formula subject, Formula[] alternatives, bool isNegated)
    {
        var isOneOf = new Formula.OneOf(subject, alternatives);
        return isNegated ? new Formula.Call("not", isOneOf) : isOneOf;
    }

    private static Parser<char, string> Symbol(string symbol) => Try(String(symbol)).Before(SkipWhitespaces);

    private static Parser<char, string> Keyword(string word) =>
        Try(CIString(word).Before(Not(WordCharacter))).Before(SkipWhitespaces).ThenReturn(word);

    private static Parser<char, string> Between(char quote) => AnyCharExcept(quote).ManyString().Between(Char(quote));

    private static Parser<char, T> InBrackets<T>(Parser<char, T> inside) => inside.Between(Symbol("("), Symbol(")"));

    private static Parser<char, Formula> FromLeft(Parser<char, Formula> operand, Parser<char, string> sign) =>
        Map(
            (first, rest) => rest.Aggregate(first, (left, next) => new Formula.Call(next.Sign, left, next.Right)),
            operand,
            Map((written, right) => (Sign: written, Right: right), sign, operand).Many()
        );
}
