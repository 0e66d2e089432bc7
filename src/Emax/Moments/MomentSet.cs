using System.Collections;

namespace Emax;

/// <summary>An immutable list of moments with distinct keys and finite values.</summary>
public sealed class MomentSet : IReadOnlyList<Moment>
{
    private readonly Moment[] moments;
    private readonly Dictionary<MomentKey, int> index;

    /// <summary>Checks and collects <paramref name="moments"/>.</summary>
    public MomentSet(params IEnumerable<Moment> moments)
    {
        this.moments = [.. moments];
        index = new(this.moments.Length);
        foreach (var moment in this.moments)
        {
            if (!index.TryAdd(moment.Key, index.Count))
                throw new InputException($"The moment {moment.Key} is given twice.");
            if (moment.Value is { } value && !double.IsFinite(value))
                throw new SolveException($"The moment {moment.Key} is {Text.Exact(value)}.");
        }
    }

    /// <inheritdoc/>
    public int Count => moments.Length;

    /// <inheritdoc/>
    public Moment this[int index] => moments[index];

    /// <summary>The value of one moment; an error if there is no such moment or nobody falls under it.</summary>
    public double this[string group, string variable, int period, string cell]
    {
        get
        {
            var key = new MomentKey(group, variable, period, cell);
            return Find(key)?.Value ?? throw new KeyNotFoundException($"There is no value for the moment {key}.");
        }
    }

    /// <summary>The moment with that key, or null.</summary>
    public Moment? Find(MomentKey key) => index.TryGetValue(key, out int at) ? moments[at] : null;

    /// <inheritdoc/>
    public IEnumerator<Moment> GetEnumerator() => ((IEnumerable<Moment>)moments).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
