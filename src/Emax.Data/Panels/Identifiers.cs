namespace Emax.Data;

/// <summary>Numbers identifiers from 0 in the order in which they are met.</summary>
internal sealed class Identifiers
{
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> numbers = SpanLookup.Create();
    private int last = -1;

    public List<string> Names { get; } = [];

    public int Of(ReadOnlySpan<char> name)
    {
        // A person's rows mostly follow each other.
        bool isSameAsLast = last >= 0 && name.SequenceEqual(Names[last]);
        if (!isSameAsLast)
            last = numbers.TryGetValue(name, out int known) ? known : Add(name.ToString());
        return last;
    }

    private int Add(string name)
    {
        int number = Names.Count;
        Names.Add(name);
        numbers.Dictionary[name] = number;
        return number;
    }
}

/// <summary>A dictionary in which a cell can be looked up without making a string of it.</summary>
internal static class SpanLookup
{
    public static Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> Create() =>
        new Dictionary<string, int>().GetAlternateLookup<ReadOnlySpan<char>>();
}
