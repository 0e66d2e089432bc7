namespace Emax.Models.Education;

/// <summary>The keys of an education-and-marriage model file.</summary>
internal sealed class EducationKind : ModelKind
{
    private static readonly string[] ParametersInSettings =
    [
        "discount_factor",
        "welfare_reform_year",
        "joint_taxation",
    ];

    private static readonly string[] SettingsKeys =
    [
        .. ParametersInSettings,
        "choices",
        "retirement_age",
        "last_age",
        "taxes",
        "scales",
    ];

    public override string Name => EducationModel.Kind;

    public override IReadOnlyList<string> Keys => [.. EducationModel.SharedKeys, "solver", "groups"];

    public override IReadOnlyList<string> DataKeys => LifeReader.Keys;

    public override PanelReading Panel(ModelInput file, Model model)
    {
        var reader = new LifeReader(file.Data, (EducationModel)model, file.Open);
        return new(reader.Mapping, reader.Read);
    }

    public override Model Read(ModelInput file)
    {
        var settings = file.Root.Section("settings", SettingsKeys);
        var solver = file.Root.Section("solver", "knots", "draws", "wage_nodes", "people", "seed");
        var scales = settings.Section("scales", [.. new EducationSettings().Scales.Keys]);
        var values = file.GroupValues(ParametersInSettings).Concat(SharedValues(file.Root));
        var chosen = ReadSettings(settings, scales, solver);
        var taxes = settings["taxes"] is { } path ? file.Open(path) : Source.Example("federal-tax.csv");
        return new EducationModel(values, chosen, TaxFile.Read(taxes), file.Engine);
    }

    /// <summary>The parameters that all groups share, but for those in <c>settings</c>.</summary>
    private static IEnumerable<KeyValuePair<string, double>> SharedValues(TomlNode root) =>
        from key in EducationModel.SharedKeys
        where key != "settings"
        from leaf in root.Required(key).Leaves()
        select KeyValuePair.Create($"{key}.{leaf.Path}", leaf.Node.Number);

    private static EducationSettings ReadSettings(TomlNode settings, TomlNode scales, TomlNode solver)
    {
        var usual = new EducationSettings();
        return new()
        {
            Choices = settings["choices"]?.Choice<ChoiceRule>() ?? usual.Choices,
            RetirementAge = settings["retirement_age"]?.Whole ?? usual.RetirementAge,
            LastAge = settings["last_age"]?.Whole ?? usual.LastAge,
            Scales = usual.Scales.ToDictionary(pair => pair.Key, pair => scales[pair.Key]?.Number ?? pair.Value),
            Knots = solver["knots"]?.Whole ?? usual.Knots,
            Draws = solver["draws"]?.Whole ?? usual.Draws,
            WageNodes = solver["wage_nodes"]?.Whole ?? usual.WageNodes,
            People = solver["people"]?.Whole ?? usual.People,
            Seed = solver["seed"]?.Long ?? usual.Seed,
        };
    }
}
