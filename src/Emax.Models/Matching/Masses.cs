namespace Emax.Models.Matching;

/// <summary>The shares of a group at one age and level of experience: employed by origin, unemployed, and out of the labor force.</summary>
internal record struct Masses(double FromU, double FromN, double U, double N)
{
    public readonly double Employed => FromU + FromN;

    public readonly double All => Employed + U + N;

    /// <summary>By age and experience. Everyone starts with none, and the employed count as hired from unemployment.</summary>
    public static Masses[][] Forward(
        double[] initialShares,
        Flows[] flows,
        Func<int, int, (Search OfU, Search OfN)> searchAt
    )
    {
        var ages = new Masses[flows.Length + 1][];
        ages[0] = [new(initialShares[0], 0, initialShares[1], initialShares[2])];
        foreach (var (t, flow) in flows.Index())
        {
            var next = ages[t + 1] = new Masses[t + 2];
            for (int e = 0; e <= t; e++)
            {
                var (now, (ofU, ofN)) = (ages[t][e], searchAt(t, e));
                next[e + 1] = new(
                    flow.Stay * now.FromU,
                    flow.Stay * now.FromN,
                    flow.Eu * now.Employed,
                    flow.En * now.Employed
                );
                next[e].FromU += ofU.Finding * now.U;
                next[e].FromN += ofN.Finding * now.N;
                next[e].U += (1 - ofU.Finding - ofU.Switching) * now.U + ofN.Switching * now.N;
                next[e].N += (1 - ofN.Finding - ofN.Switching) * now.N + ofU.Switching * now.U;
            }
        }
        return ages;
    }

    public static Masses[][] Under(Workforce group, Bargain[][] cells) =>
        Forward(group.InitialShares, group.Flows, (t, e) => (cells[t][e].OfU, cells[t][e].OfN));
}
