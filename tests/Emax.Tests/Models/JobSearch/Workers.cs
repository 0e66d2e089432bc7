using CsCheck;
using Emax.Models.JobSearch;
using Emax.Native;

namespace Emax.Tests;

/// <summary>Job-search models for tests.</summary>
internal static class Workers
{
    /// <summary>A short life on small grids, for tests that solve many models.</summary>
    public static readonly JobSearchSettings Small = new()
    {
        WorkingQuarters = 24,
        Years = 2,
        WealthPoints = 61,
        WagePoints = 13,
        PeriodLengths = [1, 4],
        PeriodStarts = [1, 13],
    };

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

    /// <summary>Changes to twelve parameters, each over a wide range.</summary>
    public static Gen<(string Name, double Value)[]> Random { get; } = Gen.Double.Unit.Array[12].Select(ChangesAt);

    /// <summary>One type in the group "all", with some parameters changed by their last name, or added by their path.</summary>
    public static JobSearchModel OneType(JobSearchSettings settings, params (string Name, double Value)[] changes) =>
        OneType(settings, Engine.For(Backend.Native), changes);

    public static JobSearchModel OneType(
        JobSearchSettings settings,
        Engine engine,
        params (string Name, double Value)[] changes
    )
    {
        var values = new Dictionary<string, double>(Usual);
        foreach (var (name, value) in changes)
        {
            bool IsNamed(string path) => path.EndsWith($".{name}", StringComparison.Ordinal);
            string path = name.Contains('.', StringComparison.Ordinal) ? name : Usual.Keys.Single(IsNamed);
            values[path] = value;
        }
        return new(values.Select(pair => KeyValuePair.Create($"all.{pair.Key}", pair.Value)), settings, engine);
    }

    public static double ValueOf(this (string Name, double Value)[] changes, string name) =>
        changes.Single(change => change.Name == name).Value;

    public static JobSearchModel Published(int year, params string[] overrides) =>
        (JobSearchModel)ModelFile.Load($"rendon-{year}", overrides).Model;

    public static Targets Nlsy() => ModelFile.Load("rendon-2006").ReadData();

    public static SolvedType WholeLife(JobSearchModel model) =>
        model.Solver.SolveWholeLife(model.TypesOf(new(model.Parameters, "all")), 1)[0];

    /// <summary>One for each instruction set. None is a failure, since a loop over none checks nothing.</summary>
    public static IEnumerable<Engine> Kernels
    {
        get
        {
            Assert.That(Kernel.InstructionSets, Is.Not.Empty, "The kernel was not built.");
            return Kernel.InstructionSets.Select(name => new Engine(Kernel.Load(name)));
        }
    }

    private static (string Name, double Value)[] ChangesAt(double[] uniform)
    {
        const double TypicalWage = 3000;
        double riskAversion = 0.05 * Math.Pow(200, uniform[9]);
        return
        [
            ("offer_rate_unemployed", uniform[0]),
            ("offer_rate_employed", uniform[1]),
            ("layoff_rate", 0.5 * uniform[2]),
            ("log_wage_mean", 6 + 3 * uniform[3]),
            ("log_wage_sd", 0.1 + uniform[4]),
            ("wage_growth", 0.06 * uniform[5] - 0.03),
            ("layoff_trend", 0.2 * uniform[6] - 0.1),
            ("borrowing_share", 0.15 * uniform[7]),
            ("transfers", 50 + 2500 * uniform[8]),
            ("risk_aversion", riskAversion),
            // In utils, so it must shrink with marginal utility to stay a fraction of a wage.
            ("work_disutility", uniform[10] * Math.Pow(TypicalWage, 1 - riskAversion)),
            ("log_wealth_mean", 5 + 5 * uniform[11]),
        ];
    }
}
