namespace Emax.Models.FamilySearch;

/// <summary>A table of the couples that the model starts from.</summary>
internal static class CouplesFile
{
    /// <summary>The couples of each group that has any. Without a group column, every group starts from all.</summary>
    public static Dictionary<string, StartingCouple[]> Read(Source source, TableOptions options, string[] groups)
    {
        var rows = ReadRows(source, options, groups);
        if (rows.Count == 0)
            throw new InputException($"{source} has a header but no rows.");

        var couples = new Dictionary<string, StartingCouple[]>();
        foreach (string group in groups)
        {
            var own = rows.FindAll(row => row.Group is null || row.Group == group);
            if (own.Count > 0)
                couples[group] = [.. own.Select(row => row.Couple)];
        }
        return couples;
    }

    /// <summary>
    /// Moments that were made from a panel depend on its starting couples, which are looked for beside them: in
    /// <c>couples.csv</c> for a file named <c>moments</c>, as Emax writes the two, and otherwise in
    /// <c>NAME_couples.csv</c>.
    /// </summary>
    public static Targets AddTo(Targets data, DataOrigin origin, FamilySearchModel model)
    {
        var fromPanel = data.Moments.Where(moment => moment.People is not null || moment.Timing is not null);
        string[] groups = [.. fromPanel.Select(moment => moment.Key.Group).Intersect(model.Groups)];
        if (data.Starts.Count > 0 || groups.Length == 0)
            return data;

        string name = Path.GetFileNameWithoutExtension(origin.Source.FileName);
        var beside = origin.Source.Beside(name == "moments" ? "couples.csv" : $"{name}_couples.csv");
        if (beside.Exists)
        {
            var start = CoupleHistory.StartFrom(Read(origin.Note(beside), new(), [.. model.Groups]));
            string note = $"The model starts from the couples in {beside}.";
            return data with { Starts = [start], Notes = [.. data.Notes, note] };
        }
        if (groups.All(model.HasCouples))
            return data;

        string warning =
            $"{origin.Source} was made from a panel, but the model does not start from that panel's "
            + $"couples, since there is no {beside}. Put its couples.csv there, or name it in settings.couples.";
        return data with { Warnings = [.. data.Warnings, warning] };
    }

    private static List<(string? Group, StartingCouple Couple)> ReadRows(
        Source source,
        TableOptions options,
        string[] groups
    )
    {
        // The file's sheet is that of its data.
        var firstSheet = options with { Sheet = null };
        using var table = TableReader.Open(source, firstSheet, "wealth", "wage_husband", "wage_wife", "months");
        int wealth = table.Column("wealth");
        int husbandsWage = table.Column("wage_husband");
        int wifesWage = table.Column("wage_wife");
        int months = table.Column("months");
        int group = table.Find("group");
        int weight = table.Find("weight");

        var rows = new List<(string? Group, StartingCouple Couple)>();
        while (table.Read())
        {
            // A fraction of a month is refused before anything else.
            _ = table.Whole(months);
            string? name = group < 0 ? null : table.OneOf(group, groups, "group");
            var couple = new StartingCouple(
                table.Required(wealth),
                table.Within(husbandsWage, Domain.NonNegative),
                table.Within(wifesWage, Domain.NonNegative),
                (int)table.Within(months, new(1, StartingCouple.MostMonths)),
                weight < 0 ? 1 : table.Within(weight, Domain.Positive)
            );
            rows.Add((name, couple));
        }
        return rows;
    }
}
