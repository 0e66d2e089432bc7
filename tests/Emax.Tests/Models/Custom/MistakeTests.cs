using Emax.Native;

namespace Emax.Tests.Models.Custom;

/// <summary>
/// Each mistake in a model file is named with its line, and with the period and state where it bites.
/// </summary>
public class MistakeTests
{
    [TestCase(
        "mccall",
        "layoff_rate, 0)",
        "layof_rate, 0)",
        "line 12",
        "nothing is named 'layof_rate'",
        "'layoff_rate'?"
    )]
    [TestCase("mccall", "offer_rate = 0.5", "offer_rate = 1.5", "line 13", "period 1", "wage = 0", "from 0 to 1")]
    [TestCase(
        "mccall",
        "wage = \"offered\"",
        "wage = \"offered + 1\"",
        "line 19",
        "period 1",
        "must land on a value of wage"
    )]
    [TestCase("mccall", "wage == 0 or laid_off", "wage == 0", "period 2", "laid_off = 1", "no open choice")]
    [TestCase(
        "mccall",
        "when = \"offer\"",
        "when = \"offer and offered > benefit\"",
        "line 18",
        "the parameter benefit"
    )]
    [TestCase("mccall", "benefit = 800", "benefit = -5", "line 31", "period 1", "wage = 0", "no positive consumption")]
    [TestCase(
        "mccall",
        "risk_aversion = 0",
        "risk_aversion = 0\nutility = '(period > 6) * log(6.5 - period)'",
        "period 7",
        "NaN",
        "log(-0.5)"
    )]
    [TestCase(
        "mccall",
        "mean = \"wage\", among = \"wage > 0\"",
        "mean = 'log(wage)'",
        "line 37",
        "period 1",
        "wage = 0",
        "-Infinity"
    )]
    [TestCase("mccall", "mean = \"wage\"", "mean = 'wealth'", "line 37", "no [wealth]")]
    [TestCase("mccall", "mean = \"wage\"", "mean = 'offered'", "line 37", "the shock offered")]
    [TestCase("mccall", "mean = \"wage\"", "mean = 'wage', sd = 'wage'", "line 37", "exactly one of")]
    [TestCase("mccall", "benefit = 800", "benefit = 800, wage = 1", "'wage' names both")]
    [TestCase("mccall", "[moments]", "[ranges]\nbenfit = [0, 1]\n[moments]", "Did you mean 'benefit'?")]
    [TestCase("mccall", "[moments]", "[ranges]\nbenefit = [0, 1]\n[moments]", "all.policy.benefit is 800", "at most 1")]
    [TestCase("mccall", "[groups.all]", "[groups.one]\npolicy = { benefit = 1 }\n[groups.all]", "groups.all.labor")]
    [TestCase("rust-1987", "\"1 - no_step - one_step\"", "0.5", "line 19", "sum to 1.4883")]
    [TestCase("rust-1987", "0.001 *", "period *", "line 33", "infinite")]
    [TestCase("rust-1987", "discount_factor = 0.9999", "discount_factor = 1", "line 34", "below 1")]
    [TestCase(
        "retirement",
        "pay * worked",
        "pay * worked - 60 * (period == 3)",
        "line 25",
        "period 3",
        "no positive consumption"
    )]
    [TestCase("retirement", "log_mean = 3.5", "log_mean = 35", "line 32", "It is a log")]
    [TestCase(
        "benefit-expiry",
        "among = \"not before(working)\"",
        "among = 'wealth > before(wage)'",
        "cannot use wealth"
    )]
    public void A_mistake_is_named(string example, string old, string changed, params string[] expected)
    {
        using var scratch = new Scratch();
        scratch.Write("mine.toml", CustomFile.Edited(example, old, changed));
        string message = scratch.Refusal("solve ~/mine.toml --out ~/out");
        Assert.That(message, Does.Contain("mine.toml, line "));
        foreach (string part in expected)
            Assert.That(message, Does.Contain(part));
        Assert.That(scratch["out"], Does.Not.Exist);
    }

    [TestCase(
        "a = { from = 0, to = 999999, start = 0 }\nb = { from = 0, to = 999999, start = 0 }",
        "choose = ['a', 'b']",
        101,
        "1,000,000,000,000 options"
    )]
    [TestCase("a = { from = 0, to = 2000000000, start = 0 }", "", 101, "2,000,000,001 values")]
    [TestCase("a = { from = 0, to = 99999, start = 0 }", "choose = ['a']", 1_000_000, "GB of memory")]
    public void A_state_space_that_is_too_large_is_refused_with_its_size(
        string states,
        string choose,
        int points,
        string size
    )
    {
        string text = $$"""
            model = "custom"
            settings.periods = 50
            solver = { wealth_max = 100, wealth_points = {{points}} }
            economy = { income = 1, risk_aversion = 2, discount_factor = 0.9 }
            wealth.interest_rate = 0
            [states]
            {{states}}
            [[choices]]
            name = "any"
            {{choose}}
            """;
        Assert.That(
            Compare.Refusal(() => CustomFile.Load(text).Moments()),
            Does.Contain("too large").And.Contain(size)
        );
    }

    [Test]
    public void What_cannot_happen_or_can_be_avoided_is_no_mistake()
    {
        // The unemployed are never laid off, and nobody need starve.
        string guarded = CustomFile.Edited("mccall", "wage == 0 or laid_off", "(wage == 0) != laid_off");
        string tempted = guarded.Replace(
            "[economy]",
            "[[choices]]\nname = 'starve'\nset = { starving = 1 }\n[economy]",
            StringComparison.Ordinal
        );
        string[] starving =
        [
            "states.starving.values=[0, 1]",
            "states.starving.start=0",
            "economy.income=if(starving, 0, if(wage > 0, wage, benefit))",
        ];
        var moments = CustomFile.Load(tempted, Backend.Automatic, starving).Moments();
        Assert.That(Compare.Largest(moments, CustomFile.Example("mccall").Moments()), Is.LessThan(1e-12));
    }
}
