using System.Numerics;

namespace Emax.Models.Matching;

/// <summary>
/// A panel whose rows are linked to the same person's next period. It counts any selection of its people by group and
/// age. A move belongs to the groups and the age of the row in which it starts.
/// </summary>
internal sealed class LinkedPanel(Panel<Observation> panel, ProfileSettings settings, IReadOnlyList<string> groups)
{
    /// <summary>Everyone once. What cannot be used is counted in <paramref name="drops"/>.</summary>
    public AgeTally[] Tally(DropLog drops) => Tally(panel.People, drops);

    /// <summary>As many people as there are, drawn with replacement, each with all their rows and weights.</summary>
    public AgeTally[] Resample(KeyedRandom random) =>
        Tally(random.Resample(panel.People.Count).Select(drawn => panel.People[drawn]), new());

    /// <summary>Only the groups that have a row.</summary>
    private AgeTally[] Tally(IEnumerable<(int Person, int Group)> people, DropLog drops)
    {
        AgeTally[] tallies = [.. groups.Select(group => new AgeTally(group, settings.Ages))];
        var unused = new Unused(drops);
        foreach (var (person, group) in people)
        {
            var rows = panel.RowsOf(person).Span;
            for (int i = 0; i < rows.Length; i++)
            {
                ref readonly var now = ref panel[rows[i]];
                if (!now.Kept || !IsCounted(now.Payload, unused))
                    continue;
                var next = NextStatus(now, rows[(i + 1)..], unused);
                Add(tallies.AsSpan(group), now.Payload, next);
            }
        }
        return Array.FindAll(tallies, tally => tally.Rows > 0);
    }

    private bool IsCounted(in Observation row, Unused unused)
    {
        if (row.Age < settings.FirstAge || row.Age >= settings.FirstAge + settings.Ages)
            unused.RowsOutsideAges[0]++;
        else if (row.Groups == 0)
            unused.RowsWithoutGroup[0]++;
        else
            return true;
        return false;
    }

    /// <summary>The status one period later; null if the row has no usable link.</summary>
    private LaborStatus? NextStatus(in Panel<Observation>.Entry now, ReadOnlySpan<int> laterRows, Unused unused)
    {
        foreach (int row in laterRows)
        {
            ref readonly var next = ref panel[row];
            if (!next.Kept)
                continue;
            if (next.Time != now.Time + 1)
                unused.MovesOverGaps[0]++;
            else if (now.Payload.LinkWeight == 0)
                unused.MovesWithoutWeight[0]++;
            else
                return next.Payload.Status;
            break;
        }
        return null;
    }

    /// <summary><paramref name="tallies"/> begin at the person's own group.</summary>
    private void Add(Span<AgeTally> tallies, in Observation row, LaborStatus? next)
    {
        for (ulong rest = row.Groups; rest != 0; rest &= rest - 1)
            tallies[BitOperations.TrailingZeroCount(rest)].Add(row.Age - settings.FirstAge, row, next);
    }

    private sealed class Unused(DropLog drops)
    {
        public long[] RowsOutsideAges { get; } = drops.Counter("rows", "age is outside data.ages");

        public long[] RowsWithoutGroup { get; } = drops.Counter("rows", $"in no group of data.{GroupConditions.Key}");

        public long[] MovesOverGaps { get; } = drops.Counter("moves", "seen over more than one period");

        public long[] MovesWithoutWeight { get; } = drops.Counter("moves", "link weight is missing or zero");
    }
}
