namespace Emax.Models.Custom;

/// <summary>One simulated person in one period.</summary>
internal readonly record struct LivedPeriod(long State, int Choice, double Wealth, double Consumption);

/// <summary>Simulated people of one type, who all live one period before any lives the next.</summary>
internal sealed class Cohort
{
    // The purposes of a person's draws, beside the periods from 1 on.
    public const int ForType = -1;
    private const int ForWealth = -2;
    private const int ForState = -3;

    private readonly Policy policy;
    private readonly KeyedRandom[] people;

    /// <param name="policy">The type's.</param>
    /// <param name="people">Each person's own draws.</param>
    /// <param name="longRun">The distribution that they start from, if it is not the first period's.</param>
    public Cohort(Policy policy, KeyedRandom[] people, double[]? longRun)
    {
        this.policy = policy;
        this.people = people;
        var life = policy.Life;
        Chooser = new(life);
        States = [.. people.Select(_ => life.Model.States.Start)];
        Wealth = Array.ConvertAll(people, own => life.Start?.Draw(own.Uniform(ForWealth)) ?? 0);
        if (longRun is not null)
            StartFrom(longRun);
    }

    public Chooser Chooser { get; }

    /// <summary>By person, with which they enter the next period.</summary>
    public long[] States { get; }

    /// <inheritdoc cref="States"/>
    public double[] Wealth { get; }

    /// <summary>Null unless the model is observed in the long run.</summary>
    public static double[]? LongRunOf(Policy policy)
    {
        if (!policy.Life.Model.Horizon.IsStationary)
            return null;
        using var pass = new ForwardPass(policy);
        pass.Settle();
        return pass.Entering.ToArray();
    }

    /// <summary>The rules of the periods that they are followed for.</summary>
    public IEnumerable<Rules> Periods(int count) =>
        policy.Life.Model.Horizon.IsStationary ? policy.InOrder(count + 1).Skip(1) : policy.InOrder(count);

    public Prospect Live(int person, Rules rules, int period)
    {
        var chosen = Chooser.Choose(rules, States[person], Wealth[person], people[person].For(period));
        States[person] = rules.Stage.Layer.Lived[chosen.Lived];
        Wealth[person] = chosen.Savings;
        return chosen;
    }

    private void StartFrom(double[] masses)
    {
        var (stage, stride) = (policy.Life.Stages[^1], policy.Life.Shape.Stride);
        var lottery = new Lottery(masses);
        foreach (var (person, own) in people.Index())
        {
            var (state, point) = Math.DivRem(lottery.Pick(own.Uniform(ForState)), stride);
            States[person] = stage.Layer.Entering[state];

            // At the first point with any mass, the cell may reach below a natural limit.
            bool isInner = point > 0 && masses[state * stride + point - 1] > 0;
            Wealth[person] =
                stage.Now[point] + (isInner ? (2 * own.Uniform(ForWealth) - 1) * stage.Now.HalfWidth(point) : 0);
        }
    }
}
