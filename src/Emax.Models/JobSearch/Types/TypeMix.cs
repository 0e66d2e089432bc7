namespace Emax.Models.JobSearch;

/// <summary>The types of a group, after any swap of blocks (Rendon 2007, appendix H; Rendon 2006, Table 9).</summary>
internal sealed class TypeMix
{
    private readonly Scenario scenario;
    private readonly Func<string, GroupLayout> layoutOf;
    private readonly double[] values;

    /// <summary>By block, the group that it is taken from.</summary>
    private readonly GroupLayout[] sources;

    private TypeMix(Scenario scenario, Func<string, GroupLayout> layoutOf)
    {
        this.scenario = scenario;
        this.layoutOf = layoutOf;
        values = scenario.Parameters.CopyValues();
        sources = [.. GroupLayout.Blocks.Select(block => layoutOf(scenario.SourceOf(block)))];
    }

    public static WorkerType[] Of(Scenario scenario, Func<string, GroupLayout> layoutOf) =>
        new TypeMix(scenario, layoutOf).Types();

    public static bool HasDependentVariants(GroupLayout layout, ParameterSet parameters)
    {
        double[] values = parameters.CopyValues();
        return !layout.Table(values, rankedAt: values).IsIndependent;
    }

    /// <summary>
    /// Without a pairing of its own, a swap deals the donor's variants out at random to the group's types.
    /// </summary>
    public static bool BreaksPairing(Scenario scenario, GroupLayout own)
    {
        if (scenario.Swap is not { Pairing: null } swap || swap.Donor == scenario.Group)
            return false;
        bool IsSwapped(int block) => swap.Blocks.Contains(GroupLayout.Blocks[block]);
        bool IsKept(int block) => !IsSwapped(block);

        TypeShare[] types = [.. own.Types(scenario.Parameters.CopyValues())];
        var kept = Marginal(types, IsKept);
        var swapped = Marginal(types, IsSwapped);
        TypeShare AsPair(TypeShare type) =>
            type with
            {
                Variants = [IndexIn(kept, Only(type, IsKept)), IndexIn(swapped, Only(type, IsSwapped))],
            };
        return !new TypeTable([.. types.Select(AsPair)], [kept.Length, swapped.Length]).IsIndependent;
    }

    private static int IndexIn(TypeShare[] types, TypeShare wanted) =>
        Array.FindIndex(types, type => type.Variants.SequenceEqual(wanted.Variants));

    /// <summary>The type with 0 for its variants of the other blocks.</summary>
    private static TypeShare Only(TypeShare type, Func<int, bool> isWanted) =>
        type with
        {
            Variants = [.. type.Variants.Select((variant, block) => isWanted(block) ? variant : 0)],
        };

    /// <summary>Shares over some blocks. Over no block the share is exactly one.</summary>
    private static TypeShare[] Marginal(IEnumerable<TypeShare> types, Func<int, bool> isWanted)
    {
        if (!Enumerable.Range(0, GroupLayout.Blocks.Length).Any(isWanted))
            return [new(new int[GroupLayout.Blocks.Length], 1)];
        var alike = types.Select(type => Only(type, isWanted)).GroupBy(type => TypeShare.Label(type.Variants));
        return [.. alike.Select(same => new TypeShare(same.First().Variants, same.Sum(type => type.Share)))];
    }

    /// <summary>Independent draws from two marginals over different blocks.</summary>
    private static IEnumerable<TypeShare> Cross(TypeShare[] kept, TypeShare[] taken) =>
        from one in kept
        from other in taken
        select new TypeShare([.. one.Variants.Zip(other.Variants, Math.Max)], one.Share * other.Share);

    private WorkerType[] Types()
    {
        var mix = scenario.PairedAs is { } pairing ? PairedAs(pairing) : Swapped();
        var types = mix.Types.Select(type => Make(type, mix.SourceVariants));
        return [.. types.OrderBy(type => type.Label, StringComparer.Ordinal)];
    }

    private WorkerType Make(TypeShare type, int[][] sourceVariants)
    {
        int VariantOf(int block) => sourceVariants[block][type.Variants[block]];
        var labor = sources[GroupLayout.LaborBlock].Labor(values, VariantOf(GroupLayout.LaborBlock));
        var wealth = sources[GroupLayout.WealthBlock].Wealth(values, VariantOf(GroupLayout.WealthBlock));
        var taste = sources[GroupLayout.TasteBlock].Taste(values, VariantOf(GroupLayout.TasteBlock));
        double? Own(int block, string name) => sources[block].Optional(values, block, VariantOf(block), name);
        double interestRate = Own(GroupLayout.WealthBlock, GroupLayout.InterestRate)
            ?? scenario.Parameters[JobSearchModel.InterestRate];
        double discountFactor = Own(GroupLayout.TasteBlock, GroupLayout.DiscountFactor)
            ?? scenario.Parameters[JobSearchModel.DiscountFactor];
        var circumstances = new Circumstances(labor, taste, wealth.BorrowingShare, interestRate, discountFactor)
        {
            WealthMax = Own(GroupLayout.WealthBlock, GroupLayout.WealthMax),
            TaxRate = sources[GroupLayout.LaborBlock].TaxRate(values),
        };
        return new(TypeShare.Label(type.Variants), type.Share, circumstances, wealth.Endowment);
    }

    /// <summary>
    /// The group's own types; or, where a swap gives no pairing, its kept blocks crossed with the donor's.
    /// </summary>
    private Mix Swapped()
    {
        var own = layoutOf(scenario.Group);
        var types = own.Types(values);
        if (scenario.Swap is { Pairing: null } swap && sources.Any(source => source != own))
        {
            var kept = Marginal(types, block => sources[block] == own);
            var taken = Marginal(layoutOf(swap.Donor).Types(values), block => sources[block] != own);
            types = Cross(kept, taken);
        }
        return new(types, [.. sources.Select((_, block) => ChosenVariants(block, own))]);
    }

    /// <summary>
    /// Each source's variants at its shares, paired rank for rank as another group pairs its own. Types keep that
    /// group's numbers where they can, since those key their random draws.
    /// </summary>
    private Mix PairedAs(VariantPairing pairing)
    {
        var pattern = layoutOf(pairing.Group);
        double[] rankedAt = pairing.RankedAt.CopyValues();
        var table = pattern.Table(values, rankedAt);
        var numberOfRank = new int[sources.Length][];
        var sourceVariants = new int[sources.Length][];
        foreach (var (block, source) in sources.Index())
        {
            table = table.WithMarginal(block, source.Table(values, rankedAt).Marginal(block));
            int[] ranking = source.Ranking(rankedAt, block);
            bool hasAsManyVariants = ranking.Length == pattern.VariantCount(block);
            numberOfRank[block] = hasAsManyVariants ? pattern.Ranking(rankedAt, block) : ranking;
            sourceVariants[block] = new int[ranking.Length];
            foreach (var (number, variant) in numberOfRank[block].Zip(ranking))
                sourceVariants[block][number] = variant;
        }

        TypeShare Renumbered(TypeShare type) =>
            type with
            {
                Variants = [.. type.Variants.Select((rank, block) => numberOfRank[block][rank])],
            };
        return new(table.Types.Select(Renumbered), sourceVariants);
    }

    /// <summary>
    /// The source's variant for each of the group's own: straight, unless the swap pairs them otherwise.
    /// </summary>
    private int[] ChosenVariants(int block, GroupLayout own)
    {
        string name = GroupLayout.Blocks[block];
        int offered = sources[block].VariantCount(block);
        if (scenario.Swap is not { Pairing: not null } swap || !swap.Blocks.Contains(name))
            return [.. Enumerable.Range(0, offered)];

        return swap.VariantsTaken(name, own.VariantCount(block), offered);
    }

    /// <summary>Types, and by block the source's variant that each of the types' numbers stands for.</summary>
    private sealed record Mix(IEnumerable<TypeShare> Types, int[][] SourceVariants);
}
