using BenchmarkDotNet.Attributes;
using Emax.Data;

namespace Emax.Benchmarks;

/// <summary>
/// A model with 100 periods and 101 wealth points, all observed: its solve with moments, and a whole <c>emax solve</c>
/// as a process, which prints its peak memory.
/// </summary>
public class CustomScaling
{
    private const int Periods = 100;
    private const int Skills = 100;

    private readonly string file = Path.GetTempFileName();

    [Params(100_000, 1_000_000)]
    public int StatePeriods { get; set; }

    [GlobalSetup]
    public void WriteModel() => File.WriteAllText(file, ModelWith(StatePeriods / (Periods * Skills * 2)));

    [GlobalCleanup]
    public void DeleteModel() => File.Delete(file);

    [Benchmark]
    public void Moments() => Work.MakeMoments(ModelFile.Load(file).Model, threads: 2, times: 1);

    [Benchmark]
    public void WholeCommand() => Command.Run("solve", file);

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
}
