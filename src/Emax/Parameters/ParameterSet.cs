using System.Collections;

namespace Emax;

/// <summary>An immutable set of parameters. Each lies in its domain, and shares sum to one.</summary>
public sealed class ParameterSet : IReadOnlyList<Parameter>
{
    /// <summary>Published shares are rounded; a sum this close to one is rescaled.</summary>
    private const double ShareRounding = 1e-3 + 1e-12;

    /// <summary>A sum this close to one is one, but for the rounding of the addition.</summary>
    private const double SumRounding = 1e-13;

    private readonly Layout layout;
    private readonly double[] values;

    /// <summary>Checks and collects <paramref name="parameters"/>.</summary>
    public ParameterSet(params IEnumerable<Parameter> parameters)
        : this(parameters, absent: []) { }

    /// <summary>
    /// <paramref name="absent"/> are the paths of those that the model could have, but was not given.
    /// </summary>
    internal ParameterSet(IEnumerable<Parameter> parameters, IReadOnlyList<string> absent)
        : this(new Layout([.. parameters]) { Absent = absent }, null) { }

    private ParameterSet(Layout layout, double[]? values)
    {
        this.layout = layout;
        this.values = values ?? [.. layout.Parameters.Select(parameter => parameter.Value)];
        for (int i = 0; i < Count; i++)
            layout.Parameters[i].Domain.Require(layout.Parameters[i].Path, this.values[i]);
        foreach (int[] shares in layout.ShareSets)
            RescaleToOne(shares);
    }

    /// <inheritdoc/>
    public int Count => values.Length;

    /// <summary>The positions of each set of shares.</summary>
    internal IReadOnlyList<int[]> ShareSets => layout.ShareSets;

    /// <inheritdoc/>
    public Parameter this[int index] => layout.Parameters[index] with { Value = values[index] };

    /// <summary>The value of the parameter at <paramref name="path"/>.</summary>
    public double this[string path] => values[IndexOf(path)];

    /// <summary>
    /// A copy in which every parameter that matches <paramref name="pattern"/> is <paramref name="value"/>.
    /// </summary>
    public ParameterSet With(string pattern, double value)
    {
        double[] changed = CopyValues();
        foreach (int index in Matching(pattern))
            changed[index] = value;
        return WithValues(changed);
    }

    /// <inheritdoc/>
    public IEnumerator<Parameter> GetEnumerator() =>
        Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal bool Has(string path) => layout.Index.ContainsKey(path);

    internal double ValueAt(int index) => values[index];

    internal string PathAt(int index) => layout.Parameters[index].Path;

    internal double[] CopyValues() => [.. values];

    /// <summary>The same parameters at other values. The set takes the array over.</summary>
    internal ParameterSet WithValues(double[] changed) => new(layout, changed);

    /// <summary>
    /// The values as checkpoints and batches keep them: those that were <see cref="Parameter.AddedLater"/> come last,
    /// so that the others stand where the first release put them.
    /// </summary>
    internal double[] ToStored() => Array.ConvertAll(layout.StoredOrder, index => values[index]);

    /// <summary>Whether <see cref="ToStored"/> of this release or an earlier one could have given them.</summary>
    internal bool CanRestore(double[] stored) =>
        stored.Length <= Count && stored.Length >= layout.Parameters.Count(parameter => !parameter.AddedLater);

    /// <summary>Stored values in this set's order. Those that an earlier release did not have are this set's.</summary>
    internal double[] ValuesFromStored(ReadOnlySpan<double> stored)
    {
        double[] restored = CopyValues();
        for (int i = 0; i < stored.Length; i++)
            restored[layout.StoredOrder[i]] = stored[i];
        return restored;
    }

    internal ParameterSet WithStored(ReadOnlySpan<double> stored) => WithValues(ValuesFromStored(stored));

    internal int IndexOf(string path) => layout.Index.TryGetValue(path, out int index) ? index : throw Unknown(path);

    /// <summary>The positions of the parameters that match. A pattern that matches none is bad input.</summary>
    internal int[] Matching(string pattern)
    {
        int[] matches =
        [
            .. Enumerable.Range(0, Count).Where(index => PathPattern.Matches(pattern, layout.Parameters[index].Path)),
        ];
        return matches.Length > 0 ? matches : throw Unknown(pattern);
    }

    /// <summary>The optional parameters that were not given, and that a pattern calls by their own name.</summary>
    internal string[] AbsentMatching(string pattern)
    {
        bool IsNamed(string path) =>
            pattern.EndsWith(path[path.LastIndexOf('.')..], StringComparison.OrdinalIgnoreCase);
        return [.. layout.Absent.Where(path => IsNamed(path) && PathPattern.Matches(pattern, path))];
    }

    /// <summary>A bare name, or one after a wildcard, is compared with the last parts of the paths.</summary>
    private InputException Unknown(string path)
    {
        static string AsPattern(string known) =>
            known.LastIndexOf('.') is >= 0 and int dot ? "*" + known[dot..] : known;
        if (AbsentMatching(path) is [var absent, ..])
            return new(
                $"No parameter matches '{path}'. {absent} is optional, and exists once the model file or --set gives it a value."
            );
        bool isBareName = !path.TrimStart('*', '.').Contains('.', StringComparison.Ordinal);
        var candidates = isBareName ? layout.Index.Keys.Select(AsPattern) : layout.Index.Keys;
        string meant = candidates.Contains($"*.{path}", StringComparer.OrdinalIgnoreCase) ? $"*.{path}" : path;
        return new($"No parameter matches '{path}'. {Text.Suggest(meant, candidates)}");
    }

    private void RescaleToOne(int[] shares)
    {
        double sum = shares.Sum(index => values[index]);
        if (Math.Abs(sum - 1) > ShareRounding)
        {
            var first = layout.Parameters[shares[0]];
            string terms = Text.List(shares.Select(index => $"{PathAt(index)} = {Text.Number(values[index])}"));
            throw new InputException(
                $"The shares of {first.ShareOf} sum to {Text.Number(sum)}, but must sum to 1: {terms}."
            )
            {
                Path = first.Path,
            };
        }
        // Shares that already sum to one keep their bits, so that an unchanged model gives unchanged results.
        if (Math.Abs(sum - 1) < SumRounding)
            return;
        foreach (int index in shares)
            values[index] /= sum;
    }

    /// <summary>What copies at other values have in common.</summary>
    private sealed class Layout
    {
        public Layout(Parameter[] parameters)
        {
            Parameters = parameters;
            foreach (var parameter in parameters)
            {
                if (!Index.TryAdd(parameter.Path, Index.Count))
                    throw new InputException($"The parameter {parameter.Path} is given twice.");
                if (parameter.Scale is { } scale)
                    Domain.Positive.Require($"The scale of {parameter.Path}", scale);
            }
            var shares = Index.Values.Where(i => parameters[i].ShareOf is not null);
            ShareSets = [.. shares.GroupBy(i => parameters[i].ShareOf, (_, set) => set.ToArray())];
            StoredOrder = [.. Enumerable.Range(0, parameters.Length).OrderBy(i => parameters[i].AddedLater)];
        }

        public Parameter[] Parameters { get; }

        public Dictionary<string, int> Index { get; } = new(StringComparer.OrdinalIgnoreCase);

        public int[][] ShareSets { get; }

        public int[] StoredOrder { get; }

        public IReadOnlyList<string> Absent { get; init; } = [];
    }
}
