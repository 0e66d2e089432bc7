using Emax.Models.Education;
using static Emax.Tests.Education.Cells;

namespace Emax.Tests;

/// <summary>The education model is compared with data at the ages at which the data sees each variable.</summary>
public class LifeTimingTests
{
    private static readonly EducationModel Model = (EducationModel)Load("working", Small).Selecting([White]);

    /// <summary>The very lives behind the model's own moments, so that the two must agree to rounding.</summary>
    private static readonly Lazy<LifeYear[][]> OwnLives = new(() =>
    {
        using var cell = Model.SolveCell(new(Model.Parameters, White), 1);
        var (lives, random) = (new Lives(cell), new KeyedRandom((ulong)Model.Settings.Seed));
        return
        [
            .. Enumerable
                .Range(0, 2 * Model.Settings.People)
                .Select(i => lives.Follow(i % 2, random.For(i % 2).For(i / 2))),
        ];
    });

    [Test]
    public void Each_moment_pools_the_ages_at_which_its_answers_are_given([Values(1, 2, 3)] int seed)
    {
        var data = DataOf(
            (_, year) =>
            {
                var random = new KeyedRandom((ulong)seed).For(year.Age);
                bool Asked(int question) => random.Uniform(question) < 0.7;
                return !Asked(0)
                    ? null
                    : year with
                    {
                        Level = Asked(1) ? year.Level : -1,
                        Marital = Asked(2) ? year.Marital : (LifeYear.Standing)(-1),
                        Hours = Asked(3) ? year.Hours : -1,
                        Wage = Asked(4) ? year.Wage : double.NaN,
                        Children = Asked(5) ? year.Children : -1,
                        Health = Asked(6) ? year.Health : -1,
                        Welfare = Asked(7) ? year.Welfare : -1,
                        SpouseLevel = Asked(8) ? year.SpouseLevel : -1,
                        Weight = 1 + random.Uniform(9),
                    };
            }
        );
        using var observed = Model.ComparedWith(data).Solve(new(Model.Parameters, White), new());
        using var population = Model.Solve(new(Model.Parameters, White), new());
        Assert.That(Compare.Largest(observed.Moments, data.Moments), Is.LessThan(1e-10));
        Assert.That(Compare.Largest(population.Moments, data.Moments), Is.GreaterThan(0.05));
        Assert.That(observed.Outcomes(false), Is.EqualTo(population.Outcomes(false)));
    }

    [Test]
    public void A_complete_panel_leaves_the_moments_as_they_are_and_another_seed_moves_them()
    {
        var covering = (EducationModel)Model.ComparedWith(DataOf((_, year) => year));
        Assert.That(covering.MomentsOf(), Is.EqualTo(Model.MomentsOf()));
        Assert.That(((EducationModel)covering.Reseeded(7)).MomentsOf(), Is.Not.EqualTo(Model.MomentsOf()));
    }

    [Test]
    public void A_sample_is_observed_like_the_data([Values] bool crossSection)
    {
        var data = DataOf(
            (person, year) => (crossSection ? year.Age == 22 + person / 2 % 10 : year.Age % 2 == 0) ? year : null
        );
        var sample = Model.ComparedWith(data).Sample(new(Model.Parameters, White), 3000, 4).Moments;
        var key = new MomentKey(White, "marital", 22, "married");
        var (drawn, real) = (sample.Find(key), data.Moments.Find(key));
        Assert.That(sample.Select(row => row.Key), Is.SubsetOf(data.Moments.Select(row => row.Key)));
        Assert.That(
            new[] { drawn.N.Value, drawn.People.Value },
            Is.EqualTo(new[] { real.N.Value, real.People.Value }).Within(10).Percent
        );
    }

    private static Targets DataOf(Func<int, LifeYear, LifeYear?> see)
    {
        var seen = OwnLives.Value.Select(
            (life, person) => life.Select(year => see(person, year)).OfType<LifeYear>().ToArray()
        );
        return EducationMoments.ToTargets([(White, Model.Settings.LastAgeOf(1970), [.. seen])], new());
    }
}
