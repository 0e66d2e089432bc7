namespace Emax.Data;

/// <summary>
/// The few highest values of a column, to see whether the highest is a top-code. It counts people and not rows, since
/// one person may keep the highest wage for years.
/// </summary>
internal sealed class TopValues
{
    public const int Kept = 6;

    /// <summary>
    /// A top-code holds at least this many people, and this many times as many as any value just below.
    /// </summary>
    private const int LeastPeople = 5;
    private const int LeastRatio = 3;

    /// <summary>From the highest down.</summary>
    private readonly List<Heap> heaps = [];

    private double threshold = double.NegativeInfinity;

    /// <summary>Null unless a mass of people stands at the highest value.</summary>
    public TopCode? TopCode
    {
        get
        {
            if (heaps.Count < Kept)
                return null;
            var top = heaps[0];
            int mostBelow = heaps.Skip(1).Max(heap => heap.People.Count);
            return IsMass(top.People.Count, mostBelow) ? new(top.Written, top.LeastAmount, top.People.Count) : null;
        }
    }

    public static bool IsMass(long atTop, long mostBelow) => atTop >= Math.Max(LeastPeople, LeastRatio * mostBelow);

    /// <param name="written">As the file has it, which is what a survey caps.</param>
    /// <param name="amount">In the model's units.</param>
    /// <param name="person">Any number that tells people apart.</param>
    public void Add(double written, double amount, int person)
    {
        if (written >= threshold)
            HeapAt(written).Add(amount, person);
    }

    private Heap HeapAt(double written)
    {
        int position = 0;
        while (position < heaps.Count && heaps[position].Written > written)
            position++;
        if (position < heaps.Count && heaps[position].Written == written)
            return heaps[position];

        var heap = new Heap(written);
        heaps.Insert(position, heap);
        if (heaps.Count > Kept)
            heaps.RemoveAt(Kept);
        if (heaps.Count == Kept)
            threshold = heaps[^1].Written;
        return heap;
    }

    private sealed class Heap(double written)
    {
        public double Written => written;

        public double LeastAmount { get; private set; } = double.PositiveInfinity;

        public HashSet<int> People { get; } = [];

        public void Add(double amount, int person)
        {
            LeastAmount = Math.Min(LeastAmount, amount);
            People.Add(person);
        }
    }
}

/// <summary>A value at which a survey seems to have capped a column.</summary>
/// <param name="Written">As the file has it.</param>
/// <param name="LeastAmount">The least that it stands for in the model's units, where prices or hours differ.</param>
/// <param name="People">Those who have it.</param>
internal sealed record TopCode(double Written, double LeastAmount, int People);
