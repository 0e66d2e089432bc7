using Emax.Models.Education;
using static Emax.Tests.Education.Cells;

namespace Emax.Tests.Education;

/// <summary>The education model is compared with data at the ages at which the data sees each variable.</summary>
public class LifeTimingTests
{
    private static readonly EducationModel Model = (EducationModel)Load("working", Small).Selecting([White]);

    /// <summary>The very lives behind the model's own moments, so that the two must agree to rounding.</summary>
    private static readonly Lazy<LifeYear[][]> OwnLives = new(SimulateOwnLives);

    private static readonly Answers[] Questions =
    [
        Answers.Level,
        Answers.Marital,
        Answers.Hours,
        Answers.Wage,
        Answers.Children,
        Answers.Health,
        Answers.Welfare,
        Answers.SpouseLevel,
    ];

    [Test]
    public void Each_moment_pools_the_ages_at_which_its_answers_are_given([Values(1, 2, 3)] int seed)
    {
        var data = DataOf((_, year) => InPatchySurvey(year, seed));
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
        bool IsSeen(int person, int age) => crossSection ? age == 22 + person / 2 % 10 : age % 2 == 0;
        var data = DataOf((person, year) => IsSeen(person, year.Age) ? year : null);
        var sample = Model.ComparedWith(data).Sample(new(Model.Parameters, White), 3000, 4).Moments;
        var key = new MomentKey(White, "marital", 22, "married");
        var drawn = sample.Find(key);
        var real = data.Moments.Find(key);
        Assert.That(sample.Select(row => row.Key), Is.SubsetOf(data.Moments.Select(row => row.Key)));
        Assert.That(
            new[] { drawn.N.Value, drawn.People.Value },
            Is.EqualTo(new[] { real.N.Value, real.People.Value }).Within(10).Percent
        );
    }

    private static LifeYear[][] SimulateOwnLives()
    {
        using var cell = Model.SolveCell(new(Model.Parameters, White), threads: 1);
        var simulator = cell.Simulator();
        var random = new KeyedRandom((ulong)Model.Settings.Seed);
        return [.. Enumerable.Range(0, 2 * Model.Settings.People).Select(person => simulator.Follow(person, random))];
    }

    /// <summary>
    /// A survey that skips some ages, asks only some questions at the others, and weights each age differently.
    /// </summary>
    private static LifeYear? InPatchySurvey(LifeYear year, int seed)
    {
        const double ChanceOfAsking = 0.7;
        var random = new KeyedRandom((ulong)seed).For(year.Age);
        if (random.Uniform(0) >= ChanceOfAsking)
            return null;

        var asked = Answers.None;
        foreach (var (position, question) in Questions.Index())
        {
            if (random.Uniform(1 + position) < ChanceOfAsking)
                asked |= question;
        }
        return year.WithOnly(asked) with { Weight = 1 + random.Uniform(1 + Questions.Length) };
    }

    private static Targets DataOf(Func<int, LifeYear, LifeYear?> see)
    {
        var seen = OwnLives.Value.Select(
            (life, person) => life.Select(year => see(person, year)).OfType<LifeYear>().ToArray()
        );
        return EducationMoments.ToTargets([new(White, Model.Settings.LastAgeOf(1970), [.. seen])], new());
    }
}
