namespace Emax;

/// <summary>Reads which parameters are free, tied and bounded from the options' patterns.</summary>
internal sealed class FreeParameters
{
    private readonly ParameterSet parameters;
    private readonly HashSet<int> free;

    /// <summary>
    /// By parameter: another that it is tied to, or itself. Following these ends at the tie's leader.
    /// </summary>
    private readonly int[] tiedTo;

    public FreeParameters(Model model, ParameterSet start, EstimationOptions options, IReadOnlyList<string> groups)
    {
        parameters = start;
        free = Named(options);
        free.RemoveWhere(i => !groups.Any(group => model.Affects(parameters.PathAt(i), group)));
        ShareSets = MovableShareSets();
        free.ExceptWith(parameters.ShareSets.SelectMany(set => set).Except(ShareSets.SelectMany(set => set)));
        Indices = [.. free.Order()];
        if (Indices.Length == 0)
        {
            string patterns = Text.List(options.Free.DefaultIfEmpty("empty"));
            throw new InputException($"No parameter of {Text.List(groups)} is free: estimation.free is {patterns}.");
        }

        tiedTo = [.. Enumerable.Range(0, parameters.Count)];
        int[][] ties = Lists("ties", options.Ties);
        Array.ForEach(ties, Tie);
        Together = [.. Lists("together", options.Together).Where(members => MoveTogether(members, ties))];

        Limits = [.. parameters.Select(parameter => parameter.Domain)];
        foreach (var (pattern, bound) in options.Bounds)
            Narrow(pattern, bound);
    }

    public int[] Indices { get; }

    /// <summary>The free members of each set of shares. Together they keep the sum that they start with.</summary>
    public int[][] ShareSets { get; }

    /// <summary>
    /// The lists of free parameters that move by one amount. One that is in several moves by their sum.
    /// </summary>
    public int[][] Together { get; }

    /// <summary>By parameter: its domain, narrowed by any bounds.</summary>
    public Domain[] Limits { get; }

    /// <summary>The first of the parameters that one is tied to, or itself.</summary>
    public int LeaderOf(int index) => tiedTo[index] == index ? index : LeaderOf(tiedTo[index]);

    /// <summary>The free shares among which a parameter is; null if it is no share.</summary>
    public int[]? ShareSetOf(int index) => ShareSets.FirstOrDefault(set => set.Contains(index));

    private int[] Matching(string key, string pattern) =>
        InputException.At($"estimation.{key}", () => parameters.Matching(pattern));

    private int[][] Lists(string key, IEnumerable<IReadOnlyList<string>> lists) =>
        [.. lists.Select(patterns => patterns.SelectMany(pattern => Matching(key, pattern)).Distinct().ToArray())];

    /// <summary>
    /// Freeing a parameter frees those tied to it, and freeing a share its whole set. A wildcard never frees a
    /// calibrated parameter.
    /// </summary>
    private HashSet<int> Named(EstimationOptions options)
    {
        IEnumerable<int> Freed(string pattern) =>
            Matching("free", pattern).Where(i => !parameters[i].Calibrated || !PathPattern.HasWildcard(pattern));

        var named = options.Free.SelectMany(Freed).ToHashSet();
        var ties = Lists("ties", options.Ties).Concat(Lists("together", options.Together));
        int[] fellowsInTies = [.. ties.Where(tie => tie.Any(named.Contains)).SelectMany(tie => tie)];
        named.UnionWith(fellowsInTies);
        int[] fellowShares = [.. parameters.ShareSets.Where(set => set.Any(named.Contains)).SelectMany(set => set)];
        named.UnionWith(fellowShares);
        named.ExceptWith(options.Fixed.SelectMany(pattern => Matching("fixed", pattern)));
        return named;
    }

    /// <summary>Shares can move only if two or more are free, and have something to share out.</summary>
    private int[][] MovableShareSets()
    {
        var freeMembers = parameters.ShareSets.Select(set => Array.FindAll(set, free.Contains));
        return [.. freeMembers.Where(set => set.Length > 1 && set.Sum(parameters.ValueAt) > 0)];
    }

    private void Tie(int[] members)
    {
        string names = Text.List(members.Select(parameters.PathAt));
        if (members.Length < 2)
            throw new InputException($"A tie needs two parameters or more, but one names only {names}.");
        if (!AreFree(members))
            return;
        if (members.Select(RoleInPair).Distinct().Count() > 1)
            throw new InputException(
                $"The tie of {names} cannot hold: a share can be tied only to the same share of another pair."
            );

        // A pair of shares moves by its first.
        int Mover(int i) => ShareSetOf(i)?[0] ?? i;
        foreach (int member in members)
            tiedTo[LeaderOf(Mover(member))] = LeaderOf(Mover(members[0]));
    }

    /// <summary>Whether a list is free to move. Its members must be all free, or none.</summary>
    private bool AreFree(int[] members)
    {
        if (!members.Any(free.Contains))
            return false;
        if (members.Except(free).ToList() is not [var held, ..])
            return true;
        throw new InputException(
            $"The tie of {Text.List(members.Select(parameters.PathAt))} includes {parameters.PathAt(held)}, "
                + "which is fixed or belongs to a group that is not being estimated."
        );
    }

    private bool MoveTogether(int[] members, int[][] ties)
    {
        foreach (int member in members)
        {
            string path = parameters.PathAt(member);
            if (parameters[member].ShareOf is not null)
                throw new InputException($"{path} is a share, and so cannot be in estimation.together.");
            if (ties.Any(tie => tie.Contains(member)))
                throw new InputException($"{path} is in both estimation.ties and estimation.together. Choose one.");
        }
        return AreFree(members);
    }

    /// <summary>Which of a pair of shares a parameter is, and what the pair sums to. Null if it is no share.</summary>
    private (int Place, double Sum)? RoleInPair(int index)
    {
        const int DigitsCompared = 12;
        RequireAtMostPair(index, "tied");
        if (ShareSetOf(index) is not { } pair)
            return null;
        return (Array.IndexOf(pair, index), Math.Round(pair.Sum(parameters.ValueAt), DigitsCompared));
    }

    private void Narrow(string pattern, Domain bound)
    {
        if (!(bound.Lower < bound.Upper))
        {
            throw new InputException(
                $"The bounds of {pattern} are {Text.Number(bound.Lower)} and {Text.Number(bound.Upper)}, "
                    + "but the first must be the lower."
            );
        }
        foreach (int i in Matching("bounds", pattern).Where(free.Contains))
        {
            RequireAtMostPair(i, "bounded");
            Limits[i] = Limits[i].Within(bound);
        }
    }

    private void RequireAtMostPair(int index, string verb)
    {
        if (ShareSetOf(index) is { Length: > 2 } set)
        {
            throw new InputException(
                $"{parameters.PathAt(index)} is one of {set.Length} free shares, "
                    + $"but only one of two can be {verb}. Fix the others."
            );
        }
    }
}
