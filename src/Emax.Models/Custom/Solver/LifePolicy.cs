using Emax.Native;

namespace Emax.Models.Custom;

/// <summary>
/// Backward induction over a life that ends. Where the wanted rules would take too much memory, the life is cut into
/// stretches, of which one is held at a time. The others are solved again from the values kept at their ends.
/// </summary>
internal sealed class LifePolicy : Policy
{
    /// <summary>Of values, and as many of savings: 1.25 GB together.</summary>
    public const int MostEntriesKept = 78_000_000;

    private readonly Predicate<int> isWanted;
    private readonly List<Stretch> stretches = [new()];
    private readonly Memory<double> values;
    private readonly Memory<double> savings;

    /// <summary>For the rules that are not kept.</summary>
    private readonly (Memory<double> Values, Memory<double> Savings) passing;
    private readonly Memory<double> slopes;
    private readonly Curves expected;
    private Stretch? held;

    /// <param name="solver">Has the life.</param>
    /// <param name="isWanted">Picks the periods whose rules are wanted.</param>
    /// <param name="mostEntries">Of the values that are held at once.</param>
    public LifePolicy(PeriodSolver solver, Predicate<int> isWanted, int mostEntries)
        : base(solver)
    {
        this.isWanted = isWanted;
        CutIntoStretches(mostEntries);

        // Large tables are all of one length, so that the next policy can have them again.
        int longest = stretches.Max(stretch => stretch.Length);
        int length = longest > MostEntriesKept / 2 ? Math.Max(longest, MostEntriesKept) : longest;
        values = Tables.Borrow(length);
        savings = Tables.Borrow(length);
        passing = (Tables.Borrow(solver.TableLength), Tables.Borrow(solver.TableLength));
        slopes = Tables.Borrow(solver.TableLength);
        expected = Tables.BorrowCurves(solver.TableLength);

        solver.SetBequests(expected);
        foreach (var stretch in Enumerable.Reverse(stretches))
        {
            if (stretches.Count > 1)
                stretch.AtEnd = Copy(expected, Tables.BorrowCurves(solver.TableLength));
            Solve(stretch, keeps: stretch == stretches[0]);
        }
    }

    public override IEnumerable<Rules> InOrder(int periods)
    {
        foreach (var stretch in stretches.TakeWhile(stretch => stretch.Stages[0].Period <= periods))
        {
            if (stretch != held)
            {
                Copy(stretch.AtEnd, expected);
                Solve(stretch, keeps: true);
            }
            foreach (var rules in RulesOf(stretch, keeps: true))
            {
                if (rules.Stage.Period <= periods && isWanted(rules.Stage.Period))
                    yield return rules;
            }
        }
    }

    private int KeptLength(Stage stage) => isWanted(stage.Period) ? Life.Shape.LengthFor(stage.States.Length) : 0;

    private void CutIntoStretches(int mostEntries)
    {
        foreach (var stage in Life.Stages)
        {
            int length = KeptLength(stage);
            if (Math.Min(stretches[^1].Length, length) > 0 && (long)stretches[^1].Length + length > mostEntries)
                stretches.Add(new());
            stretches[^1].Stages.Add(stage);
            stretches[^1].Length += length;
        }
    }

    private IEnumerable<Rules> RulesOf(Stretch stretch, bool keeps)
    {
        int start = 0;
        foreach (var stage in stretch.Stages)
        {
            int length = keeps ? KeptLength(stage) : 0;
            yield return length > 0
                ? new(stage, values.Slice(start, length), savings.Slice(start, length))
                : new(stage, passing.Values, passing.Savings);
            start += length;
        }
    }

    private void Solve(Stretch stretch, bool keeps)
    {
        foreach (var rules in RulesOf(stretch, keeps).Reverse())
        {
            if (rules.Stage.Period == 1)
                SolveFirstPeriod(rules, expected, slopes);
            else
                Solver.StepBack(rules, expected, slopes);
        }
        held = keeps ? stretch : held;
    }

    private sealed class Stretch
    {
        public List<Stage> Stages { get; } = [];

        /// <summary>Of the values that it keeps.</summary>
        public int Length { get; set; }

        /// <summary>The expected values of entering the period after it.</summary>
        public Curves AtEnd { get; set; }
    }
}
