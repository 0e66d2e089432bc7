namespace Emax.Tests.Models.Custom;

public class WelfareTests
{
    /// <summary>A job is lost and found by chance, and survival may depend on having one.</summary>
    private static string Turnover(string periods, string discount, double riskAversion) =>
        $$"""
            model = "custom"
            settings = { periods = {{periods}}, observed = 2 }
            states.working = { values = [0, 1], start = 1 }
            shocks.has_job.chance = "if(working, 0.9, 0.3)"
            choices = [{ name = "follow", set = { working = "has_job" } }]
            parameters = { scale = 1, patience = 0.95 }
            [economy]
            income = "scale * if(working, 3, 1)"
            utility = "-0.2 * working"
            risk_aversion = {{riskAversion}}
            discount_factor = "{{discount}}"
            [moments]
            pay = { sum = "income", among = "working" }
            years = { sum = 1, discount = 0.5, by = "working" }
            """;

    [Test]
    public void Welfare_and_discounted_sums_are_those_of_a_long_recursion(
        [Values("7", "'infinite'")] string periods,
        [Values(0, 0.04)] double frailty,
        [Values(0, 1, 3)] double riskAversion
    )
    {
        var model = CustomFile.Load(
            Turnover(periods, frailty == 0 ? "patience" : "patience - 0.04 * (not working)", riskAversion)
        );
        double Sum(double ifIdle, double ifWorking, double idleDiscount, double workingDiscount)
        {
            var (idle, working) = (0.0, 0.0);
            for (int left = periods == "7" ? 7 : 2000; left > 0; left--)
            {
                var lived = (Idle: ifIdle + idleDiscount * idle, Working: ifWorking + workingDiscount * working);
                (idle, working) = (0.7 * lived.Idle + 0.3 * lived.Working, 0.1 * lived.Idle + 0.9 * lived.Working);
            }
            return working;
        }
        double ofWage = riskAversion == 1 ? Math.Log(3) : (Math.Pow(3, 1 - riskAversion) - 1) / (1 - riskAversion);

        var rows = Effects
            .Of(model, [new("Richer") { Changes = [new("scale", ChangeKind.Set, 1.07)] }])
            .Rows.ToDictionary(row => row.Outcome.Name);
        Assert.That(rows["welfare"].Baseline, Is.EqualTo(Sum(0, ofWage - 0.2, 0.95 - frailty, 0.95)).Within(1e-9));
        Assert.That(rows["pay"].Baseline, Is.EqualTo(Sum(0, 3, 0.95 - frailty, 0.95)).Within(1e-9));
        Assert.That(rows["years.0"].Baseline, Is.EqualTo(Sum(1, 0, 0.5, 0.5)).Within(1e-9));
        Assert.That(rows["consumption_equivalent"].Change, Is.EqualTo(0.07).Within(1e-9));
    }

    [Test]
    public void A_saver_with_a_larger_cake_consumes_that_much_more_and_all_of_it(
        [Values(0.6, 1, 3)] double riskAversion
    )
    {
        var model = CustomFile.Load(
            $$"""
            model = "custom"
            settings = { periods = 8, observed = 2 }
            solver = { wealth_max = 30, wealth_points = 801 }
            parameters.pay = 2
            wealth = { interest_rate = 0.05, start = 0 }
            economy = { income = "if(period == 1, 5 * pay, pay / 10)", risk_aversion = {{riskAversion}}, discount_factor = 0.96 }
            moments.spent = { sum = "consumption", discount = "1 / 1.05" }
            """
        );
        double cake = 10 + Enumerable.Range(1, 7).Sum(age => 0.2 / Math.Pow(1.05, age));
        double growth = Math.Pow(0.96 * 1.05, 1 / riskAversion);
        double first = cake / Enumerable.Range(0, 8).Sum(age => Math.Pow(growth / 1.05, age));
        double Utility(double spent) =>
            riskAversion == 1 ? Math.Log(spent) : (Math.Pow(spent, 1 - riskAversion) - 1) / (1 - riskAversion);
        double welfare = Enumerable
            .Range(0, 8)
            .Sum(age => Math.Pow(0.96, age) * Utility(first * Math.Pow(growth, age)));

        var rows = Effects
            .Of(model, [new("Richer") { Changes = [new("pay", ChangeKind.Scale, 1.1)] }])
            .Rows.ToDictionary(row => row.Outcome.Name);
        Assert.That(rows["spent"].Baseline, Is.EqualTo(cake).Within(1e-9));
        Assert.That(rows["welfare"].Baseline, Is.EqualTo(welfare).Within(1e-4));
        Assert.That(rows["consumption_equivalent"].Change, Is.EqualTo(0.1).Within(1e-4));
    }

    [Test]
    public void Welfare_is_not_compared_across_tastes()
    {
        var model = CustomFile.Load(Turnover("7", "patience", riskAversion: 2));
        var effects = Effects.Of(model, [new("Patience") { Changes = [new("patience", ChangeKind.Set, 0.9)] }]);
        var empty = effects.Rows.Where(row => row.Change is null).Select(row => row.Outcome.Name);
        Assert.That(empty, Is.EqualTo((string[])["welfare", "consumption_equivalent"]));
    }

    [TestCase("{ sum = 1, pool = 2 }", "takes no pool")]
    [TestCase("{ sum = 'before(working)' }", "cannot use before")]
    [TestCase("{ sum = 'period' }", "depends on period")]
    [TestCase("{ sum = 1, discount = 1 }", "below 1")]
    public void A_sum_that_has_no_meaning_is_refused(string moment, string complaint)
    {
        string text = $"{Turnover("'infinite'", "patience", riskAversion: 2)}\nodd = {moment}";
        Assert.That(() => CustomFile.Load(text).Moments(), Throws.Exception.Message.Contains(complaint));
    }
}
