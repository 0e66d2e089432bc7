namespace Emax;

/// <summary>Reads which parameters are free, tied and bounded from the options' patterns.</summary>
internal sealed class FreeParameters
{
    private readonly ParameterSet parameters;
    private readonly int[] leader;

    public FreeParameters(Model model, ParameterSet start, EstimationOptions options, IReadOnlyList<string> groups)
    {
        parameters = start;
        int[] Matching(string key, string pattern) => InputException.At($"estimation.{key}", () => parameters.Matching(pattern));
        var free = options.Free.SelectMany(pattern => Matching("free", pattern).Where(i => !parameters[i].Calibrated || !PathPattern.HasWildcard(pattern))).ToHashSet();
        var held = options.Fixed.SelectMany(pattern => Matching("fixed", pattern)).ToHashSet();
        free.UnionWith([.. parameters.ShareSets.Where(set => set.Any(free.Contains)).SelectMany(set => set)]);
        free.ExceptWith(held);
        free.RemoveWhere(i => !groups.Any(group => model.Affects(parameters.PathAt(i), group)));
        ShareSets = [.. parameters.ShareSets.Select(set => set.Where(free.Contains).ToArray()).Where(set => set.Length > 1 && set.Sum(i => parameters[i].Value) > 0)];
        free.ExceptWith([.. parameters.ShareSets.SelectMany(set => set).Except(ShareSets.SelectMany(set => set))]);
        Indices = [.. free.Order()];
        if (Indices.Length == 0)
            throw new InputException($"No parameter of {Text.List(groups)} is free: estimation.free is {Text.List(options.Free.DefaultIfEmpty("empty"))}.");

        leader = [.. Enumerable.Range(0, parameters.Count)];
        foreach (var tie in options.Ties)
            Tie([.. tie.SelectMany(pattern => Matching("ties", pattern)).Distinct()], free);
        Limits = [.. parameters.Select(parameter => parameter.Domain)];
        foreach (var (pattern, bound) in options.Bounds)
        {
            if (!(bound.Lower < bound.Upper))
                throw new InputException($"The bounds of {pattern} are {Text.Number(bound.Lower)} and {Text.Number(bound.Upper)}, but the first must be the lower.");
            foreach (int i in Matching("bounds", pattern).Where(free.Contains))
                Limits[i] = Limits[RequirePair(i, "bounded")].Within(bound);
        }
    }

    public int[] Indices { get; }

    /// <summary>The free members of each set of shares. Together they keep the sum that they start with.</summary>
    public int[][] ShareSets { get; }

    /// <summary>By parameter: its domain, narrowed by any bounds.</summary>
    public Domain[] Limits { get; }

    /// <summary>The first of the parameters that one is tied to, or itself.</summary>
    public int LeaderOf(int index) => leader[index] == index ? index : LeaderOf(leader[index]);

    private void Tie(int[] members, HashSet<int> free)
    {
        string names = Text.List(members.Select(parameters.PathAt));
        if (members.Length < 2)
            throw new InputException($"A tie needs two parameters or more, but one names only {names}.");
        if (!members.Any(free.Contains))
            return;
        if (!members.All(free.Contains))
            throw new InputException($"The tie of {names} includes {parameters.PathAt(members.First(i => !free.Contains(i)))}, which is fixed or belongs to a group that is not being estimated.");
        (int Place, double Sum)? Role(int i) => ShareSets.FirstOrDefault(set => set.Contains(RequirePair(i, "tied"))) is { } set
            ? (Array.IndexOf(set, i), Math.Round(set.Sum(j => parameters[j].Value), 12))
            : null;
        if (members.Select(Role).Distinct().Count() > 1)
            throw new InputException($"The tie of {names} cannot hold: a share can be tied only to the same share of another pair.");
        // A pair of shares moves by its first.
        int Mover(int i) => ShareSets.FirstOrDefault(set => set.Contains(i))?[0] ?? i;
        foreach (int member in members)
            leader[LeaderOf(Mover(member))] = LeaderOf(Mover(members[0]));
    }

    private int RequirePair(int index, string verb) => ShareSets.FirstOrDefault(set => set.Contains(index)) is { Length: > 2 } set
        ? throw new InputException($"{parameters.PathAt(index)} is one of {set.Length} free shares, but only one of two can be {verb}. Fix the others.")
        : index;
}
