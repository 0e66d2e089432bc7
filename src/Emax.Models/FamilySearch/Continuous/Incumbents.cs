using Emax.Native;

namespace Emax.Models.FamilySearch;

/// <summary>
/// The couples who kept their jobs last month in a cell that a reservation wage splits. They hold the upper part of the
/// cell, so to split them afresh each month would make them all quit in the end. While their jobs stay the same, they
/// lose only the wages that the reservation wage has risen past. That is done by sparing some of them the next choice.
/// </summary>
internal sealed class Incumbents
{
    private readonly FamilyProblem problem;
    private readonly double[] staying;
    private readonly double[] sheQuitsFirst;

    public Incumbents(CoupleRules rules, double[] staying, double[] sheQuitsFirst)
    {
        problem = rules.Problem;
        this.staying = staying;
        this.sheQuitsFirst = sheQuitsFirst;
        var moves = new List<SparedMove>();
        for (int state = 0; state < staying.Length; state++)
        {
            if (!IsSplit(state))
                continue;
            int lower = (int)rules.Savings[state];
            double upperWeight = rules.Savings[state] - lower;
            AddMove(moves, state, lower, 1 - upperWeight);
            AddMove(moves, state, lower + 1, upperWeight);
        }
        Moves = [.. moves];
    }

    public SparedMove[] Moves { get; }

    /// <summary>
    /// For each move, the mass that is spared. <paramref name="events"/> may keep fewer jobs than the rules' own do.
    /// </summary>
    public double[] SparedAmong(double[] mass, FamilyProblem events) =>
        Array.ConvertAll(Moves, move => mass[move.From] * move.Chance * ShareOfKeeping(move, events));

    private double ShareOfKeeping(SparedMove move, FamilyProblem events) =>
        KeepBoth(events, move.His, move.Hers) / KeepBoth(problem, move.His, move.Hers);

    private static double KeepBoth(FamilyProblem events, int his, int hers) =>
        (his == 0 ? 1 : events.Husband.Events[his].keep) * (hers == 0 ? 1 : events.Wife.Events[hers].keep);

    private bool IsSplit(int state) => staying[state] is > 0 and < 1;

    private void AddMove(List<SparedMove> moves, int from, int nextPoint, double weight)
    {
        var (his, hers) = Math.DivRem(from / problem.Stride, problem.Jobs);
        int to = problem.Column(his, hers) + nextPoint;
        if (weight == 0 || !IsSplit(to))
            return;

        // Those who are spared, and those of the rest who stay anyway, must add up to this share.
        double surviving = Math.Min(1, staying[to] / staying[from]);
        double spared = (surviving - staying[to]) / (1 - staying[to]);
        double chance = weight * spared * ChanceOfSameJobs(his, hers, nextPoint);
        if (chance > 0)
            moves.Add(new(from, to, his, hers, chance));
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
                he += ChanceOfOffer(problem.Husband, offer) * (1 - staying[state]) * (1 - sheQuitsFirst[state]);
            }
            if (hers == 0)
            {
                int state = problem.Column(his, offer) + point;
                she += ChanceOfOffer(problem.Wife, offer) * (1 - staying[state]) * sheQuitsFirst[state];
            }
        }
        return he * she;
    }

    private static double ChanceOfOffer(FamilyProblem.Spouse nonemployed, int job) =>
        nonemployed.Events[0].search * nonemployed.Events[job].offered;

    /// <summary>The chance that a couple goes from one state to another with the same jobs, and has no choice.</summary>
    internal readonly record struct SparedMove(int From, int To, int His, int Hers, double Chance);
}
