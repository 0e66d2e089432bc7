namespace Emax.Tests;

public class ConditionTests
{
    // Wealth tells the rows apart: it is a different power of two in each.
    private const string Panel = """
        person,quarter,status,wealth,age,highest grade,born,race,band,asked,employed
        1,1,employed,1,18,12,1980,Black,16-24,2010-03-15,1
        2,1,unemployed,2,25,16,1975,"Non-black, non-Hispanic",25-34,2010-04-01,0
        3,1,employed,4,,12,1960,Black and Hispanic,25-34,2009-12-31,1
        4,1,unemployed,8,40,,40,Black,35-44,,0
        """;

    [TestCase("age >= 18 and highest_grade == 12", 1)]
    [TestCase("age < 20 or `highest grade` > 12", 1 + 2)]
    [TestCase("age > 30 or born < 1970", 4 + 8)]
    [TestCase("not (age > 20 and born > 1970)", 1 + 4 + 8)]
    [TestCase("NOT age > 20", 1)]
    [TestCase("missing(age) or missing(asked)", 4 + 8)]
    [TestCase("born + age == 2000", 2)]
    [TestCase("age - highest_grade - 6 <= 2 * 1.5e0", 1 + 2)]
    [TestCase("-2^2 + 2^3^2 / 128 == age - 18", 1)]
    [TestCase("if(age > 20, max(age, 30, 7), 0) == 30", 2)]
    [TestCase("1 / (age - 18) > 0", 2 + 8)]
    [TestCase("age == born", 8)]
    [TestCase("age == 18|40 and status == employed|unemployed", 1 + 8)]
    [TestCase("race == 'Black' and status != employed", 8)]
    [TestCase("asked <= '2010q1'", 1 + 4)]
    [TestCase("asked > '2010q1' or asked < '2010-01-01'", 2 + 4)]
    public void Conditions_combine(string condition, int rows) =>
        Assert.That(RowsThatMeet(condition), Is.EqualTo(rows));

    [TestCase("highest grade >= 16", 2)]
    [TestCase("race == Non-black, non-Hispanic", 2)]
    [TestCase("race = black and hispanic", 4)]
    [TestCase("band == 16-24|35-44", 1 + 8)]
    [TestCase("born < $1,970.0", 4 + 8)]
    [TestCase("status == employed", 1 + 4)]
    [TestCase("status != employed", 2 + 8)]
    public void One_comparison_needs_no_quotes(string condition, int rows) =>
        Assert.That(RowsThatMeet(condition), Is.EqualTo(rows));

    [TestCase("18 < age < 30", "cannot be read from '< 30' on")]
    [TestCase("age > 18 & born > 1", "join them with and, or and not")]
    [TestCase("age > 18 and", "it ends too soon")]
    [TestCase("agee > 18 and born > 1", "Did you mean 'age'?")]
    [TestCase("lg(age) > 1", "Did you mean 'log'?")]
    [TestCase("min(age) > 1", "min does not take 1 argument")]
    [TestCase("age + race > 1", "row 2: race is 'Black', which is not a number")]
    [TestCase("ever age > 1", "must not start with")]
    public void A_faulty_condition_is_refused(string condition, string message) =>
        Assert.That(Compare.Refusal(() => RowsThatMeet(condition)), Does.Contain(message));

    [Test]
    public void Deep_brackets_are_refused() =>
        Assert.That(
            Compare.Refusal(() => RowsThatMeet(new string('(', 900) + "age" + new string(')', 900))),
            Does.Contain("nested")
        );

    [Test]
    public void Rows_that_fail_and_rows_that_cannot_be_judged_are_counted_apart() =>
        Assert.That(
            SmallPanel.Read(Panel, "rows='age > 20'").Dropped(),
            Is.SupersetOf(new[] { "fails \"age > 20\"|rows|1", "a missing value leaves \"age > 20\" open|rows|1" })
        );

    [Test]
    public void A_word_that_is_neither_a_column_nor_a_code_is_warned_of() =>
        Assert.That(SmallPanel.Read(Panel, "rows='age != bron'").Warnings, Has.One.Contains("age with 'bron'"));

    [Test]
    public void A_computed_column_serves_as_any_other()
    {
        var data = SmallPanel.Read(
            Panel,
            "compute={old='born < 1970',works='if(old, 0, employed)',worth='wealth * 10'}",
            "columns={status='works',wealth='worth'}",
            "status={employed=1,unemployed=0}",
            "rows='old or age < 20'"
        );
        Assert.That(data.Value("status", 1, "employed"), Is.EqualTo(1 / 3.0));
        Assert.That(data.Value("wealth", 1, "mean"), Is.EqualTo(130 / 3.0));
    }

    private static double RowsThatMeet(string condition)
    {
        var wealth = SmallPanel.Read(Panel, $"rows=[\"{condition}\"]").Moments.Find(new("all", "wealth", 1, "mean"));
        return Math.Round(wealth.Value.Value * wealth.N.Value);
    }
}
