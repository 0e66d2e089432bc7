using System.Runtime.CompilerServices;
using Emax.Native;

namespace Emax.Models.FamilySearch;

/// <summary>
/// The spouses who kept a job last month in a cell that their reservation wage splits. They hold the upper part of the
/// cell, so to split them afresh each month would make them all quit in the end. They lose only the wages that the
/// reservation wage has risen past, and that is done by sparing some of their couples the next choice.
/// </summary>
internal sealed class Incumbents
{
    private readonly FamilyProblem problem;
    private readonly CellChoices choices;
    private readonly List<SparedMove> moves = [];

    public Incumbents(CoupleRules rules, CellChoices choices)
    {
        problem = rules.Problem;
        this.choices = choices;
        for (int state = 0; state < problem.TableLength; state++)
        {
            if (!IsSplit(choices.Staying[state]))
                continue;
            int lower = (int)rules.Savings[state];
            double upperWeight = rules.Savings[state] - lower;
            AddMoves(state, lower, 1 - upperWeight);
            if (upperWeight > 0)
                AddMoves(state, lower + 1, upperWeight);
        }
    }

    public IReadOnlyList<SparedMove> Moves => moves;

    /// <summary>
    /// For each move, the mass that is spared. <paramref name="events"/> may be only some of the rules' own.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] SparedAmong(double[] mass, FamilyProblem events)
    {
        bool hasAllEvents = ReferenceEquals(events, problem);
        var spared = new double[moves.Count];
        for (int i = 0; i < spared.Length; i++)
        {
            spared[i] = mass[moves[i].From] * moves[i].Chance;
            if (!hasAllEvents && spared[i] != 0)
                spared[i] *= ChanceUnder(events, moves[i]) / ChanceUnder(problem, moves[i]);
        }
        return spared;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(double[] mass, double[] spared, double sign)
    {
        for (int i = 0; i < spared.Length; i++)
            mass[moves[i].To] += sign * spared[i];
    }

    private static bool IsSplit(double share) => share is > 0 and < 1;

    /// <summary>That a spouse's event turns one job into another in hand.</summary>
    private static double ChanceOfEvent(FamilyProblem.Spouse spouse, int held, int inHand)
    {
        if (inHand == held)
            return spouse.Events[held].keep;
        if (inHand == 0)
            return spouse.Events[held].lose;
        return inHand > held ? spouse.Events[held].search * spouse.Events[inHand].offered : 0;
    }

    /// <summary>
    /// Staying without a job is left out, since the events that are dropped are those of people in work.
    /// </summary>
    private double ChanceUnder(FamilyProblem events, SparedMove move)
    {
        static double Of(FamilyProblem.Spouse spouse, int held, int inHand) =>
            held == 0 && inHand == 0 ? 1 : ChanceOfEvent(spouse, held, inHand);

        var (from, to) = (problem.JobsAt(move.From), problem.JobsAt(move.To));
        return Of(events.Husband, from.Husband, to.Husband) * Of(events.Wife, from.Wife, to.Wife);
    }

    /// <summary>The moves in which at least one spouse goes on in the same job.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddMoves(int from, int nextPoint, double weight)
    {
        var (his, hers) = problem.JobsAt(from);
        AddMove(from, his, hers, nextPoint, weight * ChanceOfSameJobs(his, hers, nextPoint));

        double heGoesOn = IsSplit(choices.Acceptable.Husband[from]) ? weight * problem.Husband.Events[his].keep : 0;
        double sheGoesOn = IsSplit(choices.Acceptable.Wife[from]) ? weight * problem.Wife.Events[hers].keep : 0;
        for (int job = 0; job < problem.Jobs; job++)
        {
            if (job != hers)
                AddMove(from, his, job, nextPoint, heGoesOn * ChanceOfEvent(problem.Wife, hers, job));
            if (job != his)
                AddMove(from, job, hers, nextPoint, sheGoesOn * ChanceOfEvent(problem.Husband, his, job));
        }
    }

    private void AddMove(int from, int his, int hers, int point, double chance)
    {
        int to = problem.Column(his, hers) + point;
        if (chance == 0 || !IsSplit(choices.Staying[to]))
            return;

        double Surviving(double[] acceptable, bool isSameJob) =>
            isSameJob ? Math.Min(1, acceptable[to] / acceptable[from]) : acceptable[to];

        var held = problem.JobsAt(from);
        double surviving = Math.Min(
            Surviving(choices.Acceptable.Husband, his == held.Husband),
            Surviving(choices.Acceptable.Wife, hers == held.Wife)
        );

        // Those who are spared, and those of the rest who stay anyway, must add up to the survivors.
        double spared = (surviving - choices.Staying[to]) / (1 - choices.Staying[to]);
        if (spared > 0)
            moves.Add(new(from, to, chance * spared));
    }

    /// <summary>An offer that is turned down changes nothing.</summary>
    private double ChanceOfSameJobs(int his, int hers, int point)
    {
        double he = problem.Husband.Events[his].keep;
        double she = problem.Wife.Events[hers].keep;
        for (int offer = 1; offer < problem.Jobs; offer++)
        {
            if (his == 0)
            {
                int state = problem.Column(offer, hers) + point;
                double turnedDown = (1 - choices.Staying[state]) * (1 - choices.SheQuitsFirst[state]);
                he += ChanceOfEvent(problem.Husband, 0, offer) * turnedDown;
            }
            if (hers == 0)
            {
                int state = problem.Column(his, offer) + point;
                double turnedDown = (1 - choices.Staying[state]) * choices.SheQuitsFirst[state];
                she += ChanceOfEvent(problem.Wife, 0, offer) * turnedDown;
            }
        }
        return he * she;
    }

    /// <summary>The chance that a couple goes from one state to another, and has no choice to make there.</summary>
    internal readonly record struct SparedMove(int From, int To, double Chance);
}
