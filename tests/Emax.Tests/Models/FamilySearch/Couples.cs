using System.Globalization;
using Emax.Models.FamilySearch;
using Emax.Native;

namespace Emax.Tests.FamilySearch;

/// <summary>The models, households and shorthands that the family-search tests share.</summary>
internal static class Couples
{
    public const string Example = "garcia-perez-rendon-2020";
    public const string Group = "hs_0-1";
    public const string Coarse = "solver.wage_points=25";
    public const string Continuous = "solver.method=continuous";

    public static FamilySettings Small { get; } = new() { WealthPoints = 21, WagePoints = 12 };

    /// <summary>Type 21 of the published high-school sample.</summary>
    public static Household Published { get; } =
        FamilyParameters.TypesOf(new(Load().Parameters, Group)).Single(type => type.Label == "21").Household;

    public static IEnumerable<string> Engines => Kernel.InstructionSets.Prepend("managed");

    public static FamilySearchModel Load(params string[] overrides) =>
        (FamilySearchModel)ModelFile.Load(Example, overrides).Model;

    public static string Setting(string path, double value) =>
        string.Create(CultureInfo.InvariantCulture, $"{path}={value:R}");

    public static MomentSet MomentsOf(Model model, string group = Group) =>
        model.Moments(model.Parameters, [group], new(), []);

    /// <summary>On small grids a second thread only waits, which is slow where tests share the cores.</summary>
    public static MomentSet MomentsOnOneThread(Model model, ParameterSet parameters = null) =>
        model.Moments(parameters ?? model.Parameters, model.Selected, new() { Threads = 1 }, []);

    /// <summary>Of a row of <c>fit.csv</c>.</summary>
    public static double MissInStandardErrors(Dictionary<string, string> fit)
    {
        double miss = Scratch.Number(fit["actual"]) - Scratch.Number(fit["predicted"]);
        return Math.Abs(miss) / Scratch.Number(fit["se"]);
    }

    public static Engine EngineNamed(string name) => new(name == "managed" ? null : Kernel.Load(name));

    public static CoupleSolver SolverFor(FamilySettings settings) => new(settings, Engine.For(Backend.Automatic));

    public static CoupleRules Solve(Household household, FamilySettings settings, int threads = 2) =>
        SolverFor(settings).Solve(household, threads);

    public static IEnumerable<(int Point, int His, int Hers)> States(FamilyProblem problem) =>
        from his in Enumerable.Range(0, problem.Jobs)
        from hers in Enumerable.Range(0, problem.Jobs)
        from point in Enumerable.Range(0, problem.Points)
        select (point, his, hers);

    public static Household WithoutLeisure(this Household household) =>
        household with
        {
            Husband = household.Husband with { Leisure = 0 },
            Wife = household.Wife with { Leisure = 0 },
            JointLeisure = 0,
        };

    /// <summary>The model of one group, which starts from couples like those of a SIPP sample.</summary>
    public static FamilySearchModel FromSipp(this FamilySearchModel model, string group, string sample)
    {
        var starts = new Dictionary<string, StartingCouple[]> { [group] = new SippCouples(sample).Draw() };
        return (FamilySearchModel)model.StartingFrom(starts).Selecting([group]);
    }
}
