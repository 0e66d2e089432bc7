using CsCheck;
using Emax.Models.JobSearch;
using Emax.Native;

namespace Emax.Tests;

/// <summary>Job-search models for tests.</summary>
internal static class Workers
{
    /// <summary>A short life on small grids, for tests that solve many models.</summary>
    public static readonly JobSearchSettings Small = new() { WorkingQuarters = 24, Years = 2, WealthPoints = 61, WagePoints = 13, PeriodLengths = [1, 4], PeriodStarts = [1, 13] };

    private static readonly Dictionary<string, double> Usual = new()
    {
        ["labor.1.offer_rate_unemployed"] = 0.6,
        ["labor.1.offer_rate_employed"] = 0.3,
        ["labor.1.layoff_rate"] = 0.1,
        ["labor.1.log_wage_mean"] = 7.6,
        ["labor.1.log_wage_sd"] = 0.5,
        ["labor.1.offer_trend_unemployed"] = 0.01,
        ["labor.1.offer_trend_employed"] = 0.002,
        ["labor.1.layoff_trend"] = -0.02,
        ["labor.1.wage_growth"] = 0.008,
        ["labor.1.wage_growth_squared"] = -4e-5,
        ["wealth.1.borrowing_share"] = 0.04,
        ["wealth.1.log_wealth_mean"] = 8.3,
        ["wealth.1.log_wealth_sd"] = 1,
        ["taste.1.transfers"] = 700,
        ["taste.1.risk_aversion"] = 1.2,
        ["taste.1.work_disutility"] = 0.03,
    };

    public static Gen<(string, double)[]> Random { get; } = Gen.Double.Unit.Array[12].Select(u => new[]
    {
        ("offer_rate_unemployed", u[0]), ("offer_rate_employed", u[1]), ("layoff_rate", 0.5 * u[2]), ("log_wage_mean", 6 + 3 * u[3]), ("log_wage_sd", 0.1 + u[4]),
        ("wage_growth", 0.06 * u[5] - 0.03), ("layoff_trend", 0.2 * u[6] - 0.1), ("borrowing_share", 0.15 * u[7]), ("transfers", 50 + 2500 * u[8]),
        ("risk_aversion", 0.05 * Math.Pow(200, u[9])), ("work_disutility", u[10] * Math.Pow(3000, 1 - 0.05 * Math.Pow(200, u[9]))), ("log_wealth_mean", 5 + 5 * u[11]),
    });

    /// <summary>One type in the group "all", with some parameters changed by their last name.</summary>
    public static JobSearchModel OneType(JobSearchSettings settings, params (string Name, double Value)[] changes) => OneType(settings, Engine.For(Backend.Native), changes);

    public static JobSearchModel OneType(JobSearchSettings settings, Engine engine, params (string Name, double Value)[] changes) => new(
        Usual.Select(pair => KeyValuePair.Create($"all.{pair.Key}", changes.Where(change => pair.Key.EndsWith($".{change.Name}", StringComparison.Ordinal))
            .Select(change => change.Value).DefaultIfEmpty(pair.Value).Last())), settings, engine);

    public static JobSearchModel Published(int year, params string[] overrides) => (JobSearchModel)ModelFile.Load($"rendon-{year}", overrides).Model;

    public static Targets Nlsy() => ModelFile.Load("rendon-2006").ReadData();

    public static SolvedType WholeLife(JobSearchModel model) => model.Solver.SolveWholeLife(model.TypesOf(new(model.Parameters, "all")), 1)[0];

    /// <summary>One for each instruction set. None is a failure, since a loop over none checks nothing.</summary>
    public static IEnumerable<Engine> Kernels
    {
        get
        {
            Assert.That(Kernel.InstructionSets, Is.Not.Empty, "The kernel was not built.");
            return Kernel.InstructionSets.Select(name => new Engine(Kernel.Load(name)));
        }
    }
}
