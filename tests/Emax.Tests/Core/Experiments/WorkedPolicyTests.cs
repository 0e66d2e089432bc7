namespace Emax.Tests.Core.Experiments;

/// <summary>
/// Balanced reforms of the bundled models, solved again as plain experiments at the reported instrument.
/// </summary>
public class WorkedPolicyTests
{
    [TestCase("one-type", "*.transfers", 1.3, "solver.wage_points=21")]
    [TestCase("garcia-perez-rendon-2020", "*.transfers", 1.3, "solver.wage_points=9")]
    [TestCase("benefit-exhaustion", "*.benefit_level", 1.1, "solver.wealth_points=31")]
    public void A_balanced_reform_solved_again_at_its_tax_balances(
        string example,
        string benefit,
        double scale,
        string grid
    )
    {
        var model = ModelFile.Load(example, [grid]).Model;
        Change[] raise = [new(benefit, ChangeKind.Scale, scale)];
        Experiment reform = new("Reform") { Groups = [model.Groups[0]], Changes = raise };
        Effect[] Run(Experiment experiment) =>
            [.. Effects.Of(model, [experiment]).Rows.Where(row => row.Outcome.Type == OutcomeKey.AllTypes)];

        var balanced = Run(reform with { Balance = new("*.tax_rate", "surplus") });
        var tax = balanced.Single(row => row.Outcome.Name.EndsWith(".tax_rate", StringComparison.Ordinal));
        double revenue = balanced.Single(row => row.Outcome.Name == "surplus_financing").Change.Value;
        Assert.That(revenue, Is.Positive);

        var byHand = Run(reform with { Changes = [.. raise, new(tax.Outcome.Name, ChangeKind.Set, tax.Value.Value)] });
        Assert.That(byHand.Single(row => row.Outcome.Name == "surplus").Change, Is.Zero.Within(1e-6 * revenue));
    }

    [Test]
    public void The_grant_and_the_transfers_of_the_main_example_cost_the_same()
    {
        var file = ModelFile.Load("nlsy79-men");
        var rows = Effects.Of(file.Model, file.Experiments).Rows;
        foreach (
            var reform in rows.Where(row => row.Outcome == new OutcomeKey("surplus", 0)).GroupBy(row => row.Experiment)
        )
        {
            var byGroup = reform.ToDictionary(row => row.Group, row => row.Change);
            Assert.That(0.14 * byGroup["black"] + 0.86 * byGroup["white"], Is.EqualTo(-2000).Within(2e-3));
        }
        Assert.That(
            rows.Count(row => row.Group == "white less black" && row.Outcome == new OutcomeKey("wealth", 40)),
            Is.EqualTo(2)
        );
    }
}
