namespace Emax.Models.JobSearch;

/// <summary>What is lost by looking at one week in thirteen (Rendon 2007, appendix B). Counts are unweighted, over quarters with every week seen.</summary>
internal sealed class AggregationBias
{
    private const int Weeks = 13,
        StayOut = 0,
        FindJob = 1,
        LoseJob = 2,
        KeepJob = 3,
        ChangeJob = 4;
    private static readonly string[] Moves = ["u to u", "u to e", "e to u", "e to same e", "e to new e"];

    /// <summary>By group: weekly moves, by the quarterly move that they fall in.</summary>
    private readonly SortedDictionary<int, double[][]> counts = [];

    public void Add(Panel<Observation> panel, ReadOnlySpan<int> rows, int group, int start)
    {
        for (int k = 0; k + Weeks < rows.Length; k++)
        {
            int time = panel[rows[k]].Time;
            if (
                time < start
                || (time - 1) % Weeks != 0
                || panel[rows[k + Weeks]].Time != time + Weeks
                || !rows.Slice(k, Weeks + 1).ToArray().All(index => panel[index].Kept)
            )
                continue;
            counts.TryAdd(group, [.. Moves.Select(_ => new double[Moves.Length])]);
            double[] within = counts[group][Move(panel[rows[k]].Payload, panel[rows[k + Weeks]].Payload)];
            for (int week = k; week < k + Weeks; week++)
                within[Move(panel[rows[week]].Payload, panel[rows[week + 1]].Payload)]++;
        }
    }

    public IEnumerable<Table> Tables(IReadOnlyList<string> groups)
    {
        static Cell Percent(double share) => new(double.IsNaN(share) ? null : 100 * share, "F2");
        if (counts.Count == 0)
            yield break;
        yield return new(
            "weekly_within_quarterly",
            "Weekly moves within each quarterly move (%)",
            ["Group", "Quarterly move", .. Moves],
            [
                .. counts.SelectMany(group =>
                    group.Value.Select(
                        (within, move) =>
                            (Cell[])
                                [
                                    groups[group.Key],
                                    Moves[move],
                                    .. within.Select(count => Percent(count / within.Sum())),
                                ]
                    )
                ),
            ]
        );

        IEnumerable<Cell[]> Rates(string group, double[][] table)
        {
            static double[] Chances(double[] moves) =>
                [
                    moves[StayOut] / (moves[StayOut] + moves[FindJob]),
                    moves[LoseJob] / moves[LoseJob..].Sum(),
                    moves[KeepJob] / moves[LoseJob..].Sum(),
                ];
            double[] weekly = Chances([.. Moves.Select((_, move) => table.Sum(within => within[move]))]),
                quarterly = Chances([.. table.Select(within => within.Sum())]);
            double Unemployed(double share) =>
                Enumerable.Range(0, Weeks).Aggregate(share, (now, _) => now * weekly[0] + (1 - now) * weekly[1]);
            double[] implied = [Unemployed(1), Unemployed(0), Math.Pow(weekly[2], Weeks)];
            return new[] { StayOut, LoseJob, KeepJob }.Select(
                (move, i) =>
                    new Cell[] { group, Moves[move], Percent(weekly[i]), Percent(implied[i]), Percent(quarterly[i]) }
            );
        }

        yield return new(
            "weekly_against_quarterly",
            "Weekly and quarterly transition rates (%)",
            ["Group", "Move", "Weekly", "Implied quarterly", "Quarterly"],
            [.. counts.SelectMany(group => Rates(groups[group.Key], group.Value))]
        )
        {
            Note = "The implied rate iterates the weekly ones 13 times.",
        };
    }

    private static int Move(Observation from, Observation to) =>
        !from.Employed ? (to.Employed ? FindJob : StayOut)
        : !to.Employed ? LoseJob
        : from.Employer == to.Employer || from.Employer == 0 || to.Employer == 0 ? KeepJob
        : ChangeJob;
}
