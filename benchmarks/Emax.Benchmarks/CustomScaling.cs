using BenchmarkDotNet.Attributes;

namespace Emax.Benchmarks;

/// <summary>
/// A whole <c>emax solve</c>, as a process, of a model with 100 periods and 101 wealth points, all observed. It prints
/// its peak memory.
/// </summary>
public class CustomScaling
{
    private const int Periods = 100;
    private const int Skills = 100;

    [Benchmark(Baseline = true)]
    public void HundredThousandStatePeriods() => Solve(100_000);

    [Benchmark]
    public void MillionStatePeriods() => Solve(1_000_000);

    private static string ModelWith(int places) =>
        $$"""
            model = "custom"
            settings.periods = {{Periods}}
            solver.wealth_max = 100
            wealth = { interest_rate = 0.02, start = { log_mean = 0, log_sd = 1 } }
            [states]
            place = { from = 1, to = {{places}}, start = 1 }
            skill = { from = 1, to = {{Skills}}, start = 1 }
            working = { values = [0, 1], start = 0 }
            [shocks]
            change = { values = [-1, 0, 1], chances = [0.2, 0.5, 0.3] }
            [[choices]]
            name = "settle"
            when = "period == 1"
            choose = ["place", "skill", "working"]
            [[choices]]
            name = "go on"
            when = "period > 1"
            set = { skill = "max(1, min({{Skills}}, skill + change))" }
            choose = ["working"]
            [economy]
            income = "0.4 + working * (1 + skill / {{Skills}} + place / {{places}})"
            utility = "-0.8 * working"
            risk_aversion = 2
            discount_factor = 0.96
            taste_shock = 0.3
            [moments]
            employment = { mean = "working" }
            mean_wealth = { mean = "wealth" }
            """;

    private static void Solve(int statePeriods)
    {
        string file = Path.GetTempFileName();
        File.WriteAllText(file, ModelWith(statePeriods / (Periods * Skills * 2)));
        Command.Run("solve", file);
        File.Delete(file);
    }
}
