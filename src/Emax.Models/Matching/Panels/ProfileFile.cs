namespace Emax.Models.Matching;

/// <summary>The table of age profiles that users bring, a row per group and age.</summary>
internal static class ProfileFile
{
    /// <summary>The columns of the states' shares.</summary>
    public static readonly string[] Shares = [.. LaborStatuses.Letters.Select(state => $"share_{state}")];

    /// <summary>As annual moments, which are sure to make profiles.</summary>
    public static Targets Read(TableReader table)
    {
        var rows = ReadRows(table);
        if (rows.Count == 0)
            throw new InputException($"{table.Source} has a header but no rows.");
        var groups = rows.GroupBy(row => row.Group);
        var moments = new MomentSet(groups.SelectMany(group => MomentsOfGroup(group, table.Source)));
        // Building the profiles checks them, while a message can still name the file.
        InputException.At(table.Source.Name, () => Profile.From(moments));

        List<string> notes = [.. table.Notes];
        if (rows.Any(row => row.Months == 1))
            notes.Add("Monthly flows were made annual by raising each age's matrix to the 12th power.");
        return new(moments) { Notes = notes };
    }

    /// <summary>Annual moments as such a file.</summary>
    public static Table ToTable(MomentSet data)
    {
        var ages = data.Select(moment => new AgeKeys(moment.Key.Group, moment.Key.Period)).Distinct();
        string[] columns = ["group", "age", "months", "wage", .. Profile.Rates, .. Shares];
        return new("profiles", "", columns, ages.Select(keys => RowOf(data, keys)));
    }

    private static Cell[] RowOf(MomentSet data, AgeKeys keys)
    {
        Cell ValueOf(MomentKey key) => data.Find(key)?.Value;

        var rates = Profile.Rates.Select(keys.Mean).Select(ValueOf);
        var shares = LaborStatuses.Letters.Select(keys.Share).Select(ValueOf);
        return [keys.Group, keys.Age, ExitRates.MonthsPerYear, ValueOf(keys.Mean("wage")), .. rates, .. shares];
    }

    private static List<ProfileRow> ReadRows(TableReader table)
    {
        int groupColumn = table.Column("group");
        int ageColumn = table.Column("age");
        int monthsColumn = table.Column("months");
        int wageColumn = table.Column("wage");
        int[] rateColumns = [.. Profile.Rates.Select(table.Column)];
        int[] shareColumns = [.. Shares.Select(table.Column)];

        var firstSpellings = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        var rows = new List<ProfileRow>();
        while (table.Read())
        {
            string name = table.Words(groupColumn);
            if (name.Length == 0)
                throw table.Error(groupColumn, "is empty.");
            firstSpellings.TryAdd(name, name);
            var row = new ProfileRow(
                Group: firstSpellings[name],
                Age: table.Whole(ageColumn),
                Line: table.Row,
                Months: table.Optional(monthsColumn),
                Wage: table.Optional(wageColumn),
                Rates: [.. rateColumns.Select(table.Optional)],
                Shares: [.. shareColumns.Select(table.Optional)]
            );
            rows.Add(row);
        }
        return rows;
    }

    private static IEnumerable<Moment> MomentsOfGroup(IEnumerable<ProfileRow> group, Source source)
    {
        ProfileRow[] rows = [.. group.OrderBy(row => row.Age)];
        foreach (var (i, row) in rows.Index())
        {
            var previous = i > 0 ? rows[i - 1] : null;
            bool isLastAge = i == rows.Length - 1;
            string place = $"{source}, row {row.Line}: {row.Group}, age {row.Age}";
            foreach (var moment in InputException.At(place, () => row.ToMoments(previous, isLastAge)))
                yield return moment;
        }
    }
}
