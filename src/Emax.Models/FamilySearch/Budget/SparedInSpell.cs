using Emax.Native;
using SparedMove = Emax.Models.FamilySearch.Incumbents.SparedMove;

namespace Emax.Models.FamilySearch;

/// <summary>
/// What sparing the <see cref="Incumbents"/> adds to the spells of a sweep: the discounted couples who are rescued.
/// They stay, although a fresh choice would have made them quit.
/// </summary>
internal sealed class SparedInSpell
{
    private readonly FamilyProblem problem;
    private readonly double[] staying;

    /// <summary>
    /// By state, the moves from it, each with the discounted chance that it rescues a couple from quitting.
    /// </summary>
    private readonly SparedMove[]?[] movesFrom;

    /// <summary>By state, those who are rescued there and whose spell has not begun, or is being followed.</summary>
    private readonly double[] rescued;

    /// <summary>By wealth point, the months of the spell that follow a choice, as a couple's first does not.</summary>
    private readonly double[] settledMonths;

    private int column;

    public SparedInSpell(FamilyProblem problem, CellChoices choices)
    {
        this.problem = problem;
        staying = choices.Staying;
        rescued = new double[problem.TableLength];
        settledMonths = new double[problem.Stride];
        movesFrom = new SparedMove[problem.TableLength][];

        SparedMove Rescuing(SparedMove move) =>
            move with
            {
                Chance = move.Chance * (1 - staying[move.To]) / problem.GrossInterest,
            };
        foreach (var moves in choices.Incumbents.Moves.GroupBy(move => move.From, Rescuing))
            movesFrom[moves.Key] = [.. moves];
    }

    /// <summary>By wealth point, those who have been rescued into the spell so far.</summary>
    public ReadOnlySpan<double> Rescued => rescued.AsSpan(column, problem.Stride);

    /// <summary>
    /// Ends the last spell, and begins one with any couples who are <paramref name="starting"/> in it.
    /// </summary>
    public void Begin(int his, int hers, ReadOnlySpan<double> starting)
    {
        rescued.AsSpan(column, problem.Stride).Clear();
        Array.Clear(settledMonths);
        column = problem.Column(his, hers);
        for (int point = 0; point < starting.Length; point++)
            AddMonthsAt(point, -starting[point]);
    }

    /// <summary>Between two wealth points of the spell.</summary>
    public double Chance(int from, int to)
    {
        foreach (var move in movesFrom[column + from] ?? [])
        {
            if (move.To == column + to)
                return move.Chance;
        }
        return 0;
    }

    /// <summary>Passes on those who are rescued in this spell or a later one.</summary>
    public void AddMonthsAt(int point, double months)
    {
        if (movesFrom[column + point] is not { } moves)
            return;
        settledMonths[point] += months;
        foreach (var move in moves)
        {
            if (!IsLayoff(move))
                rescued[move.To] += move.Chance * months;
        }
    }

    /// <summary>
    /// Adds those who are rescued as their spouse is laid off. All who re-enter then choose, so for each that is to
    /// stay, as many re-enter as leave one staying, and they are taken from the couples without any job.
    /// </summary>
    public void AddLayoffs(Span<double> withHisJob, Span<double> withHerJob, Span<double> withNeither)
    {
        for (int from = 0; from < problem.Points; from++)
        {
            foreach (var move in movesFrom[column + from] ?? [])
            {
                if (!IsLayoff(move))
                    continue;
                int point = move.To % problem.Stride;
                double reentering = settledMonths[from] * move.Chance / staying[move.To];
                var withOneJob = problem.JobsAt(move.To).Husband > 0 ? withHisJob : withHerJob;
                withOneJob[point] += reentering;
                withNeither[point] -= reentering;
            }
        }
    }

    /// <summary>All other moves lead to the same jobs or better ones, which come later in a table.</summary>
    private bool IsLayoff(SparedMove move) => move.To < column;
}
