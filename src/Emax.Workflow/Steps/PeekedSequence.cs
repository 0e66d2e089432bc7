namespace Emax.Workflow;

/// <summary>
/// A sequence that is costly to begin, and whose first item is needed ahead. The first pass goes on from that item.
/// </summary>
internal sealed class PeekedSequence<T> : IDisposable
{
    private readonly IEnumerable<T> source;
    private readonly IEnumerator<T> firstPass;
    private bool isFirstPassTaken;

    public PeekedSequence(IEnumerable<T> source)
    {
        this.source = source;
        firstPass = source.GetEnumerator();
        First = firstPass.MoveNext() ? firstPass.Current : throw new InvalidOperationException("There are no items.");
    }

    public T First { get; }

    /// <summary>All the items, however often they are gone through.</summary>
    public IEnumerable<T> Items()
    {
        var items = isFirstPassTaken ? source : FirstPass();
        isFirstPassTaken = true;
        foreach (var item in items)
            yield return item;
    }

    public void Dispose() => firstPass.Dispose();

    private IEnumerable<T> FirstPass()
    {
        yield return First;
        while (firstPass.MoveNext())
            yield return firstPass.Current;
    }
}
