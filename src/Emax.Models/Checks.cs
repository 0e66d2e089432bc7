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

        if (!IsFiniteAndRising(values))
            throw Refusal(path, $"is {Text.List(values.Select(Text.Exact))}, but must be finite and rising.");
    }

    public static void That(bool holds, string path, string complaint)
    {
        if (!holds)
            throw Refusal(path, complaint);
    }

    private static InputException Refusal(string path, string complaint) => new($"{path} {complaint}") { Path = path };

    private static bool IsFiniteAndRising(IReadOnlyList<double> values)
    {
        double previous = double.NegativeInfinity;
        for (int i = 0; i < values.Count; i++)
        {
            if (!double.IsFinite(values[i]) || values[i] <= previous)
                return false;
            previous = values[i];
        }
        return true;
    }
}
