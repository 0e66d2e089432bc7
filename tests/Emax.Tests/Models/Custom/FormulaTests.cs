namespace Emax.Tests.Models.Custom;

public class FormulaTests
{
    private const string Host = """
        model = "custom"
        [settings]
        periods = 1
        [states]
        x = { values = [3], start = 3 }
        [economy]
        discount_factor = 0.9
        [parameters]
        p = -0.5
        [moments]
        m = { mean = "FORMULA" }
        """;

    private static readonly string[] Tokens =
    [
        "x",
        "p",
        "q",
        "period",
        "wealth",
        "before",
        "if",
        "min",
        "log",
        "exp",
        "and",
        "or",
        "not",
        "(",
        ")",
        "(",
        ")",
        ",",
        "+",
        "-",
        "*",
        "/",
        "^",
        "<",
        "==",
        "|",
        "0",
        "1.5",
        "1e999",
        ".",
        "'",
        "`",
        "é",
        "\\u0000",
        "System.IO",
    ];

    [TestCase("-2^2", -4)]
    [TestCase("2^3^2", 512)]
    [TestCase("2^-1", 0.5)]
    [TestCase("1 - 2 - 3", -4)]
    [TestCase("12 / 2 / 3", 2)]
    [TestCase("not x > 5 and p < 0", 1)]
    [TestCase("1 or 0 and 0", 1)]
    [TestCase("if(x == 3, 7, log(-1))", 7)]
    [TestCase("x < 0 and sqrt(p) > 1", 0)]
    [TestCase("min(x, 2, 5) + max(p, -1) + abs(p) + floor(p)", 1)]
    [TestCase("logistic(0) + sqrt(4) + exp(log(X))", 5.5)]
    [TestCase("(x != 3) + (x >= 3) + (x <= 2) + (x == 1|3)", 2)]
    public void A_formula_means_what_the_manual_says(string formula, double value) =>
        Assert.That(ValueOf(formula), Is.EqualTo(value).Within(1e-14));

    [Test]
    public void Random_formulas_have_the_values_of_the_same_arithmetic_in_c_sharp()
    {
        var random = new Random(1);
        var values = new Dictionary<string, double> { ["x"] = 3, ["p"] = -0.5 };
        Term Draw(int depth) =>
            random.Next(depth == 0 ? 3 : 11) switch
            {
                0 => Term.Name("x"),
                1 => Term.Name("p"),
                2 => random.Next(-2, 3),
                3 => Draw(depth - 1) + Draw(depth - 1),
                4 => Draw(depth - 1) * Draw(depth - 1),
                5 => Draw(depth - 1) > Draw(depth - 1),
                6 => Draw(depth - 1) & Draw(depth - 1),
                7 => Draw(depth - 1) | !Draw(depth - 1),
                8 => Term.If(Draw(depth - 1), Draw(depth - 1), Draw(depth - 1)),
                9 => Term.Min(Draw(depth - 1), Draw(depth - 1)),
                _ => Term.Logistic(Draw(depth - 1)),
            };
        for (int round = 0; round < 300; round++)
        {
            var term = Draw(depth: 4);
            Assert.That(ValueOf(term.Text), Is.EqualTo(term.At(values)).Within(1e-12), term.Text);
        }
    }

    [Test]
    public void Any_string_of_tokens_has_a_value_or_is_refused_with_its_line()
    {
        var random = new Random(2);
        int accepted = 0;
        for (int round = 0; round < 1000; round++)
        {
            string formula = string.Join(' ', random.GetItems(Tokens, random.Next(1, 7)));
            try
            {
                Assert.That(double.IsFinite(ValueOf(formula)), formula);
                accepted++;
            }
            catch (InputException error)
            {
                Assert.That(error.Message, Does.Contain("model.toml, line 11"), formula);
            }
        }
        Assert.That(accepted, Is.InRange(10, 500));
    }

    [TestCase("mccall")]
    [TestCase("retirement")]
    [TestCase("rust-1987")]
    public void A_file_with_any_value_changed_solves_or_is_refused(string example)
    {
        string[] hostile =
        [
            "0",
            "-1",
            "1e300",
            "-1e-300",
            "nan",
            "inf",
            "0.5",
            "true",
            "[]",
            "{}",
            "[1, 1]",
            "''",
            "'period'",
            "'log(0)'",
            "'1/0'",
            "'all'",
        ];
        var random = new Random(3);
        string[] paths = [.. ModelFile.Load(example).Root.Leaves().Select(leaf => leaf.Path)];
        int refused = 0;
        for (int round = 0; round < 250; round++)
        {
            string change = $"{paths[random.Next(paths.Length)]}={hostile[random.Next(hostile.Length)]}";
            try
            {
                Assert.That(CustomFile.Example(example, change).Moments(), Is.Not.Empty, change);
            }
            catch (InputException)
            {
                refused++;
            }
            catch (Exception error) when (error is not AssertionException)
            {
                Assert.Fail($"{change}: {error}");
            }
        }
        Assert.That(refused, Is.InRange(100, 240));
    }

    [Test]
    public void Formulas_that_are_too_large_are_refused()
    {
        string Chain(int count, string step) =>
            string.Concat(
                Enumerable
                    .Range(1, count)
                    .Select(k => $"f{k} = '{step.Replace("f", $"f{k - 1}", StringComparison.Ordinal)}'\n")
            );
        string Refusal(string formula, string named = "") =>
            Compare.Refusal(() =>
                CustomFile.Load(
                    $"{Host.Replace("FORMULA", formula, StringComparison.Ordinal)}\n[formulas]\nf0 = 'x'\n{named}"
                )
            );

        Assert.That(Refusal(new string('(', 40) + "1" + new string(')', 40)), Does.Contain("nested more than 32"));
        Assert.That(Refusal(new string('1', 100_000)), Does.Contain("longer than 2000").And.Length.LessThan(700));
        Assert.That(Refusal("f60", Chain(60, "f + f")), Does.Contain("more than 100,000 operations"));
        Assert.That(Refusal("f5000", Chain(5000, "f + 1")), Does.Contain("more than 500 deep"));
        Assert.That(Refusal("a", "a = 'b + 1'\nb = 'a'"), Does.Contain("a uses b uses a"));
    }

    private static double ValueOf(string formula) =>
        CustomFile.Load(Host.Replace("FORMULA", formula, StringComparison.Ordinal)).Moments().Value("m", 1);
}
