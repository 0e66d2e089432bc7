using Emax.Models.Matching;

namespace Emax.Tests.Matching;

public class FactorDecompositionTests
{
    private static readonly MatchingModel Model = MatchingExample.Model;

    [Test]
    public void A_group_has_no_gap_with_itself()
    {
        var itself = MatchingExample.Decompose("black_male_all", "black_male_all");
        foreach (string row in FactorDecomposition.Rows)
            Assert.That(OutcomeMeans.Headlines.Select(outcome => itself.Effect(row, outcome)), Is.All.Zero);
    }

    [Test]
    public void The_return_at_the_first_age_has_no_effect()
    {
        var changed = Model.Parameters.With("*.return_to_experience.25", 0.5);
        Assert.That(Compare.Largest(Model.Moments(changed), Model.Moments()), Is.Zero);
    }

    [Test]
    public void Shapley_values_leave_nothing_unexplained_and_a_factor_alone_has_the_papers_effect()
    {
        var shapley = Decomposition.Of(Model, "black_male_all", "white_male_all");
        var paper = MatchingExample.Decompose("black_male_all", "white_male_all");

        var unexplained = shapley.Gaps.Select(gap => gap.Size - gap.Contributions.Sum(part => part.Amount));
        Assert.That(unexplained, Is.Not.Empty.And.All.Zero.Within(1e-12));
        Assert.That(shapley["wage_by_experience", 10]["pi_en"].Alone, Is.EqualTo(paper.Effect("pi_en", "wage", 10)));
    }
}
