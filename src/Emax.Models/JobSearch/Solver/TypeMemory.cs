namespace Emax.Models.JobSearch;

/// <summary>
/// The types that were lately solved for their outcomes. Swaps, decompositions and the derivatives of both meet the
/// same types again and again. A remembered type gives the same bits as a fresh one, so no result depends on what is
/// here.
/// </summary>
internal sealed class TypeMemory(JobSearchSettings settings, bool keepsMasses)
{
    private const double MostBytes = 64e6;

    private readonly Lock gate = new();

    /// <summary>
    /// When the recent types fill half of the room they become the older ones, and those are forgotten.
    /// </summary>
    private Dictionary<Key, SolvedType> recent = [];
    private Dictionary<Key, SolvedType> older = [];

    private double BytesPerType { get; } = EstimateBytes(settings, keepsMasses);

    public SolvedType? Find(WorkerType type)
    {
        var key = KeyOf(type);
        lock (gate)
        {
            if (older.Remove(key, out var wantedAgain))
                Keep(key, wantedAgain);
            return recent.TryGetValue(key, out var same) ? same with { Type = type } : null;
        }
    }

    public void Remember(SolvedType solved)
    {
        var small = solved.WithoutPolicy();
        lock (gate)
            Keep(KeyOf(solved.Type), small);
    }

    private static double EstimateBytes(JobSearchSettings settings, bool keepsMasses)
    {
        const int NumbersPerPeriod = 45;
        int massesPerQuarter = keepsMasses ? settings.WealthPointCount + settings.WagePoints : 0;
        double ofTallies = NumbersPerPeriod * (settings.ObservedQuarters + settings.Calendar().Length);
        return sizeof(double)
            * (ofTallies + (double)massesPerQuarter * settings.ObservedQuarters + 2 * settings.WealthPointCount);
    }

    private void Keep(Key key, SolvedType solved)
    {
        if (recent.Count * BytesPerType > MostBytes / 2)
            (older, recent) = (recent, []);
        recent[key] = solved;
    }

    /// <summary>Simulated careers take their random draws from the label.</summary>
    private Key KeyOf(WorkerType type) =>
        new(type.Circumstances, type.Endowment, settings.SimulatedCareers is null ? "" : type.Label);

    private sealed record Key(Circumstances Circumstances, Endowment Endowment, string Label);
}
