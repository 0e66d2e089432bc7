namespace Emax.Models.JobSearch;

/// <summary>The types of a group, after any swap of blocks (Rendon 2007, appendix H; Rendon 2006, Table 9).</summary>
internal static class TypeMix
{
    public static WorkerType[] Of(Scenario scenario, Func<string, GroupLayout> layoutOf)
    {
        double[] values = scenario.Parameters.CopyValues();
        GroupLayout[] source = [.. GroupLayout.Blocks.Select(block => layoutOf(scenario.SourceOf(block)))];
        var (types, pairs) = scenario.PairedAs is { } pairing
            ? PairedAs(values, source, layoutOf(pairing.Group), pairing.RankedAt.CopyValues())
            : Swapped(scenario, values, source, layoutOf);
        double interest = scenario.Parameters[JobSearchModel.InterestRate],
            discount = scenario.Parameters[JobSearchModel.DiscountFactor];

        WorkerType Make(TypeShare type)
        {
            int Variant(int block) => pairs[block][type.Variants[block]];
            var (borrowing, endowment) = source[GroupLayout.WealthBlock]
                .Wealth(values, Variant(GroupLayout.WealthBlock));
            var labor = source[GroupLayout.LaborBlock].Labor(values, Variant(GroupLayout.LaborBlock));
            var taste = source[GroupLayout.TasteBlock].Taste(values, Variant(GroupLayout.TasteBlock));
            return new(
                GroupLayout.Label(type.Variants),
                type.Share,
                new(labor, taste, borrowing, interest, discount),
                endowment
            );
        }

        return [.. types.Select(Make).OrderBy(type => type.Label, StringComparer.Ordinal)];
    }

    public static bool HasDependentVariants(GroupLayout layout, ParameterSet parameters) =>
        !layout.Table(parameters.CopyValues(), parameters.CopyValues()).IsIndependent;

    /// <summary>Without a pairing of its own, a swap deals the donor's variants out at random to the group's types.</summary>
    public static bool BreaksPairing(Scenario scenario, GroupLayout own)
    {
        if (scenario.Swap is not { Pairing: null } swap || swap.Donor == scenario.Group)
            return false;
        bool IsSwapped(int block) => swap.Blocks.Contains(GroupLayout.Blocks[block]);
        static int Side(TypeShare type, TypeShare[] side) =>
            Array.FindIndex(side, other => other.Variants.SequenceEqual(type.Variants));
        TypeShare[] types = [.. own.Types(scenario.Parameters.CopyValues())];
        var kept = Marginal(types, block => !IsSwapped(block));
        var given = Marginal(types, IsSwapped);
        var bySide = types.Select(type =>
            type with
            {
                Variants = [Side(Only(type, block => !IsSwapped(block)), kept), Side(Only(type, IsSwapped), given)],
            }
        );
        return !new TypeTable([.. bySide], [kept.Length, given.Length]).IsIndependent;
    }

    /// <summary>The types, and by block the source's variant that each of the types' numbers stands for.</summary>
    private static (IEnumerable<TypeShare> Types, int[][] Pairs) Swapped(
        Scenario scenario,
        double[] values,
        GroupLayout[] source,
        Func<string, GroupLayout> layoutOf
    )
    {
        var own = layoutOf(scenario.Group);
        bool[] swapped = [.. source.Select(layout => layout != own)];
        var types = own.Types(values);
        if (scenario.Swap is { Pairing: null } swap && swapped.Contains(true))
        {
            var taken = Marginal(layoutOf(swap.Donor).Types(values), block => swapped[block]);
            types = Cross(Marginal(types, block => !swapped[block]), taken);
        }
        return (types, [.. source.Select((donor, block) => Pairs(scenario.Swap, block, own, donor))]);
    }

    /// <summary>
    /// Each source's variants at its shares, paired rank for rank as in <paramref name="pattern"/>. Types keep the
    /// pattern's numbers where they can, since those key their random draws.
    /// </summary>
    private static (IEnumerable<TypeShare> Types, int[][] Pairs) PairedAs(
        double[] values,
        GroupLayout[] source,
        GroupLayout pattern,
        double[] rankedAt
    )
    {
        var table = pattern.Table(values, rankedAt);
        int[][] numbers = new int[source.Length][];
        int[][] pairs = new int[source.Length][];
        foreach (var (block, layout) in source.Index())
        {
            table = table.WithMarginal(block, layout.Table(values, rankedAt).Marginal(block));
            int[] ranking = layout.Ranking(rankedAt, block);
            numbers[block] = ranking.Length == pattern.VariantCount(block) ? pattern.Ranking(rankedAt, block) : ranking;
            pairs[block] = [.. numbers[block].Zip(ranking).OrderBy(pair => pair.First).Select(pair => pair.Second)];
        }
        int Number(int rank, int block) => numbers[block][rank];
        return (table.Types.Select(type => type with { Variants = [.. type.Variants.Select(Number)] }), pairs);
    }

    private static TypeShare Only(TypeShare type, Func<int, bool> kept) =>
        type with
        {
            Variants = [.. type.Variants.Select((variant, block) => kept(block) ? variant : 0)],
        };

    /// <summary>Shares over some blocks; the other variants are 0. Over no block the share is exactly one.</summary>
    private static TypeShare[] Marginal(IEnumerable<TypeShare> types, Func<int, bool> kept) =>
        !Enumerable.Range(0, 3).Any(kept)
            ? [new([0, 0, 0], 1)]
            :
            [
                .. types
                    .Select(type => Only(type, kept))
                    .GroupBy(
                        type => GroupLayout.Label(type.Variants),
                        (_, same) => new TypeShare(same.First().Variants, same.Sum(type => type.Share))
                    ),
            ];

    private static IEnumerable<TypeShare> Cross(TypeShare[] kept, TypeShare[] taken) =>
        from one in kept
        from other in taken
        select new TypeShare([.. one.Variants.Zip(other.Variants, (a, b) => a + b)], one.Share * other.Share);

    private static int[] Pairs(BlockSwap? swap, int block, GroupLayout own, GroupLayout donor)
    {
        string name = GroupLayout.Blocks[block];
        if (swap?.Pairing is null || !swap.Blocks.Contains(name))
            return [.. Enumerable.Range(0, donor.VariantCount(block))];
        var chosen = swap.Pairing.GetValueOrDefault(name) ?? [.. Enumerable.Range(1, own.VariantCount(block))];
        if (
            chosen.Count != own.VariantCount(block)
            || chosen.Any(variant => variant < 1 || variant > donor.VariantCount(block))
        )
        {
            throw new InputException(
                $"The pairing of {name} is [{string.Join(", ", chosen)}], but must give, for each of the group's {own.VariantCount(block)} variants, "
                    + $"one of {swap.Donor}'s, from 1 to {donor.VariantCount(block)}."
            );
        }
        return [.. chosen.Select(variant => variant - 1)];
    }
}
