namespace Emax.Models.Education;

/// <summary>The keys of an education-and-marriage model file.</summary>
internal sealed class EducationKind : ModelKind
{
    public override string Name => EducationModel.Kind;

    internal override string[] Keys => [.. EducationModel.SharedKeys, "solver", "groups"];

    internal override string[] DataKeys => LifeReader.Keys;

    internal override PanelReading Panel(TomlNode data, Model model, Func<TomlNode, Source> open)
    {
        var reader = new LifeReader(data, (EducationModel)model, open);
        return new(reader.Mapping.Names, reader.Read);
    }

    internal override Model Read(TomlNode root, Engine engine, Func<TomlNode, Source> open)
    {
        string[] numbers = ["discount_factor", "welfare_reform_year", "joint_taxation"];
        var (settings, solver, usual) = (
            root.Section("settings", [.. numbers, "retirement_age", "last_age", "taxes", "scales"]),
            root.Section("solver", "knots", "draws", "people", "seed"),
            new EducationSettings()
        );
        var scales = settings.Section("scales", [.. usual.Scales.Keys]);
        var shared = EducationModel
            .SharedKeys[..^1]
            .SelectMany(key =>
                root.Required(key).Leaves().Select(leaf => KeyValuePair.Create($"{key}.{leaf.Path}", leaf.Node.Number))
            );
        return new EducationModel(
            GroupValues(root, numbers).Concat(shared),
            new()
            {
                RetirementAge = settings["retirement_age"]?.Whole ?? usual.RetirementAge,
                LastAge = settings["last_age"]?.Whole ?? usual.LastAge,
                Scales = usual.Scales.ToDictionary(pair => pair.Key, pair => scales[pair.Key]?.Number ?? pair.Value),
                Knots = solver["knots"]?.Whole ?? usual.Knots,
                Draws = solver["draws"]?.Whole ?? usual.Draws,
                People = solver["people"]?.Whole ?? usual.People,
                Seed = solver["seed"]?.Long ?? usual.Seed,
            },
            TaxFile.Read(settings["taxes"] is { } file ? open(file) : Source.Example("federal-tax.csv")),
            engine
        );
    }
}
