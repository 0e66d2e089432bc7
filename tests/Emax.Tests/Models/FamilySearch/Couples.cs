using Emax.Models.FamilySearch;

namespace Emax.Tests.FamilySearch;

internal static class Couples
{
    public const string Example = "garcia-perez-rendon-2020",
        Group = "hs_0-1",
        Coarse = "solver.wage_points=25";

    public static FamilySettings Small { get; } = new() { WealthPoints = 21, WagePoints = 12 };

    /// <summary>Type 21 of the published high-school sample.</summary>
    public static Household Published { get; } =
        FamilyParameters.TypesOf(new(Load().Parameters, Group)).Single(type => type.Label == "21").Household;

    public static FamilySearchModel Load(params string[] overrides) =>
        (FamilySearchModel)ModelFile.Load(Example, overrides).Model;

    public static IEnumerable<string> Engines => Emax.Native.Kernel.InstructionSets.Prepend("managed");

    public static Engine EngineNamed(string name) => new(name == "managed" ? null : Emax.Native.Kernel.Load(name));

    public static CoupleRules Solve(Household household, FamilySettings settings, int threads = 2) =>
        new CoupleSolver(settings, Engine.For(Backend.Automatic)).Solve(household, threads);

    public static IEnumerable<(int Point, int His, int Hers)> States(Emax.Native.FamilyProblem problem) =>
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

    /// <summary>108,200 couples for each SIPP sample, drawn from its joint wage segments and its wealth brackets.</summary>
    public static FamilySearchModel FromSipp(this FamilySearchModel model, string group, string sample)
    {
        string[][] Rows(string file) =>
            [
                .. File.ReadLines(Needs.PublicData($"sipp-couples-moments/{file}"))
                    .Select(line => line.Split(','))
                    .Where(row => row[0] == sample),
            ];
        var (cells, brackets, random) = (Rows("sipp-wage-cells.csv"), Rows("sipp-wealth-brackets.csv"), new Random(11));
        string[] Pick(string[][] rows) =>
            rows[
                CoupleSimulator.Pick(
                    CoupleSimulator.Cumulative(rows.Select(row => Scratch.Number(row[3]))),
                    random.NextDouble()
                )
            ];
        double Between(string range, double power) =>
            range.Split('-').Select(edge => Math.Pow(Scratch.Number(edge), power)).ToArray() is [var low, var high]
                ? Math.Pow(double.Lerp(low, high, random.NextDouble()), 1 / power)
                : throw new FormatException(range);
        double Wage(string segment) =>
            segment == "nonemployed"
                ? 0
                : Between(
                    segment,
                    segment == "300-1000" ? 1
                        : segment == "3500-10000" ? -3
                        : -1
                );
        var couples = Enumerable
            .Range(0, 108_200)
            .Select(_ =>
            {
                string[] cell = Pick(cells);
                var (his, hers) = (Wage(cell[1]), Wage(cell[2]));
                string bracket = Pick([
                    .. brackets.Where(row =>
                        row[1] == CoupleMoments.Statuses[CoupleMoments.StatusOf(his > 0, hers > 0)]
                    ),
                ])[2];
                return new StartingCouple(
                    bracket == "over_90000"
                        ? 90_000 - 100_000 * Math.Log(1 - random.NextDouble())
                        : Between(bracket.Replace("to_", "0-", StringComparison.Ordinal), 1),
                    his,
                    hers,
                    32,
                    1
                );
            });
        return (FamilySearchModel)
            model.StartingFrom(new Dictionary<string, StartingCouple[]> { [group] = [.. couples] }).Selecting([group]);
    }
}
