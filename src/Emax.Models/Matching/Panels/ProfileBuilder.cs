namespace Emax.Models.Matching;

/// <summary>From a monthly or yearly panel to the age profiles of the matching model.</summary>
internal sealed class ProfileBuilder
{
    public static readonly string[] Keys = [.. PanelMapping.Keys, "period", "status", "wage", "ages", "smoothing"];

    private const int MostGroups = 1000;

    private readonly ProfileSettings settings;

    public ProfileBuilder(TomlNode data, IReadOnlyList<string> groups, Func<TomlNode, Source> open)
    {
        var period = data["period"]?.Choice<TimeUnit>() ?? TimeUnit.Year;
        Mapping = new(data, groups, open, "year", "age", "status", "wage") { Period = period };
        settings = new(data, Mapping);
    }

    public PanelMapping Mapping { get; }

    /// <summary>
    /// Without <c>data.groups</c>, each value of the group column is a group; without that column, all are one.
    /// </summary>
    public string[] GroupsIn(TableReader panel)
    {
        using var again = panel.Reopen();
        var source = new PanelSource(again, Mapping);
        var table = source.Table;
        var groups = source.Cells("group");
        int column = groups.Column;
        var names = new OrderedDictionary<string, string>();
        while (column >= 0 && table.Read())
        {
            if (!groups.IsMissing())
                names.TryAdd(new Code(table.Words(column)).Meaning, table.Words(column));
            if (names.Count > MostGroups)
                throw table.Error(column, $"has over {MostGroups} values. Name the groups in data.groups.");
        }
        return [.. names.Values.DefaultIfEmpty("all")];
    }

    public Targets Read(TableReader table)
    {
        var source = new PanelSource(table, Mapping);
        var panel = new Panel<Observation>(source, new ObservationReader(source, settings).Read);
        var tallies = TallyGroups(panel, source.Drops);
        if (tallies.Length == 0)
            throw source.NobodyLeft();

        var moments = new MomentSet(tallies.SelectMany(MomentsOf));
        var targets = new Targets(moments) { Notes = SmoothingNote(), Files = [ProfileFile.ToTable(moments)] };
        return source.Account(targets, tallies.Select(KeptRow));
    }

    private static Cell[] KeptRow(AgeTally tally) => [$"kept: {tally.Group}", "rows", new(tally.Rows, "N0")];

    /// <summary>Only the groups that have a row left.</summary>
    private AgeTally[] TallyGroups(Panel<Observation> panel, DropLog drops)
    {
        AgeTally[] tallies = [.. Mapping.Groups.Select(group => new AgeTally(group, settings.Ages))];
        long[] rowsOutside = drops.Counter("rows", "age is outside data.ages");
        long[] movesOverGaps = drops.Counter("moves", "seen over more than one period");
        foreach (var (person, group) in panel.People)
        {
            int[] rows = Array.FindAll(panel.RowsOf(person).ToArray(), row => panel[row].Kept);
            for (int i = 0; i < rows.Length; i++)
            {
                var now = panel[rows[i]];
                int t = now.Payload.Age - settings.FirstAge;
                if (t < 0 || t >= settings.Ages)
                {
                    rowsOutside[0]++;
                    continue;
                }
                tallies[group].AddPerson(t, now.Payload);
                if (i + 1 == rows.Length)
                    continue;

                var next = panel[rows[i + 1]];
                if (next.Time == now.Time + 1)
                    tallies[group].AddMove(t, now.Payload, next.Payload.Status);
                else
                    movesOverGaps[0]++;
            }
        }
        return Array.FindAll(tallies, tally => tally.Rows > 0);
    }

    private IEnumerable<Moment> MomentsOf(AgeTally tally) =>
        Enumerable.Range(0, settings.Ages).SelectMany(t => new SmoothedAge(settings, tally, t).Moments());

    private string[] SmoothingNote() =>
        settings.Bandwidth > 0
            ? [$"Profiles are smoothed over age, with a bandwidth of {Text.Number(settings.Bandwidth)} years."]
            : [];
}
