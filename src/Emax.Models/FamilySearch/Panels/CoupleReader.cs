namespace Emax.Models.FamilySearch;

/// <summary>From a monthly panel with a row per couple to the moments of the family-search model.</summary>
internal sealed class CoupleReader(TomlNode data, FamilySearchModel model, Func<TomlNode, Source> open)
{
    public static readonly string[] Keys = [.. PanelMapping.Keys, "wage", "wealth"];

    private readonly Amount wage = Amount.From(data.Section("wage", Amount.Keys));
    private readonly Amount wealth = Amount.From(data.Section("wealth", Amount.Keys));

    public PanelMapping Mapping { get; } =
        new(data, model.Groups, open, "month", [.. CoupleRowReader.Roles]) { Ungrouped = model.Selected };

    public Targets Read(TableReader table, RunOptions run)
    {
        var drops = new DropLog();
        bool hasWealth = Mapping.Find(table, "wealth") >= 0;
        var notes = NotesOn(table, hasWealth);
        var rows = new CoupleRowReader(table, Mapping, wage, wealth, model.Settings.Wages(), drops);
        var panel = new Panel<CoupleMonth>(table, Mapping, drops, null, rows.Read);

        var groups = HistoriesByGroup(panel, table, hasWealth, drops);
        if (groups.All(group => group.Couples.Count == 0))
            throw new InputException($"Nobody is left of {table.Source}. {drops}.");

        var targets = CoupleHistory.ToTargets(groups, model.Settings, run);
        var kept = groups.Where(group => group.Couples.Count > 0).Select(KeptRow);
        return targets with { Notes = [.. table.Notes, .. notes], Tables = [drops.ToTable(kept)] };
    }

    private List<string> NotesOn(TableReader table, bool hasWealth)
    {
        List<string> notes = [.. Mapping.Unused(table)];
        notes.Add("The model starts from these couples' first months, which are in couples.csv.");
        if (!hasWealth)
            notes.Add("The panel has no wealth, so every couple starts with none.");
        if (Spouses.Both.Any(spouse => Mapping.Find(table, $"employer_{spouse.Name()}") < 0))
            notes.Add("Without an employer column, any move to another wage cell counts as a change of job.");
        return notes;
    }

    /// <summary>Where the panel has wealth, a history begins in the first month that gives it.</summary>
    private GroupHistories[] HistoriesByGroup(
        Panel<CoupleMonth> panel,
        TableReader table,
        bool hasWealth,
        DropLog drops
    )
    {
        long[] rowsBeforeWealth = drops.Counter("rows", "before wealth is first seen");
        long[] couplesWithoutMonths = drops.Counter("people", "no usable month");
        List<CoupleMonth[]>[] couplesByGroup = [.. Mapping.Groups.Select(_ => new List<CoupleMonth[]>())];
        foreach (var (couple, group) in panel.People)
        {
            var months = MonthsOf(panel, couple);
            CoupleMonth[] history = [.. months.SkipWhile(month => hasWealth && double.IsNaN(month.Wealth))];
            rowsBeforeWealth[0] += months.Count - history.Length;
            if (history.Length == 0)
            {
                couplesWithoutMonths[0]++;
                continue;
            }

            int first = history[0].Month;
            int last = history[^1].Month;
            if ((long)last - first >= StartingCouple.MostMonths)
            {
                throw new InputException(
                    $"{table.Source}: couple {panel.NameOf(couple)} is seen from {first} to {last}, "
                        + "but time must count months."
                );
            }
            couplesByGroup[group].Add(history);
        }
        return [.. Mapping.Groups.Zip(couplesByGroup, (group, couples) => new GroupHistories(group, couples))];
    }

    private static List<CoupleMonth> MonthsOf(Panel<CoupleMonth> panel, int couple)
    {
        var rows = panel.RowsOf(couple).Span;
        var months = new List<CoupleMonth>(rows.Length);
        foreach (int row in rows)
        {
            if (panel[row].Kept)
                months.Add(panel[row].Payload with { Month = panel[row].Time });
        }
        return months;
    }

    private static Cell[] KeptRow(GroupHistories group) =>
        [$"kept: {group.Group}", "couples", new(group.Couples.Count, "N0")];
}
