namespace Emax.Models.Education;

/// <summary>The moments of simulated lives.</summary>
internal static class SimulatedMoments
{
    /// <summary>Chunks are summed apart and then added in order, so that no sum depends on the thread count.</summary>
    private const int PeoplePerChunk = 250;

    /// <summary>It bounds the sums that are held at once.</summary>
    private const int ChunksPerRound = 1024;

    /// <summary>Every cell has the same random numbers, so that a swap of blocks changes nothing else.</summary>
    public static CellMoments Of(ISolvedCell cell, string group, int people, long seed, MomentSet? data, RunOptions run)
    {
        var simulator = cell.Simulator();
        var random = new KeyedRandom((ulong)seed);
        var moments = new EducationMoments(group, cell.LastAge);
        double[][]? factors = moments.FactorsUnder(data);

        string task = $"Simulating {group}";
        int simulated = 0;

        MomentTotals TallyChunk(int chunk)
        {
            var tally = new MomentTotals(moments, factors);
            int first = chunk * PeoplePerChunk;
            var sampled = new SampledPerson[Math.Min(PeoplePerChunk, people - first)];
            for (int i = 0; i < sampled.Length; i++)
                sampled[i] = SampledPerson.Of(random, first + i);
            foreach (var life in simulator.Follow(sampled))
                tally.Observe(life);
            run.Reach(task, Interlocked.Add(ref simulated, sampled.Length), people);
            return tally;
        }

        var total = new MomentTotals(moments, factors);
        int chunks = (people + PeoplePerChunk - 1) / PeoplePerChunk;
        foreach (int[] round in Enumerable.Range(0, chunks).Chunk(ChunksPerRound))
        {
            foreach (var part in run.Map(round.Length, i => TallyChunk(round[i])))
                total.Add(part);
        }
        return total.ToMoments(data, countPerWeight: 1);
    }
}
