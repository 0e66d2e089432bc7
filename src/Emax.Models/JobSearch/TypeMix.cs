namespace Emax.Models.JobSearch;

/// <summary>The types of a group, after any swap of blocks (Rendon 2007, appendix H; Rendon 2006, Table 9).</summary>
internal static class TypeMix
{
    public static WorkerType[] Of(Scenario scenario, Func<string, GroupLayout> layoutOf)
    {
        double[] values = scenario.Parameters.CopyValues();
        GroupLayout[] source = [.. GroupLayout.Blocks.Select(block => layoutOf(scenario.SourceOf(block)))];
        var own = layoutOf(scenario.Group);
        bool[] swapped = [.. source.Select(layout => layout != own)];
        var types = own.Types(values);
        if (scenario.Swap is { Pairing: null } swap && swapped.Contains(true))
            types = Cross(Marginal(types, block => !swapped[block]), Marginal(layoutOf(swap.Donor).Types(values), block => swapped[block]));
        int[][] pairs = [.. source.Select((donor, block) => Pairs(scenario.Swap, block, own, donor))];
        double interest = scenario.Parameters[JobSearchModel.InterestRate], discount = scenario.Parameters[JobSearchModel.DiscountFactor];

        WorkerType Make(TypeShare type)
        {
            int Variant(int block) => pairs[block][type.Variants[block]];
            var (borrowing, endowment) = source[GroupLayout.WealthBlock].Wealth(values, Variant(GroupLayout.WealthBlock));
            var labor = source[GroupLayout.LaborBlock].Labor(values, Variant(GroupLayout.LaborBlock));
            var taste = source[GroupLayout.TasteBlock].Taste(values, Variant(GroupLayout.TasteBlock));
            return new(GroupLayout.Label(type.Variants), type.Share, new(labor, taste, borrowing, interest, discount), endowment);
        }

        return [.. types.Select(Make).OrderBy(type => type.Label, StringComparer.Ordinal)];
    }

    /// <summary>Shares over some blocks; the other variants are 0. Over no block the share is exactly one.</summary>
    private static TypeShare[] Marginal(IEnumerable<TypeShare> types, Func<int, bool> kept) => !Enumerable.Range(0, 3).Any(kept)
        ? [new([0, 0, 0], 1)]
        : [.. types.Select(type => type with { Variants = [.. type.Variants.Select((variant, block) => kept(block) ? variant : 0)] })
            .GroupBy(type => GroupLayout.Label(type.Variants), (_, same) => new TypeShare(same.First().Variants, same.Sum(type => type.Share)))];

    private static IEnumerable<TypeShare> Cross(TypeShare[] kept, TypeShare[] taken) =>
        from one in kept from other in taken select new TypeShare([.. one.Variants.Zip(other.Variants, (a, b) => a + b)], one.Share * other.Share);

    private static int[] Pairs(BlockSwap? swap, int block, GroupLayout own, GroupLayout donor)
    {
        string name = GroupLayout.Blocks[block];
        if (swap?.Pairing is null || !swap.Blocks.Contains(name))
            return [.. Enumerable.Range(0, donor.VariantCount(block))];
        var chosen = swap.Pairing.GetValueOrDefault(name) ?? [.. Enumerable.Range(1, own.VariantCount(block))];
        if (chosen.Count != own.VariantCount(block) || chosen.Any(variant => variant < 1 || variant > donor.VariantCount(block)))
        {
            throw new InputException($"The pairing of {name} is [{string.Join(", ", chosen)}], but must give, for each of the group's {own.VariantCount(block)} variants, "
                + $"one of {swap.Donor}'s, from 1 to {donor.VariantCount(block)}.");
        }
        return [.. chosen.Select(variant => variant - 1)];
    }
}
