using System.Runtime.InteropServices;
using Emax.Native;

namespace Emax.Models.Custom;

/// <summary>What an option leads to, at some wealth.</summary>
/// <param name="Choice">Its choice.</param>
/// <param name="Lived">The position of the state in which the period is lived.</param>
/// <param name="Value">With the choice's own utility.</param>
/// <param name="Savings">Next period's wealth.</param>
/// <param name="Consumption">This period's.</param>
internal readonly record struct Prospect(int Choice, int Lived, double Value, double Savings, double Consumption);

/// <summary>
/// Decides for one person at a time, at any wealth. It draws the shocks and reads the menus from the formulas, and
/// takes only values and savings from the solution.
/// </summary>
internal sealed class Chooser(Life life)
{
    private readonly ModelDefinition model = life.Model;
    private readonly Situation situation = new(life.Model, life.Type);
    private readonly List<Option> options = [];
    private readonly List<Prospect> prospects = [];
    private readonly List<double> odds = [];

    /// <summary>Each shock's draw has a purpose of its own, and the choice has the next.</summary>
    public Prospect Choose(Rules rules, long entering, double wealth, KeyedRandom random)
    {
        Enter(rules, entering);
        double[] chances = rules.Stage.Choices.Chances;
        for (int shock = 0; shock < model.Shocks.Length; shock++)
        {
            int first = rules.Stage.Layer.Chances.In(shock, entering).First;
            situation.SetDraw(
                shock,
                Lottery.Draw(chances.AsSpan(first, model.Shocks[shock].Count), random.Uniform(shock))
            );
        }
        Weigh(rules, entering, wealth);
        return prospects[Lottery.Draw(CollectionsMarshal.AsSpan(odds), random.Uniform(model.Shocks.Length))];
    }

    /// <summary>The mean of something over all shocks and choices.</summary>
    public double Expect(Rules rules, long entering, double wealth, Func<Prospect, double> outcome)
    {
        double From(int shock)
        {
            if (shock == model.Shocks.Length)
            {
                Weigh(rules, entering, wealth);
                return prospects.Select((prospect, k) => odds[k] > 0 ? odds[k] * outcome(prospect) : 0).Sum()
                    / odds.Sum();
            }

            var distribution = rules.Stage.Layer.Chances.In(shock, entering);
            double sum = 0;
            foreach (int draw in distribution.Draws)
            {
                situation.SetDraw(shock, draw);
                double chance = rules.Stage.Choices.Chances[distribution.First + draw];
                sum += chance > 0 ? chance * From(shock + 1) : 0;
            }
            return sum;
        }
        Enter(rules, entering);
        return From(0);
    }

    private void Enter(Rules rules, long entering)
    {
        situation.Period = rules.Stage.Period;
        situation.SetState(entering);
    }

    private void Weigh(Rules rules, long entering, double wealth)
    {
        options.Clear();
        prospects.Clear();
        odds.Clear();
        model.AddOptions(situation, entering, options);
        int best = 0;
        foreach (var option in options)
        {
            var prospect = ProspectOf(rules, option, wealth);
            prospects.Add(
                prospect with
                {
                    Value = prospect.Value + situation.UtilityOf(model.Choices[option.Choice].Utility),
                }
            );
            if (prospects[^1].Value - prospects[best].Value > Contest.TieWidth * Math.Abs(prospects[best].Value))
                best = prospects.Count - 1;
        }

        double tasteShock = life.Tastes.TasteShock;
        for (int k = 0; k < prospects.Count; k++)
        {
            double shortfall = Math.Max(0, prospects[best].Value - prospects[k].Value);
            odds.Add(tasteShock > 0 ? Math.Exp(-shortfall / tasteShock) : Operations.Truth(k == best));
        }
    }

    private Prospect ProspectOf(Rules rules, Option option, double wealth)
    {
        int lived = Array.BinarySearch(rules.Stage.Layer.Lived, option.State);
        var (state, grid) = (rules.Stage.States[lived], rules.Stage.Now);
        var values = life.Shape.Row(rules.Values, lived);
        if (model.Wealth is null)
            return new(option.Choice, lived, values[0], Savings: 0, state.income);

        var savings = life.Shape.Row(rules.Savings, lived);
        double ConsumptionAt(double own, double saved) => own + state.income - saved / life.Tastes.GrossInterest;
        var (point, weight) = grid.Locate(wealth);
        if (point >= state.first_point)
        {
            double saved = double.Lerp(savings[point], savings[point + 1], weight);
            double value = double.Lerp(values[point], values[point + 1], weight);
            return new(option.Choice, lived, value, saved, ConsumptionAt(wealth, saved));
        }

        // Between the natural limit and the first feasible point, consumption rises from nothing.
        int first = state.first_point;
        double least = rules.Stage.LeastWealth![lived];
        if (wealth <= least || first == grid.Count)
            return new(option.Choice, lived, ICustomSteps.Hopeless, state.least_savings, Consumption: 0);
        double atFirst = ConsumptionAt(grid[first], savings[first]);
        double consumption = atFirst * (wealth - least) / (grid[first] - least);
        double loss = life.Tastes.Utility.Of(atFirst) - life.Tastes.Utility.Of(consumption);
        double next = life.Tastes.GrossInterest * (wealth + state.income - consumption);
        double reduced = loss > 0 ? values[first] - state.consumption_weight * loss : values[first];
        return new(option.Choice, lived, Math.Max(reduced, ICustomSteps.Hopeless), next, consumption);
    }
}
