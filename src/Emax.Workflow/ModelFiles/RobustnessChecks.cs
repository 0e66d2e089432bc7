namespace Emax.Data;

/// <summary>A model file's <c>[robustness]</c>: by parameter or setting, a list of other values.</summary>
internal static class RobustnessChecks
{
    public static RobustnessCheck[] Read(TomlNode root, Model model)
    {
        var table = root.TableAt(ModelKind.RobustnessKey);
        table.RequireTable();
        return [.. table.Leaves().SelectMany(leaf => leaf.Node.Items.Select(item => CheckOf(leaf.Path, item, model)))];
    }

    /// <summary>A key of one word is a setting.</summary>
    private static RobustnessCheck CheckOf(string key, TomlNode value, Model model)
    {
        bool isBare = !key.Contains('.', StringComparison.Ordinal);
        string path = isBare ? $"settings.{key}" : key;
        if (model is IRecalibrates && path.StartsWith("data.", StringComparison.OrdinalIgnoreCase))
            throw new InputException(
                $"{value.Place}: this model's checks do not read the data again, so {key} would change nothing. Run it with --set instead."
            );
        double? number = value.Value is double or long ? value.Number : null;
        if (model.Parameters.Has(path))
            InputException.At(value.Place, () =>
                model.Parameters[model.Parameters.IndexOf(path)].Domain.Require(path, value.Number)
            );
        return new(isBare ? key.ToLowerInvariant() : key, path, TomlWriter.Inline(value), number);
    }
}
