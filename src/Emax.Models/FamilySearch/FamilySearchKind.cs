namespace Emax.Models.FamilySearch;

/// <summary>The keys of a family-search model file.</summary>
internal sealed class FamilySearchKind : ModelKind, IStartsFromData
{
    private const int UsualCopies = 100;

    private static readonly string[] SettingsKeys =
    [
        "interest_rate",
        "discount_factor",
        "debt_max",
        "leisure_unit",
        "wage_segments",
        "months",
        "couples",
    ];

    private static readonly string[] SolverKeys =
    [
        "mode",
        "method",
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
        "seed",
    ];

    private enum Spacing
    {
        Curved,
        Uniform,
    }

    public override string Name => FamilySearchModel.Kind;

    public override IReadOnlyList<string> DataKeys => CoupleReader.Keys;

    public override PanelReading Panel(ModelInput file, Model model)
    {
        var families = (FamilySearchModel)model;
        var reader = new CoupleReader(file.Data, families, file.Open);

        // The paper's own table of moments is neither a moments file nor a panel.
        Targets ReadTable(TableReader table, RunOptions run) =>
            table.Find("moment") >= 0 ? SippMoments.Read(table, model.Groups) : reader.Read(table, run);
        return new(reader.Mapping, ReadTable)
        {
            OwnTableColumns = ["moment", "bootstrap_se"],
            Complete = (targets, origin) => CouplesFile.AddTo(targets, origin, families),
        };
    }

    public override Model Read(ModelInput file)
    {
        var settings = file.Root.Section("settings", SettingsKeys);
        var solver = file.Root.Section("solver", SolverKeys);
        var chosen = ReadSettings(settings, solver);
        chosen.Check();
        var sheet = new ParameterSheet(file.GroupValues("interest_rate", "discount_factor"));
        var parameters = FamilyParameters.Read(sheet, chosen.LeisureUnit);
        var couples = settings["couples"] is { } path
            ? CouplesFile.Read(file.Open(path), TableOptions.Of(file.Root), parameters.Groups)
            : [];
        return new FamilySearchModel(parameters, chosen, couples, file.Engine);
    }

    private static FamilySettings ReadSettings(TomlNode settings, TomlNode solver)
    {
        var usual = new FamilySettings();
        return new()
        {
            DebtMax = settings["debt_max"]?.Number ?? usual.DebtMax,
            LeisureUnit = settings["leisure_unit"]?.Number ?? usual.LeisureUnit,
            WageSegments = settings["wage_segments"]?.Numbers ?? usual.WageSegments,
            Months = settings["months"]?.Whole ?? usual.Months,
            Mode = solver["mode"]?.Choice<FamilyMode>() ?? usual.Mode,
            Method = solver["method"]?.Choice<FamilyMethod>() ?? usual.Method,
            ReplicationSteps = solver["steps"]?.Whole ?? usual.ReplicationSteps,
            WealthPoints = solver["wealth_points"]?.Whole ?? usual.WealthPoints,
            UniformWealth = solver["wealth_spacing"]?.Choice<Spacing>() == Spacing.Uniform,
            WealthMax = solver["wealth_max"]?.Number ?? usual.WealthMax,
            WagePoints = solver["wage_points"]?.Whole ?? usual.WagePoints,
            WageMin = solver["wage_min"]?.Number ?? usual.WageMin,
            WageMax = solver["wage_max"]?.Number ?? usual.WageMax,
            Tolerance = solver["tolerance"]?.Number ?? usual.Tolerance,
            MaxRounds = solver["max_rounds"]?.Whole ?? usual.MaxRounds,
            SimulatedCopies = MomentMethod.Simulations(solver, "copies", UsualCopies),
            Seed = solver["seed"]?.Long ?? usual.Seed,
        };
    }
}
