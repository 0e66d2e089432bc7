namespace Emax.Data;

/// <summary>
/// The conditions of <c>data.people</c> on the row where a career starts. That row is known only at the end, so every
/// row is given a verdict: which condition is the first that it does not meet.
/// </summary>
internal sealed class StartFilters
{
    private const byte MeetsAll = 0;

    private readonly Func<bool?>[] tests;

    /// <summary>By verdict, from 1. Each condition has two: it fails, or a missing value leaves it open.</summary>
    private readonly List<long[]> counters = [];

    private readonly long[] withoutRow;

    public StartFilters(PanelSource source)
    {
        var conditions = source.Mapping.PersonFilters.Where(filter => filter.Quantifier == Quantifier.AtStart).ToList();
        tests = [.. conditions.Select(condition => condition.On(source.Formulas))];
        withoutRow = source.Drops.Counter("people", "no row at the start, for the conditions on it");
        foreach (var condition in conditions)
        {
            counters.Add(source.Drops.Counter("people", $"fails \"{condition.Written}\""));
            counters.Add(source.Drops.Counter("people", $"a missing value leaves \"{condition.Written}\" open"));
        }
    }

    public bool Any => tests.Length > 0;

    public byte VerdictOnRow()
    {
        for (int k = 0; k < tests.Length; k++)
        {
            bool? holds = tests[k]();
            if (holds != true)
                return (byte)(2 * k + (holds is null ? 2 : 1));
        }
        return MeetsAll;
    }

    /// <summary>
    /// Whether a person stays, given the verdict on their starting row if they have one. If not, they are counted.
    /// </summary>
    public bool Admit(byte? verdict)
    {
        if (verdict == MeetsAll)
            return true;
        var counter = verdict is { } known ? counters[known - 1] : withoutRow;
        counter[0]++;
        return false;
    }
}
