using Emax.Native;

namespace Emax.Models.Custom;

/// <summary>
/// A group's moments at a centre and in several directions from it. Each type is carried only in the directions that
/// change it, a batch of them at a time. The batches do not depend on the threads, which take whole ones.
/// </summary>
internal sealed class GroupTangents
{
    /// <summary>Beyond the centre's solve, which differences need too, a batch costs more than this many.</summary>
    private const int SolvesPerBatch = 2;

    /// <summary>What one type's rules may take in any solve.</summary>
    private const double MostBytes = 2.0 * sizeof(double) * LifePolicy.MostEntriesKept;

    /// <summary>Of the memory, what the batches in hand may take together.</summary>
    private const double MemoryShare = 0.5;

    private readonly TypeTangents carrier;
    private readonly PersonType[] centre;
    private readonly PersonType[][] nearby;
    private readonly PooledMoments pooling;
    private readonly SolveOptions options;
    private readonly Batch[] batches;

    /// <param name="carrier">Does one batch.</param>
    /// <param name="centre">The group's types.</param>
    /// <param name="nearby">By direction, the same types a step away.</param>
    /// <param name="pooling">Makes moments of their results.</param>
    /// <param name="options">How to work.</param>
    public GroupTangents(
        TypeTangents carrier,
        PersonType[] centre,
        PersonType[][] nearby,
        PooledMoments pooling,
        SolveOptions options
    )
    {
        this.carrier = carrier;
        this.centre = centre;
        this.nearby = nearby;
        this.pooling = pooling;
        this.options = options;
        batches = [.. Enumerable.Range(0, centre.Length).SelectMany(BatchesOf)];
    }

    /// <summary>Differences need a backward pass for each type and each direction that changes its rules.</summary>
    public bool BeatDifferences
    {
        get
        {
            int[] ofRules = carrier.Model.Definition.Uses.InRules;
            int SolvesIn(Batch batch) => NeighboursIn(batch).Count(type => !type.AgreesIn(ofRules, centre[batch.Type]));
            return batches.Sum(SolvesIn) > SolvesPerBatch * batches.Length;
        }
    }

    /// <summary>Null if some type is not smooth, or too large.</summary>
    public Tangents? Find()
    {
        if (carrier.Bytes > Math.Min(MostBytes, MemoryShare * MemoryLimit.AvailableBytes) || Carry() is not { } carried)
            return null;

        var atCentre = ResultsAtCentre(carried);
        TypeResult[][] beside = [.. nearby.Select(_ => atCentre.ToArray())];
        foreach (var (batch, results) in batches.Zip(carried))
        {
            foreach (var (direction, result) in batch.Directions.Zip(results.Skip(1)))
                beside[direction][batch.Type] = result;
        }
        var moments = options.Run.Map(nearby.Length, direction => MomentsOf(nearby[direction], beside[direction]));
        return new(MomentsOf(centre, atCentre), moments);
    }

    /// <summary>They are of one size, as nearly as can be, so that threads end together.</summary>
    private IEnumerable<Batch> BatchesOf(int type)
    {
        int[] directions =
        [
            .. Enumerable.Range(0, nearby.Length).Where(own => !nearby[own][type].IsAlike(centre[type])),
        ];
        int count = (directions.Length + Dual.Directions - 1) / Dual.Directions;
        return Enumerable
            .Range(0, count)
            .Select(k => new Batch(type, [.. directions.Where((_, at) => at % count == k)]));
    }

    private PersonType[] NeighboursIn(Batch batch) =>
        Array.ConvertAll(batch.Directions, direction => nearby[direction][batch.Type]);

    /// <summary>By batch, the centre's result and then the neighbours'. Threads to spare share each period.</summary>
    private TypeResult[][]? Carry()
    {
        double fitting = MemoryShare * MemoryLimit.AvailableBytes / carrier.Bytes;
        int atOnce = (int)Math.Clamp(Math.Min(batches.Length, fitting), 1, options.Threads);
        var forEach = options.Run.Inner with { Threads = options.Threads / atOnce };
        TypeResult[]? CarryBatch(int k) => carrier.Find(centre[batches[k].Type], NeighboursIn(batches[k]), forEach);
        var carried = (options.Run with { Threads = atOnce }).Map(batches.Length, CarryBatch);
        return carried.Contains(null) ? null : [.. carried.OfType<TypeResult[]>()];
    }

    /// <summary>A type that no direction changes is solved as usual.</summary>
    private TypeResult[] ResultsAtCentre(TypeResult[][] carried)
    {
        var results = new TypeResult[centre.Length];
        foreach (var (batch, own) in batches.Zip(carried))
            results[batch.Type] = own[0];

        int[] unchanged = [.. Enumerable.Range(0, centre.Length).Except(batches.Select(batch => batch.Type))];
        var solver = new GroupSolver(carrier.Model, options, carrier.MakesSums);
        var (solved, policies) = solver.Solve(Array.ConvertAll(unchanged, type => centre[type]));
        Array.ForEach(policies, policy => policy.Release());
        foreach (var (type, result) in unchanged.Zip(solved))
            results[type] = result;
        return results;
    }

    private MomentSet MomentsOf(PersonType[] types, TypeResult[] results) =>
        new(pooling.Of([.. results.Zip(types, (result, type) => (result, type.Share))]));

    /// <summary>One type, by its position, and some of the directions that change it.</summary>
    private sealed record Batch(int Type, int[] Directions);
}
