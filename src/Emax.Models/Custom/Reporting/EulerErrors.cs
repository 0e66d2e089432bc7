namespace Emax.Models.Custom;

/// <summary>
/// How far simulated people's consumption is from what the Euler equation asks, given how they go on to behave (Judd
/// 1992). They are between the wealth points, where the solver has not made the equation hold.
/// </summary>
internal sealed class EulerErrors
{
    /// <summary>
    /// About this many are measured, and fewer where each would take over that many options to weigh.
    /// </summary>
    private const int UsualCount = 2000;
    private const double MostOptionsWeighed = 2e6;

    /// <summary>Savings this near a limit, as a share of the first cell, are at it.</summary>
    private const double AtLimit = 1e-6;

    private readonly List<double> errors = [];

    public EulerErrors(CustomModel model, Scenario scenario, RunOptions run)
    {
        var definition = model.Definition;
        int periods = Math.Min(
            Math.Max(2, definition.Horizon.PanelPeriods),
            definition.Horizon.Periods ?? int.MaxValue
        );
        double draws = definition.Shocks.Aggregate(1.0, (product, shock) => product * shock.Count);
        double cases = draws * definition.Choices.Sum(choice => choice.OptionCount(definition.States));
        double people = Math.Min(UsualCount, MostOptionsWeighed / cases) / periods;
        foreach (var type in model.TypesOf(scenario).Where(type => type.Share > 0))
        {
            using var policy = model.PolicyOf(type, periods, run);
            var random = new KeyedRandom(1).For(type.Label);
            KeyedRandom[] members =
            [
                .. Enumerable.Range(0, (int)Math.Ceiling(people * type.Share)).Select(k => random.For(k)),
            ];
            if (policy.Life.Tastes.Utility.RiskAversion > 0)
                Follow(new(policy, members, Cohort.LongRunOf(policy)), policy.Life, periods);
        }
        errors.Sort();
    }

    /// <summary>The periods of people who were at no limit.</summary>
    public int Count => errors.Count;

    public double? Mean => Count == 0 ? null : errors.Average();

    public double? Quantile(double share) => Count == 0 ? null : errors[(int)(share * (Count - 1))];

    private static bool IsFree(Stage stage, Prospect chosen)
    {
        var (state, next) = (stage.States[chosen.Lived], stage.Next);
        bool isInside =
            chosen.Savings > next.Lowest + AtLimit * next.Step
            && chosen.Savings < next[next.Count - 1] - AtLimit * next.Step;
        return isInside && state.consumption_weight > 0 && state.discount > 0;
    }

    private void Follow(Cohort cohort, Life life, int periods)
    {
        var utility = life.Tastes.Utility;
        var earlier = new (double Consumption, double Patience)?[cohort.States.Length];
        foreach (var (t, rules) in cohort.Periods(periods).Index())
        {
            var states = rules.Stage.States;
            double Marginal(Prospect later) =>
                states[later.Lived].consumption_weight is > 0 and var weight
                    ? weight * utility.Marginal(later.Consumption)
                    : 0;
            for (int person = 0; person < earlier.Length; person++)
            {
                if (earlier[person] is var (consumption, patience))
                {
                    double expected = cohort.Chooser.Expect(
                        rules,
                        cohort.States[person],
                        cohort.Wealth[person],
                        Marginal
                    );
                    errors.Add(Math.Abs(utility.ConsumptionAtMarginal(patience * expected) / consumption - 1));
                }

                var chosen = cohort.Live(person, rules, t + 1);
                var state = states[chosen.Lived];
                double own = state.discount * life.Tastes.GrossInterest / state.consumption_weight;
                earlier[person] = IsFree(rules.Stage, chosen) ? (chosen.Consumption, own) : null;
            }
        }
    }
}
