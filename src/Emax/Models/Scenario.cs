namespace Emax;

/// <summary>A group at some parameters, perhaps with blocks of another group.</summary>
public sealed record Scenario(ParameterSet Parameters, string Group)
{
    /// <summary>The blocks taken from another group, if any.</summary>
    public BlockSwap? Swap { get; init; }

    /// <summary>
    /// The parameters under which people started out, where a model's initial state would otherwise move with a policy.
    /// </summary>
    public ParameterSet? InitialState { get; init; }

    /// <summary>Whose way of pairing variants it has, where that is swapped apart from the blocks.</summary>
    internal VariantPairing? PairedAs { get; init; }

    /// <summary>The group whose parameters a block has.</summary>
    public string SourceOf(string block) => Swap is { } swap && swap.Blocks.Contains(block) ? swap.Donor : Group;

    /// <summary>
    /// The parameters with the swap carried out, for models whose groups have the same parameters under
    /// <c>GROUP.BLOCK</c>.
    /// </summary>
    public ParameterSet Swapped()
    {
        if (Swap is null)
            return Parameters;
        double[] values = Parameters.CopyValues();
        for (int i = 0; i < values.Length; i++)
        {
            string path = Parameters.PathAt(i);
            if (BlockOf(path, Group) is { } block && Swap.Blocks.Contains(block))
                values[i] = Parameters[Swap.Donor + path[Group.Length..]];
        }
        return Parameters.WithValues(values);
    }

    /// <summary>The part of a path that follows the group's name; null if the path is not that group's.</summary>
    internal static string? BlockOf(string path, string group) =>
        path.StartsWith($"{group}.", StringComparison.Ordinal) ? path.Split('.')[1] : null;
}

/// <summary>Blocks of parameters taken from <paramref name="Donor"/>.</summary>
/// <param name="Donor">The group that gives them.</param>
/// <param name="Blocks">Their names.</param>
public sealed record BlockSwap(string Donor, IReadOnlyList<string> Blocks)
{
    /// <summary>
    /// Null takes the donor's shares of the swapped variants too. Otherwise the group keeps its own shares of types,
    /// and this gives for a block the donor's variant that replaces variant 1, 2, …; a block left out is paired
    /// straight.
    /// </summary>
    public IReadOnlyDictionary<string, IReadOnlyList<int>>? Pairing { get; init; }

    /// <summary>By the pairing, the donor's variant for each of the group's own, counted from 0.</summary>
    internal int[] VariantsTaken(string block, int needed, int offered)
    {
        var chosen = Pairing?.GetValueOrDefault(block) ?? [.. Enumerable.Range(1, needed)];
        if (chosen.Count != needed || chosen.Any(variant => variant < 1 || variant > offered))
        {
            throw new InputException(
                $"The pairing of {block} is [{string.Join(", ", chosen)}], but must give, "
                    + $"for each of the group's {needed} variants, one of {Donor}'s, from 1 to {offered}."
            );
        }
        return [.. chosen.Select(variant => variant - 1)];
    }

    /// <summary>The same swap in the model's spelling, if the model can make it.</summary>
    internal BlockSwap In(Model model)
    {
        string[] blocks = [.. Blocks.Select(block => Text.OneOf(block, model.Blocks, "block")).Distinct()];
        string donor = model.GroupNamed(Donor);
        var pairing = Pairing?.ToDictionary(pair => Text.OneOf(pair.Key, blocks, "swapped block"), pair => pair.Value);
        return new(donor, blocks) { Pairing = pairing };
    }
}

/// <summary>What a model may use to solve faster.</summary>
public sealed record SolveOptions
{
    /// <summary>The processors that this one solve may use.</summary>
    public int Threads { get; init; } = 1;

    /// <summary>A solution of the same model at nearby parameters, whose unchanged parts may be reused.</summary>
    public Solution? Near { get; init; }

    /// <summary>Whether the solution may go without moments, since only its outcomes are wanted.</summary>
    internal bool OutcomesOnly { get; init; }

    /// <summary>
    /// Whether others will be solved near a solution that is only for outcomes. If not, it may drop its decision rules.
    /// </summary>
    internal bool IsBaseline { get; init; }

    internal CancellationToken Cancellation { get; init; }

    /// <summary>Told how far a long simulation has come.</summary>
    internal Action<Progress>? OnProgress { get; init; }

    /// <summary>The options for the loops within the solve.</summary>
    internal RunOptions Run =>
        new()
        {
            Threads = Threads,
            Cancellation = Cancellation,
            OnProgress = OnProgress,
        };
}
