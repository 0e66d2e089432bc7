namespace Emax.Models.Custom;

/// <summary>Numbers things from 0 in the order in which they are first met, and equal ones alike.</summary>
internal sealed class Numbering<T>
    where T : notnull
{
    private readonly Dictionary<T, int> numbers = [];
    private readonly List<T> items = [];

    public IReadOnlyList<T> Items => items;

    public int Count => items.Count;

    /// <summary>Null if it has not been met.</summary>
    public int? Find(T item) => numbers.TryGetValue(item, out int number) ? number : null;

    public int NumberOf(T item)
    {
        if (numbers.TryGetValue(item, out int number))
            return number;
        numbers[item] = items.Count;
        items.Add(item);
        return items.Count - 1;
    }
}
