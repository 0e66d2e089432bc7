namespace Emax.Models.FamilySearch;

/// <summary>The keys of a family-search model file.</summary>
internal sealed class FamilySearchKind : ModelKind, IStartsFromData
{
    private enum Spacing
    {
        Curved,
        Uniform,
    }

    public override string Name => FamilySearchModel.Kind;

    internal override string[] DataKeys => CoupleReader.Keys;

    internal override PanelReading Panel(TomlNode data, Model model, Func<TomlNode, Source> open)
    {
        var reader = new CoupleReader(data, (FamilySearchModel)model, open);
        return new(reader.Mapping.Names.Concat(["moment", "bootstrap_se"]), (table, run) =>
            table.Find("moment") >= 0 ? SippMoments.Read(table, model.Groups) : reader.Read(table, run)
        )
        {
            Complete = (targets, origin) => WithCouples(targets, origin, (FamilySearchModel)model),
        };
    }

    internal override Model Read(TomlNode root, Engine engine, Func<TomlNode, Source> open)
    {
        var settings = root.Section(
            "settings",
            "interest_rate",
            "discount_factor",
            "debt_max",
            "wage_segments",
            "months",
            "couples"
        );
        var solver = root.Section(
            "solver",
            "mode",
            "steps",
            "wealth_points",
            "wealth_spacing",
            "wealth_max",
            "wage_points",
            "wage_min",
            "wage_max",
            "tolerance",
            "max_rounds",
            "moments",
            "copies",
            "seed"
        );
        var (usual, sheet) = (
            new FamilySettings(),
            FamilyParameters.Read(new(GroupValues(root, "interest_rate", "discount_factor")))
        );
        return new FamilySearchModel(
            sheet,
            new()
            {
                DebtMax = settings["debt_max"]?.Number ?? usual.DebtMax,
                WageSegments = settings["wage_segments"]?.Numbers ?? usual.WageSegments,
                Months = settings["months"]?.Whole ?? usual.Months,
                Mode = solver["mode"]?.Choice<FamilyMode>() ?? usual.Mode,
                ReplicationSteps = solver["steps"]?.Whole ?? usual.ReplicationSteps,
                WealthPoints = solver["wealth_points"]?.Whole ?? usual.WealthPoints,
                UniformWealth = solver["wealth_spacing"]?.Choice<Spacing>() == Spacing.Uniform,
                WealthMax = solver["wealth_max"]?.Number ?? usual.WealthMax,
                WagePoints = solver["wage_points"]?.Whole ?? usual.WagePoints,
                WageMin = solver["wage_min"]?.Number ?? usual.WageMin,
                WageMax = solver["wage_max"]?.Number ?? usual.WageMax,
                Tolerance = solver["tolerance"]?.Number ?? usual.Tolerance,
                MaxRounds = solver["max_rounds"]?.Whole ?? usual.MaxRounds,
                SimulatedCopies = Simulated(solver, "copies", 100),
                Seed = solver["seed"]?.Long ?? usual.Seed,
            },
            settings["couples"] is { } file ? ReadCouples(open(file), TableOptions.Of(root), sheet.Groups) : [],
            engine
        );
    }

    /// <summary>
    /// Moments that were made from a panel depend on its starting couples, which are looked for beside them: in
    /// <c>couples.csv</c> for a file named <c>moments</c>, as Emax writes the two, and otherwise in
    /// <c>NAME_couples.csv</c>.
    /// </summary>
    private static Targets WithCouples(Targets data, DataOrigin origin, FamilySearchModel model)
    {
        string[] fromPanel =
        [
            .. data
                .Moments.Where(moment => moment.People is not null || moment.Timing is not null)
                .Select(moment => moment.Key.Group)
                .Intersect(model.Groups),
        ];
        if (data.Starts.Count > 0 || fromPanel.Length == 0)
            return data;
        string name = Path.GetFileNameWithoutExtension(origin.Source.FileName);
        var beside = origin.Source.Beside(name == "moments" ? "couples.csv" : $"{name}_couples.csv");
        if (beside.Exists)
        {
            var start = CoupleHistory.StartFrom(ReadCouples(origin.Note(beside), new(), [.. model.Groups]));
            string note = $"The model starts from the couples in {beside}.";
            return data with { Starts = [start], Notes = [.. data.Notes, note] };
        }
        string warning =
            $"{origin.Source} was made from a panel, but the model does not start from that panel's "
            + $"couples, since there is no {beside}. Put its couples.csv there, or name it in settings.couples.";
        return fromPanel.All(model.HasCouples) ? data : data with { Warnings = [.. data.Warnings, warning] };
    }

    /// <summary>Without a group column, every group starts from all the rows.</summary>
    private static Dictionary<string, StartingCouple[]> ReadCouples(
        Source source,
        TableOptions options,
        string[] groups
    )
    {
        using var table = TableReader.Open(
            source,
            options with
            {
                Sheet = null,
            },
            "wealth",
            "wage_husband",
            "wage_wife",
            "months"
        );
        var (wealth, his, hers, months) = (
            table.Column("wealth"),
            table.Column("wage_husband"),
            table.Column("wage_wife"),
            table.Column("months")
        );
        var (group, weight, rows) = (
            table.Find("group"),
            table.Find("weight"),
            new List<(string? Group, StartingCouple Couple)>()
        );
        while (table.Read())
        {
            _ = table.Whole(months);
            rows.Add(
                (
                    group < 0 ? null : table.OneOf(group, groups, "group"),
                    new(
                        table.Required(wealth),
                        table.Within(his, Domain.NonNegative),
                        table.Within(hers, Domain.NonNegative),
                        (int)table.Within(months, new(1, StartingCouple.MostMonths)),
                        weight < 0 ? 1 : table.Within(weight, Domain.Positive)
                    )
                )
            );
        }
        if (rows.Count == 0)
            throw new InputException($"{source} has a header but no rows.");
        return groups
            .Select(name =>
                (name, own: rows.Where(row => (row.Group ?? name) == name).Select(row => row.Couple).ToArray())
            )
            .Where(pair => pair.own.Length > 0)
            .ToDictionary();
    }
}
