using Emax.Models.Education;
using static Emax.Tests.Education.Cells;

namespace Emax.Tests.Education;

/// <summary>What must hold of any simulated life.</summary>
public class LifeSimulatorTests
{
    [Test]
    public void No_simulated_life_breaks_a_rule()
    {
        // Welfare and children are made attractive, so that their limits bind.
        var model = Load(
            "working",
            "solver.knots=2",
            "preferences.welfare_utility_post1996=50",
            "preferences.preg_unmarried=100",
            "preferences.preg_age=0"
        );
        using var cell = model.SolveCell(new(model.Parameters, White), threads: 2, lastAge: 65);
        var simulator = cell.Simulator();
        SampledPerson Person(int number) => new(States.Sexes[number % 2], new KeyedRandom(7).For(number));
        var lives = simulator.Follow([.. Enumerable.Range(0, 3000).Select(Person)]);
        var years = lives.SelectMany(life => life).ToList();
        var married = years.Where(year => year.IsMarried).ToList();

        Assert.That(lives[^1], Is.EqualTo(simulator.Follow(Person(2999).Sex, Person(2999).Draws)));
        Assert.That(married.Count(year => year.InSchool || year.OnWelfare == true || !(year.Slack >= 0)), Is.Zero);
        Assert.That(married, Has.Count.GreaterThan(1000));
        Assert.That(years.Where(year => year.Pregnant).Max(year => year.Age), Is.EqualTo(40));
        Assert.That(years.Where(year => year.InSchool).Max(year => year.Age), Is.EqualTo(30));
        // The cohort of 1970 is 26 when welfare is reformed.
        Assert.That(lives.Max(life => life.Count(year => year is { OnWelfare: true, Age: >= 26 })), Is.EqualTo(5));
        Assert.That(years.Max(year => year.Children), Is.EqualTo(3));
        Assert.That(years.Where(year => year.Age == 60).Max(year => year.Children), Is.Zero);
    }

    [Test]
    public void Nobody_marries_without_meeting()
    {
        var model = Load("working", [.. Small, "*.meet_const=-99", "*.meet_under18=-99", "*.meet_in_school=-99"]);
        var everMarried = model.MomentsOf().Where(moment => moment.Key.Variable == "marital");
        Assert.That(everMarried.Select(moment => moment.Value).ToList(), Is.Not.Empty.And.All.Zero);
    }
}
