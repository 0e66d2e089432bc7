namespace Emax.Models;

/// <summary>Checks of settings that several models share.</summary>
internal static class Checks
{
    public static void Within(string path, double value, double lowest, double highest) =>
        new Domain(lowest, highest).Require(path, value);

    public static void Rising(string path, IReadOnlyList<double> values)
    {
        That(values.Count is > 0 and <= 1000, path, $"has {values.Count} entries, but must have from 1 to 1000.");
        That(
            values.All(double.IsFinite) && values.Zip(values.Skip(1)).All(pair => pair.First < pair.Second),
            path,
            $"is {Text.List(values.Select(Text.Exact))}, but must be finite and rising."
        );
    }

    public static void That(bool holds, string path, string complaint)
    {
        if (!holds)
            throw new InputException($"{path} {complaint}") { Path = path };
    }
}
