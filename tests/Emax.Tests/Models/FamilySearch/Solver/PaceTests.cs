using Emax.Models.FamilySearch;
using static Emax.Tests.FamilySearch.Couples;

namespace Emax.Tests.FamilySearch;

/// <summary>The long steps of value iteration.</summary>
public class PaceTests
{
    private static IEnumerable<string> AllEngines => Engines;

    [Test]
    public void Long_steps_are_cut_while_they_bring_no_progress()
    {
        var pace = new Pace(discount: 0.999, tolerance: 1e-6);
        double LongStepAfterSameResiduals()
        {
            pace.NoteResidual(1);
            pace.NoteResidual(0.99);
            return pace.NextStep(pass: 3);
        }

        double[] steps = [.. Enumerable.Range(0, 4).Select(_ => LongStepAfterSameResiduals())];

        Assert.That(steps, Is.EqualTo(new[] { 16, 4, 1, 1 }));
    }

    /// <summary>
    /// Without search on the job, every event leads into work or out of it, and long steps feed that swing.
    /// </summary>
    [Test]
    public void Couples_who_swing_in_and_out_of_work_converge([ValueSource(nameof(AllEngines))] string engine)
    {
        Searcher Swinging(Searcher spouse) =>
            spouse with
            {
                OfferRateNonemployed = 0.4,
                OfferRateEmployed = 0,
                LayoffRate = 0.2,
            };
        var household = Published with
        {
            Husband = Swinging(Published.Husband),
            Wife = Swinging(Published.Wife),
            HasWealth = false,
        };

        var rules = new CoupleSolver(Small, EngineNamed(engine)).Solve(household, threads: 1);

        Assert.That(rules.Rounds, Is.LessThan(100));
    }

    /// <summary>Ordinary steps would take more rounds than are allowed.</summary>
    [Test]
    public void A_very_patient_couple_converges_to_within_the_bound_of_its_tolerance()
    {
        var household = Published with { DiscountFactor = 0.99995 };
        double[] usual = Solve(household, Small, threads: 1).Values;
        double[] tight = Solve(household, Small with { Tolerance = 1e-9, MaxRounds = 3000 }, threads: 1).Values;

        Assert.That(usual, Is.EqualTo(tight).Within(Small.Tolerance / (1 - household.DiscountFactor)));
    }
}
