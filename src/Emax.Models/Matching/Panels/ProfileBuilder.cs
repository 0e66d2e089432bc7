namespace Emax.Models.Matching;

/// <summary>From a monthly or yearly panel to the age profiles of the matching model.</summary>
internal sealed class ProfileBuilder
{
    public static readonly string[] Keys =
    [
        .. PanelMapping.Keys,
        "period",
        "status",
        "wage",
        "ages",
        "smoothing",
        GroupConditions.Key,
    ];

    private const int MostGroups = 1000;

    private readonly ProfileSettings settings;

    public ProfileBuilder(TomlNode data, IReadOnlyList<string> groups, Func<TomlNode, Source> open)
    {
        var period = data["period"]?.Choice<TimeUnit>() ?? TimeUnit.Year;
        Mapping = new(data, groups, open, "year", ObservationReader.Roles)
        {
            Period = period,
            IgnoresGroupColumn = data[GroupConditions.Key] is not null,
        };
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
        var reader = new ObservationReader(source, settings);
        var groups = settings.Groups?.Names ?? Mapping.Groups;
        var panel = new LinkedPanel(new(source, reader.Read), settings, groups);
        var tallies = panel.Tally(source.Drops);
        if (tallies.Length == 0)
            throw source.NobodyLeft();

        var moments = MomentsOf(tallies);
        var targets = new Targets(moments)
        {
            Notes = SmoothingNote(),
            Warnings = [.. reader.Warnings(), .. EmptyGroupsWarning(tallies)],
            Files = [ProfileFile.ToTable(moments)],
            ResamplePeople = random => new(MomentsOf(panel.Resample(random))),
        };
        return source.Account(targets, tallies.Select(KeptRow));
    }

    private static Cell[] KeptRow(AgeTally tally) => [$"kept: {tally.Group}", "rows", new(tally.Rows, "N0")];

    private MomentSet MomentsOf(AgeTally[] tallies) => new(tallies.SelectMany(MomentsOf));

    private IEnumerable<Moment> MomentsOf(AgeTally tally) =>
        Enumerable.Range(0, settings.Ages).SelectMany(t => new SmoothedAge(settings, tally, t).Moments());

    private string[] EmptyGroupsWarning(AgeTally[] tallies)
    {
        string[] empty = [.. settings.Groups?.Names.Except(tallies.Select(tally => tally.Group)) ?? []];
        return empty.Length > 0
            ? [$"No usable row is in {Text.List(empty)} of data.{GroupConditions.Key}, so there is no profile."]
            : [];
    }

    private string[] SmoothingNote() =>
        settings.Bandwidth > 0
            ? [$"Profiles are smoothed over age, with a bandwidth of {Text.Number(settings.Bandwidth)} years."]
            : [];
}
