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
        var source = new PanelSource(table, Mapping);
        var rows = new CoupleRowReader(source, wage, wealth, model.Settings);
        var panel = new Panel<CoupleMonth>(source, rows.Read);

        bool hasWealth = Mapping.Find(source.Table, "wealth") >= 0;
        var groups = HistoriesByGroup(panel, table, hasWealth, source.Drops);
        if (groups.All(group => group.Couples.Count == 0))
            throw source.NobodyLeft();

        var targets = CoupleHistory.ToTargets(groups, model.Settings, run) with
        {
            Notes = NotesOn(source.Table, hasWealth),
            Warnings = [.. StrayLayoffWarning(groups)],
        };
        return source.Account(targets, groups.Where(group => group.Couples.Count > 0).Select(KeptRow));
    }

    /// <summary>A panel that marks a layoff in the job's last month would otherwise seem to have only quits.</summary>
    private static string[] StrayLayoffWarning(GroupHistories[] groups)
    {
        static bool IsStray(SpouseMonth now, SpouseMonth next) =>
            now is { LaidOff: true, Wage: > 0 } && next is { LaidOff: not true, Wage: 0 };
        static int StraysIn(CoupleMonth[] months) =>
            months
                .Zip(months.Skip(1))
                .Count(pair =>
                    IsStray(pair.First.Husband, pair.Second.Husband) || IsStray(pair.First.Wife, pair.Second.Wife)
                );

        int strays = groups.SelectMany(group => group.Couples).Sum(StraysIn);
        if (strays == 0)
            return [];
        return
        [
            $"In {Text.Count(strays, "month")} a layoff is marked in a job's last month, and not in the "
                + "month after it, which is where it is read.",
        ];
    }

    private List<string> NotesOn(TableReader table, bool hasWealth)
    {
        List<string> notes = [];
        if (Mapping.Maps("wage_husband") && !wage.HasFactor)
            notes.Add("Wages are taken to be the pay for a month. data.wage.multiply converts any other.");
        notes.Add("The model starts from these couples' first months, which are in couples.csv.");
        if (!hasWealth)
            notes.Add("The panel has no wealth, so every couple starts with none.");
        if (Spouses.Both.Any(spouse => Mapping.Find(table, $"employer_{spouse.Name()}") < 0))
        {
            string change = model.Settings.IsContinuous ? "change of wage" : "move to another wage cell";
            notes.Add($"Without an employer column, any {change} counts as a change of job.");
        }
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
                    $"{table.Source}: couple {panel.NameOf(couple)} is seen from {panel.NameOfTime(first)} "
                        + $"to {panel.NameOfTime(last)}, but time must count months."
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
