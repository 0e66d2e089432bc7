namespace Emax.Models.FamilySearch;

/// <summary>From a monthly panel with a row per couple to the moments of the family-search model.</summary>
internal sealed class CoupleReader(TomlNode data, FamilySearchModel model, Func<TomlNode, Source> open)
{
    public static readonly string[] Keys = [.. PanelMapping.Keys, "wage", "wealth"];

    private readonly Amount wage = Amount.From(data.Section("wage", Amount.Keys)),
        wealth = Amount.From(data.Section("wealth", Amount.Keys));

    public PanelMapping Mapping { get; } =
        new(
            data,
            model.Groups,
            open,
            "month",
            [
                "wealth",
                .. from role in (string[])["wage", "employer", "layoff"]
                from spouse in CoupleMoments.Spouses
                select $"{role}_{spouse}",
            ]
        )
        {
            Ungrouped = model.Selected,
        };

    public Targets Read(TableReader table, RunOptions run)
    {
        var drops = new DropLog();
        bool hasWealth = Mapping.Find(table, "wealth") >= 0;
        List<string> notes =
        [
            .. Mapping.Unused(table),
            "The model starts from these couples' first months, which are in couples.csv.",
        ];
        if (!hasWealth)
            notes.Add("The panel has no wealth, so every couple starts with none.");
        if (CoupleMoments.Spouses.Any(spouse => Mapping.Find(table, $"employer_{spouse}") < 0))
            notes.Add("Without an employer column, any move to another wage cell counts as a change of job.");
        var panel = new Panel<CoupleMonth>(table, Mapping, drops, null, RowReader(table, drops));

        long[] early = drops.Counter("rows", "before wealth is first seen"),
            empty = drops.Counter("people", "no usable month");
        (string Group, List<CoupleMonth[]> Couples)[] groups =
        [
            .. Mapping.Groups.Select(group => (group, new List<CoupleMonth[]>())),
        ];
        foreach (var (person, group) in panel.People)
        {
            CoupleMonth[] all =
            [
                .. panel
                    .RowsOf(person)
                    .ToArray()
                    .Where(row => panel[row].Kept)
                    .Select(row => panel[row].Payload with { Month = panel[row].Time }),
            ];
            CoupleMonth[] kept = [.. all.SkipWhile(month => hasWealth && double.IsNaN(month.Wealth))];
            early[0] += all.Length - kept.Length;
            if (kept.Length == 0)
                empty[0]++;
            else if ((long)kept[^1].Month - kept[0].Month >= StartingCouple.MostMonths)
                throw new InputException(
                    $"{table.Source}: couple {panel.NameOf(person)} is seen from {kept[0].Month} to {kept[^1].Month}, but time must count months."
                );
            else
                groups[group].Couples.Add(kept);
        }
        if (groups.All(group => group.Couples.Count == 0))
            throw new InputException($"Nobody is left of {table.Source}. {drops}.");
        var counts = groups
            .Where(group => group.Couples.Count > 0)
            .Select(group => new Cell[] { $"kept: {group.Group}", "couples", new(group.Couples.Count, "N0") });
        return CoupleHistory.ToTargets([.. groups], model.Settings, run) with
        {
            Notes = [.. table.Notes, .. notes],
            Tables = [drops.ToTable(counts)],
        };
    }

    private Func<CoupleMonth?> RowReader(TableReader table, DropLog drops)
    {
        var (missing, cells, employers, prices) = (
            Mapping.Missing,
            model.Settings.Wages(),
            new Identifiers(),
            Mapping.Prices(table)
        );
        var (wealthAt, weightOf) = (Mapping.Find(table, "wealth"), Mapping.Weights(table, drops));
        var columns = Array.ConvertAll(CoupleMoments.Spouses, spouse =>
            (
                Wage: Mapping.Column(table, $"wage_{spouse}"),
                Employer: Mapping.Find(table, $"employer_{spouse}"),
                Layoff: Mapping.Find(table, $"layoff_{spouse}")
            )
        );
        long[] noWage = drops.Counter("rows", "a wage is missing, or is outside its min and max"),
            oddWealth = drops.Counter("values", "wealth is outside its min and max");

        SpouseMonth? Spouse(int spouse)
        {
            var at = columns[spouse];
            double written = missing.Number(table, at.Wage),
                pay = written == 0 ? 0 : wage.Convert(written, prices()),
                layoff = missing.Number(table, at.Layoff);
            if (pay < 0)
                throw table.Error(
                    at.Wage,
                    $"is {table.Words(at.Wage)}, but must be a wage, or 0 for no job. If that is a code, list it in data.missing."
                );
            if (layoff is not (0 or 1 or double.NaN))
                throw table.Error(
                    at.Layoff,
                    $"is {table.Words(at.Layoff)}, but must be 1 if last month's job ended in a layoff, and otherwise 0."
                );
            return double.IsNaN(pay) || (pay > 0 && wage.Trims(pay))
                ? null
                : new(
                    pay,
                    at.Employer < 0 ? FamilySettings.JobOf(cells, pay)
                        : missing.Holds(table, at.Employer) ? 0
                        : 1 + employers.Of(table.Identifier(at.Employer)),
                    double.IsNaN(layoff) ? null : layoff == 1
                );
        }

        return () =>
        {
            if (weightOf() is not { } weight)
                return null;
            double assets = wealth.Convert(missing.Number(table, wealthAt), prices());
            oddWealth[0] += wealth.Trims(assets) ? 1 : 0;
            if ((Spouse(0), Spouse(1)) is ({ } husband, { } wife))
                return new(0, husband, wife, wealth.Trims(assets) ? double.NaN : assets, weight);
            noWage[0]++;
            return null;
        };
    }
}
