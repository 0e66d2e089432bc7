using Sums = Emax.ClusteredRatios.Sums;

namespace Emax.Models.Education;

/// <summary>
/// The moments of the same simulated lives in full, and with the ages of each band weighted as in some data.
/// </summary>
internal sealed record SimulatedMoments(MomentSet Population, MomentSet Observed)
{
    /// <summary>Chunks are summed apart and then added in order, so that no sum depends on the thread count.</summary>
    private const int PeoplePerChunk = 250;

    /// <summary>It bounds the sums that are held at once.</summary>
    private const int ChunksPerRound = 1024;

    /// <summary>Every cell has the same random numbers, so that a swap of blocks changes nothing else.</summary>
    public static SimulatedMoments Of(
        SolvedCell cell,
        string group,
        int people,
        long seed,
        MomentSet? data,
        RunOptions run
    )
    {
        var simulator = new LifeSimulator(cell);
        var random = new KeyedRandom((ulong)seed);
        var moments = new EducationMoments(group, cell.LastAge);
        double[][]? factors = moments.FactorsUnder(data);

        string task = $"Simulating {group}";
        int simulated = 0;

        Tally TallyChunk(int chunk)
        {
            var tally = new Tally(moments, factors);
            int end = Math.Min(people, (chunk + 1) * PeoplePerChunk);
            for (int person = chunk * PeoplePerChunk; person < end; person++)
                tally.Observe(simulator.Follow(person, random));
            run.Reach(task, Interlocked.Add(ref simulated, end - chunk * PeoplePerChunk), people);
            return tally;
        }

        var total = new Tally(moments, factors);
        int chunks = (people + PeoplePerChunk - 1) / PeoplePerChunk;
        foreach (int[] round in Enumerable.Range(0, chunks).Chunk(ChunksPerRound))
        {
            foreach (var part in run.Map(round.Length, i => TallyChunk(round[i])))
                total.Add(part);
        }
        return total.ToMoments(data);
    }

    private sealed class Tally(EducationMoments moments, double[][]? factorsByAge)
    {
        private readonly Sums whole = new(moments.Ratios);
        private readonly Sums timed = new(moments.Ratios);

        public void Observe(LifeYear[] life)
        {
            moments.Observe(whole, life);
            if (factorsByAge is not null)
                moments.Observe(timed, life, factorsByAge);
        }

        public void Add(Tally other)
        {
            whole.Add(other.whole);
            timed.Add(other.timed);
        }

        public SimulatedMoments ToMoments(MomentSet? data)
        {
            var population = new MomentSet(moments.Ratios.ModelMoments(whole, 1));
            if (factorsByAge is null)
                return new(population, population);

            Moment WithTiming(Moment moment) => moment with { Timing = data?.Find(moment.Key)?.Timing };
            return new(population, new MomentSet(moments.Ratios.ModelMoments(timed, 1).Select(WithTiming)));
        }
    }
}
