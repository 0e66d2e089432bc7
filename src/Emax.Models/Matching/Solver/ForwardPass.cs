namespace Emax.Models.Matching;

/// <summary>The distribution of a group over states, by years since the first age (t) and by experience (e).</summary>
internal static class ForwardPass
{
    public static Masses[][] Run(Workforce group, Bargain[][] cells) =>
        Run(group.InitialShares, group.Flows, (t, e) => (cells[t][e].OfU, cells[t][e].OfN));

    public static Masses[][] Run(
        double[] initialShares,
        Flows[] flows,
        Func<int, int, (Search OfU, Search OfN)> searchAt
    )
    {
        var ages = new Masses[flows.Length + 1][];
        ages[0] = [AtFirstAge(initialShares)];
        for (int t = 0; t < flows.Length; t++)
        {
            var next = new Masses[t + 2];
            for (int e = 0; e <= t; e++)
            {
                var (ofU, ofN) = searchAt(t, e);
                next[e + 1] = AfterWork(ages[t][e], flows[t]);
                AddAfterSearch(ref next[e], ages[t][e], ofU, ofN);
            }
            ages[t + 1] = next;
        }
        return ages;
    }

    /// <summary>Everyone starts without experience, and the employed count as hired from unemployment.</summary>
    private static Masses AtFirstAge(double[] shares) =>
        new(
            FromU: shares[(int)LaborStatus.Employed],
            FromN: 0,
            U: shares[(int)LaborStatus.Unemployed],
            N: shares[(int)LaborStatus.Nonparticipant]
        );

    /// <summary>Where the employed are next year, with a year more of experience.</summary>
    private static Masses AfterWork(Masses now, Flows flows) =>
        new(flows.Stay * now.FromU, flows.Stay * now.FromN, flows.Eu * now.Employed, flows.En * now.Employed);

    /// <summary>Adds where the others are next year, with the same experience.</summary>
    private static void AddAfterSearch(ref Masses next, Masses now, Search ofU, Search ofN)
    {
        next.FromU += ofU.Finding * now.U;
        next.FromN += ofN.Finding * now.N;
        next.U += ofU.Staying * now.U + ofN.Switching * now.N;
        next.N += ofN.Staying * now.N + ofU.Switching * now.U;
    }
}
