namespace Emax.Data;

/// <summary>
/// Makes a file's model. A wildcard in <c>--set</c> can be matched only against a model, so the model is read, the
/// matches go into the tree, and it is read again. A file without groups gets them by calibration in between.
/// </summary>
internal sealed class ModelBuilder(ModelInput file, Reading reading, Overrides overrides)
{
    /// <summary>Whether the groups' values are those of a calibration that was made in reading.</summary>
    public bool IsCalibratedAsRead { get; private set; }

    public bool TakesGroupsFromData => file.Kind is ICalibrates && reading.TakesGroupsFromData;

    private bool NamesOwnData => file.Root["data"]?["file"] is not null;

    public Model Build()
    {
        var model = Read();
        if (overrides.StoreSettings(model))
            model = Read();
        RefuseOverridesThatWouldBeLost();

        bool hasData = NamesOwnData || reading.Data is not null;
        if (model.Groups.Count == 0 && !TakesGroupsFromData && hasData)
            model = CalibratedToData(model);
        return overrides.StoreOthers(model) ? Read() : model;
    }

    public Estimate Calibrate(Model model, Targets data, IReadOnlyList<string> groups, RunOptions run) =>
        file.Kind is ICalibrates kind
            ? kind.Calibrate(model, data, groups, run)
            : throw new InputException($"The {file.Kind.Name} model has no exact calibration; estimate it.");

    private void RefuseOverridesThatWouldBeLost()
    {
        if (TakesGroupsFromData && overrides.OfGroups is { } lost)
        {
            throw lost.Error(
                "The groups' parameters come from the data here, so this would have no effect. "
                    + "Calibrate first, and change the model.toml that is written."
            );
        }
    }

    private Model CalibratedToData(Model withoutGroups)
    {
        var data = new DataSection(file, withoutGroups).Read(NamesOwnData ? null : reading.Data, new());
        file.Root.StoreGroups(file.Kind, Calibrate(withoutGroups, data, [], new()));
        IsCalibratedAsRead = overrides.OfGroups is null;
        return Read();
    }

    /// <summary>A model knows no lines, so its complaints are given that of the key at fault.</summary>
    private Model Read()
    {
        try
        {
            var model = file.Kind.Read(file);
            RequirePlacesInFile(model);
            return model;
        }
        catch (InputException error) when (!NamesItsPlace(error))
        {
            var key = error.Path is null ? file.Root : file.Root.Nearest(file.Kind.Address(error.Path));
            throw key.Error(error.Message);
        }
    }

    private bool NamesItsPlace(InputException error) =>
        error.Message.StartsWith(file.Files.ModelFile.Name, StringComparison.Ordinal)
        || error.Message.StartsWith(TomlNode.CommandLinePlace, StringComparison.Ordinal);

    /// <summary>
    /// Overrides and estimates are stored by path, and would be lost for a parameter that has no place.
    /// </summary>
    private void RequirePlacesInFile(Model model)
    {
        var keys = file.Kind.Keys;
        string[] places = keys.Contains("groups") ? [.. keys.Except(["groups"]), .. model.Groups] : [.. keys];
        foreach (var parameter in model.Parameters)
        {
            string[] parts = parameter.Path.Split('.');
            bool isCommon = parts.Length == 1 && file.Kind.CommonParametersKey is not null;
            if (!isCommon && !places.Contains(parts[0]))
            {
                throw new InputException(
                    $"The parameter {parameter.Path} has no place in a {file.Kind.Name} model file. "
                        + $"Its path must start with one of {Text.List(places)}."
                );
            }
        }
    }
}
