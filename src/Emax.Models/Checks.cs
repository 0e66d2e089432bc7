namespace Emax.Models;

/// <summary>Checks of settings that several models share.</summary>
internal static class Checks
{
    private const int MostEntries = 1000;

    public static void Within(string path, double value, double lowest, double highest) =>
        new Domain(lowest, highest).Require(path, value);

    public static void Rising(string path, IReadOnlyList<double> values)
    {
        bool hasUsableLength = values.Count is > 0 and <= MostEntries;
        That(hasUsableLength, path, $"has {values.Count} entries, but must have from 1 to {MostEntries}.");

        bool isFinite = values.All(double.IsFinite);
        bool rises = values.Zip(values.Skip(1)).All(pair => pair.First < pair.Second);
        That(isFinite && rises, path, $"is {Text.List(values.Select(Text.Exact))}, but must be finite and rising.");
    }

    public static void That(bool holds, string path, string complaint)
    {
        if (!holds)
            throw new InputException($"{path} {complaint}") { Path = path };
    }
}
