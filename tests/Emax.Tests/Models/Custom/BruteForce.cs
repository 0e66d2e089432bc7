using MathNet.Numerics.Distributions;

namespace Emax.Tests.Models.Custom;

/// <summary>
/// The model's page, taken literally: every state, every draw and every option, with savings on a fine even grid. It
/// shares no code with Emax.
/// </summary>
internal sealed class BruteForce
{
    /// <summary>Stands for no end, at the random models' discount factors.</summary>
    private readonly int periods;
    private readonly RandomModel model;
    private readonly double[][] states;
    private readonly double[] wealth;
    private readonly Dictionary<MomentKey, List<(double Value, double Mass)>> seen = [];

    private BruteForce(RandomModel model)
    {
        this.model = model;
        periods = model.Periods ?? (model.HasWealth ? 60 : 220);
        states =
        [
            .. from pay in model.States["pay"]
            from skill in model.States["skill"]
            from mood in model.States["mood"]
            select new[] { pay, skill, mood },
        ];

        // Zero is on the grid, and so is the debt limit.
        double step = model.DebtLimit > 0 ? model.DebtLimit / Math.Ceiling(model.DebtLimit / 0.01) : 0.01;
        int count = (int)((RandomModel.WealthMax + model.DebtLimit) / step) + 1;
        wealth = model.HasWealth ? [.. Enumerable.Range(0, count).Select(i => i * step - model.DebtLimit)] : [0];
    }

    public static Dictionary<MomentKey, double> Moments(RandomModel model)
    {
        var force = new BruteForce(model);
        foreach (var (share, taste) in model.Types)
            force.Follow(taste, share);
        var occupied = force.seen.Where(entry => entry.Value.Sum(each => each.Mass) > 1e-7);
        return occupied.ToDictionary(
            entry => entry.Key,
            entry => Statistic(model.Moments[entry.Key.Variable], entry.Value)
        );
    }

    private static double Statistic(RandomMoment moment, List<(double Value, double Mass)> seen)
    {
        double total = seen.Sum(each => each.Mass);
        double mean = seen.Sum(each => each.Mass * each.Value) / total;
        if (moment.Statistic != "quantile")
            return moment.Statistic == "mean"
                ? mean
                : Math.Sqrt(seen.Sum(each => each.Mass * Math.Pow(each.Value - mean, 2)) / total);
        double below = 0;
        return seen.OrderBy(each => each.Value)
            .First(each => (below += each.Mass) >= RandomModel.Quantile * total)
            .Value;
    }

    private double Felicity(double consumption)
    {
        double power = 1 - model.RiskAversion;
        if (consumption <= 0)
            return double.NegativeInfinity;
        return power == 0
            ? Math.Log(consumption / model.MoneyUnit)
            : (Math.Pow(consumption / model.MoneyUnit, power) - 1) / power;
    }

    private Dictionary<string, double> Values(int state, int period, double taste) =>
        new()
        {
            ["pay"] = states[state][0],
            ["skill"] = states[state][1],
            ["mood"] = states[state][2],
            ["period"] = period,
            ["slope"] = 0.7,
            ["taste"] = taste,
        };

    private List<(double Chance, (int State, double Utility)[] Options)> Menus(int state, int period, double taste)
    {
        var values = Values(state, period, taste);
        double Cdf(int edge) => Normal.CDF(model.LogMean.At(values), 0.4, Math.Log(3) * edge / model.Cells);
        var menus = new List<(double, (int, double)[])>();
        foreach (
            var (luck, cell, noise) in from luck in new[] { 0, 1 }
            from cell in Enumerable.Range(0, model.Cells)
            from noise in new[] { 0, 1, 2 }
            select (luck, cell, noise)
        )
        {
            double chance =
                (luck == 1 ? model.Luck.At(values) : 1 - model.Luck.At(values)) * model.NoiseChances[noise].At(values);
            chance *= (Cdf(cell + 1) - Cdf(cell)) / (Cdf(model.Cells) - Cdf(0));
            (values["luck"], values["offered"], values["noise"]) = (
                luck,
                model.States["pay"][cell + 1],
                model.NoiseValues[noise]
            );
            var options =
                from choice in model.Choices
                where choice.When.At(values) != 0
                from mood in choice.ChoosesMood ? model.States["mood"] : [values["mood"]]
                let pay = choice.Set.GetValueOrDefault("pay", Term.Name("pay")).At(values)
                let skill = choice.Set.GetValueOrDefault("skill", Term.Name("skill")).At(values)
                select (
                    Array.FindIndex(states, own => own[0] == pay && own[1] == skill && own[2] == mood),
                    choice.Utility.At(values)
                );
            if (chance > 0)
                menus.Add((chance, [.. options]));
        }
        return menus;
    }

    /// <summary>The value of a menu; the chances of its options are left in <paramref name="chances"/>.</summary>
    private double Choose((int State, double Utility)[] options, double[][] lived, int point, Span<double> chances)
    {
        double best = double.NegativeInfinity;
        for (int k = 0; k < options.Length; k++)
        {
            chances[k] = lived[options[k].State][point] + options[k].Utility;
            best = Math.Max(best, chances[k]);
        }

        double sum = 0;
        for (int k = 0; k < options.Length; k++)
        {
            bool isFirstBest = sum == 0 && chances[k] >= best - 1e-11;
            chances[k] =
                model.TasteShock > 0 ? Math.Exp((chances[k] - best) / model.TasteShock) : Convert.ToDouble(isFirstBest);
            sum += chances[k];
        }
        for (int k = 0; k < options.Length; k++)
            chances[k] /= sum;
        return best + model.TasteShock * Math.Log(sum);
    }

    /// <summary>Savings never fall with wealth, so each point's search is bounded by two that are done.</summary>
    private (double[] Values, int[] Savings) Save(Dictionary<string, double> values, double[] next, int lowest)
    {
        var (income, utility, weight, discount) = (
            model.Income.At(values),
            model.Utility.At(values),
            model.Weight.At(values),
            model.Discount.At(values)
        );
        var (best, savings) = (new double[wealth.Length], new int[wealth.Length]);
        void Search(int from, int to, int least, int most)
        {
            if (from > to)
                return;
            int i = (from + to) / 2;
            (best[i], savings[i]) = (double.NegativeInfinity, least);
            for (int j = least; j <= most; j++)
            {
                double value =
                    weight * Felicity(wealth[i] + income - wealth[j] / (1 + model.Interest))
                    + utility
                    + discount * next[j];
                if (value > best[i])
                    (best[i], savings[i]) = (value, j);
            }
            Search(from, i - 1, least, savings[i]);
            Search(i + 1, to, savings[i], most);
        }
        Search(0, wealth.Length - 1, lowest, wealth.Length - 1);
        return (best, savings);
    }

    private List<Period> Solve(double taste)
    {
        double[] bequests = Array.ConvertAll(wealth, own =>
            model.HasWealth && model.Bequest > 0 ? model.Bequest * Felicity(own + 0.5) : 0
        );
        double[][] expected = [.. states.Select(_ => bequests)];
        var solved = new List<Period>();
        var chances = new double[8];
        for (int period = periods; period >= 1; period--)
        {
            int lowest = period == periods ? Array.FindIndex(wealth, own => own > -1e-9) : 0;
            var saved = states.Select((_, s) => Save(Values(s, period, taste), expected[s], lowest)).ToList();
            var menus =
                model.Periods is null && solved.Count > 0
                    ? solved[0].Menus
                    : [.. states.Select((_, s) => Menus(s, period, taste))];
            double[][] lived = [.. saved.Select(each => each.Values)];
            expected =
            [
                .. menus.Select(own =>
                    wealth
                        .Select((_, i) => own.Sum(menu => menu.Chance * Choose(menu.Options, lived, i, chances)))
                        .ToArray()
                ),
            ];
            solved.Insert(0, new(menus, lived, [.. saved.Select(each => each.Savings)]));
        }
        return solved;
    }

    private double[] StartingMasses()
    {
        if (!model.HasWealth)
            return [1];
        double step = wealth[1] - wealth[0];
        double Cdf(double point) =>
            LogNormal.CDF(0.8, 0.7, Math.Clamp(point * step, 0, RandomModel.WealthMax + model.DebtLimit));
        return [.. wealth.Select((_, i) => (Cdf(i + 0.5) - Cdf(i - 0.5)) / Cdf(wealth.Length - 0.5))];
    }

    private void Follow(double taste, double share)
    {
        var solved = Solve(taste);
        double[][] masses = [.. states.Select((_, s) => s == 0 ? StartingMasses() : new double[wealth.Length])];
        if (model.Observed is { } observed)
        {
            for (int period = 1; period <= observed; period++)
                masses = Advance(solved[model.Periods is null ? 0 : period - 1], masses, period, taste, share);
            return;
        }

        // Half of the people sit each period out, so that a cycle settles too.
        for (double change = 1; change > (model.HasWealth ? 1e-6 : 1e-13); )
        {
            double[][] moved = Advance(solved[0], masses, 0, taste, share: 0);
            change = masses.Zip(moved, (old, own) => old.Zip(own, (a, b) => Math.Abs(a - b)).Sum()).Sum();
            masses = [.. masses.Zip(moved, (old, own) => old.Zip(own, (a, b) => (a + b) / 2).ToArray())];
        }

        // What is still on its way out of a state would show in a standard deviation, as its root.
        masses = [.. masses.Select(row => Array.ConvertAll(row, mass => mass < 1e-11 ? 0 : mass))];
        Advance(solved[0], masses, 0, taste, share);
    }

    private double[][] Advance(Period rules, double[][] masses, int period, double taste, double share)
    {
        double[][] next = [.. states.Select(_ => new double[wealth.Length])];
        var chances = new double[8];
        for (int from = 0; from < states.Length; from++)
        {
            double[][] lived = [.. states.Select(_ => new double[wealth.Length])];
            for (int i = 0; i < wealth.Length; i++)
            {
                foreach (var (chance, options) in masses[from][i] > 0 ? rules.Menus[from] : [])
                {
                    Choose(options, rules.Values, i, chances);
                    for (int k = 0; k < options.Length; k++)
                        lived[options[k].State][i] += masses[from][i] * chance * chances[k];
                }
            }
            for (int to = 0; to < states.Length; to++)
            {
                for (int i = 0; i < wealth.Length; i++)
                    next[to][rules.Savings[to][i]] += lived[to][i];
                if (share > 0)
                    Record(Values(to, period, taste), from, lived[to], rules.Savings[to], share);
            }
        }
        return next;
    }

    private void Record(Dictionary<string, double> values, int from, double[] masses, int[] savings, double share)
    {
        int period = (int)values["period"];
        (values["before(pay)"], values["before(skill)"], values["income"]) = (
            states[from][0],
            states[from][1],
            model.Income.At(values)
        );
        foreach (var (i, mass) in masses.Index().Where(entry => entry.Item > 0))
        {
            (values["wealth"], values["consumption"]) = (
                wealth[i],
                wealth[i] + values["income"] - wealth[savings[i]] / (1 + model.Interest)
            );
            foreach (var (name, moment) in model.Moments)
            {
                if ((moment.LooksBack && period == 1) || moment.Among.At(values) == 0)
                    continue;
                int pooled = period == 0 || moment.Pool is null ? 0 : (period - 1) / moment.Pool.Value + 1;
                var key = new MomentKey(
                    "all",
                    name,
                    pooled,
                    moment.By is null ? "all" : Text.Exact(moment.By.At(values))
                );
                seen.TryAdd(key, []);
                seen[key].Add((moment.Value.At(values), share * mass));
            }
        }
    }

    private sealed record Period(
        List<(double Chance, (int State, double Utility)[] Options)>[] Menus,
        double[][] Values,
        int[][] Savings
    );
}
