using Emax.Native;

namespace Emax.Models.Custom;

/// <summary>
/// Backward induction over a life that ends. Where the rules of all periods would take too much memory, the life is cut
/// into stretches, of which one is held at a time. The others are solved again from the values kept at their ends.
/// </summary>
internal sealed class LifePolicy : Policy
{
    /// <summary>Of values, and as many of savings: 1.25 GB together.</summary>
    public const int MostEntriesKept = 78_000_000;

    private readonly List<Stretch> stretches = [];
    private readonly Memory<double> values;
    private readonly Memory<double> savings;
    private readonly Memory<double> slopes;
    private readonly Curves expected;
    private Stretch? held;

    public LifePolicy(PeriodSolver solver, int periods, int mostEntries)
        : base(solver)
    {
        CutIntoStretches(Life.Stages[..periods], mostEntries);
        int length = Math.Max(solver.TableLength, stretches.Max(stretch => stretch.Length));
        values = Tables.Borrow(length);
        savings = Tables.Borrow(length);
        slopes = Tables.Borrow(solver.TableLength);
        expected = Tables.BorrowCurves(solver.TableLength);

        solver.SetBequests(expected);
        PassOver(Life.Stages[periods..]);
        foreach (var stretch in Enumerable.Reverse(stretches))
        {
            if (stretches.Count > 1)
                stretch.AtEnd = Copy(expected, Tables.BorrowCurves(solver.TableLength));
            if (stretch == stretches[0])
                Hold(stretch);
            else
                PassOver(stretch.Stages);
        }
        StartValues = [.. Life.Shape.Row(expected.Values, 0)];
    }

    public override IEnumerable<Rules> InOrder(int periods)
    {
        foreach (var stretch in stretches.TakeWhile(stretch => stretch.Stages[0].Period <= periods))
        {
            if (stretch != held)
            {
                Copy(stretch.AtEnd, expected);
                Hold(stretch);
            }
            foreach (var rules in RulesOf(stretch).TakeWhile(rules => rules.Stage.Period <= periods))
                yield return rules;
        }
    }

    private static Curves Copy(Curves from, Curves to)
    {
        from.Values.CopyTo(to.Values);
        from.Slopes.CopyTo(to.Slopes);
        return to;
    }

    private int LengthOf(Stage stage) => Life.Shape.LengthFor(stage.States.Length);

    private void CutIntoStretches(Stage[] stages, int mostEntries)
    {
        foreach (var stage in stages)
        {
            if (stretches.Count == 0 || (long)stretches[^1].Length + LengthOf(stage) > mostEntries)
                stretches.Add(new());
            stretches[^1].Stages.Add(stage);
            stretches[^1].Length += LengthOf(stage);
        }
    }

    private IEnumerable<Rules> RulesOf(Stretch stretch)
    {
        int start = 0;
        foreach (var stage in stretch.Stages)
        {
            yield return new(stage, values.Slice(start, LengthOf(stage)), savings.Slice(start, LengthOf(stage)));
            start += LengthOf(stage);
        }
    }

    private void Hold(Stretch stretch)
    {
        foreach (var rules in RulesOf(stretch).Reverse())
            Solver.StepBack(rules, expected, slopes);
        held = stretch;
    }

    /// <summary>Each period's rules overwrite the last one's.</summary>
    private void PassOver(IEnumerable<Stage> stages)
    {
        foreach (var stage in stages.Reverse())
            Solver.StepBack(new(stage, values, savings), expected, slopes);
    }

    private sealed class Stretch
    {
        public List<Stage> Stages { get; } = [];

        /// <summary>Of its values.</summary>
        public int Length { get; set; }

        /// <summary>The expected values of entering the period after it.</summary>
        public Curves AtEnd { get; set; }
    }
}
