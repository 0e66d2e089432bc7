namespace Emax;

/// <summary>The variant of each block, counted from 0, and the share of a group that has them.</summary>
internal sealed record TypeShare(int[] Variants, double Share)
{
    /// <summary><c>121</c>, or <c>1-12-1</c> where an index needs two digits.</summary>
    public static string Label(int[] variants)
    {
        int[] numbers = Array.ConvertAll(variants, variant => variant + 1);
        return string.Join(numbers.Max() <= 9 ? "" : "-", numbers);
    }
}

/// <summary>
/// A group's shares of types. They say two things: how common each variant is, and which variants go together. The
/// second is the pairing, taken as the table's checkerboard copula, which is independent where the table is.
/// </summary>
/// <param name="Types">The types with their shares, which sum to one.</param>
/// <param name="VariantCounts">The number of variants of each block. Variants are numbered in order of rank.</param>
internal sealed record TypeTable(IReadOnlyList<TypeShare> Types, int[] VariantCounts)
{
    /// <summary>Shares that differ by less than this differ only by rounding.</summary>
    private const double Rounding = 1e-12;

    /// <summary>Whether every type's share is the product of its variants' shares.</summary>
    public bool IsIndependent
    {
        get
        {
            double[][] marginals = [.. VariantCounts.Select((_, block) => Marginal(block))];
            double Product(TypeShare type) =>
                type.Variants.Index().Aggregate(1.0, (product, at) => product * marginals[at.Index][at.Item]);
            return Types.All(type => Math.Abs(type.Share - Product(type)) < Rounding);
        }
    }

    /// <summary>The share of each variant of a block.</summary>
    public double[] Marginal(int block)
    {
        double[] shares = new double[VariantCounts[block]];
        foreach (var type in Types)
            shares[type.Variants[block]] += type.Share;
        return shares;
    }

    /// <summary>
    /// The same pairing, with other shares of one block's variants. People are lined up by their variant, at random
    /// within it, and keep their place in the line when it is cut into the new variants.
    /// </summary>
    public TypeTable WithMarginal(int block, double[] shares)
    {
        double[] own = Marginal(block);
        if (own.Length == shares.Length && own.Zip(shares).All(pair => Math.Abs(pair.First - pair.Second) < Rounding))
            return this;

        double[] ownEdges = Edges(own);
        double[] newEdges = Edges(shares);
        double Overlap(int from, int to) =>
            Math.Min(ownEdges[from + 1], newEdges[to + 1]) - Math.Max(ownEdges[from], newEdges[to]);
        var parts =
            from type in Types
            let variant = type.Variants[block]
            from taken in Enumerable.Range(0, shares.Length)
            where type.Share > 0 && Overlap(variant, taken) > Rounding
            let share = type.Share * Overlap(variant, taken) / own[variant]
            select new TypeShare(Replaced(type.Variants, block, taken), share);
        var merged = parts
            .GroupBy(part => string.Join(' ', part.Variants))
            .Select(same => same.First() with { Share = same.Sum(part => part.Share) });
        return new([.. merged], Replaced(VariantCounts, block, shares.Length));
    }

    private static double[] Edges(double[] shares)
    {
        double[] edges = new double[shares.Length + 1];
        for (int variant = 0; variant < shares.Length; variant++)
            edges[variant + 1] = edges[variant] + shares[variant];
        return edges;
    }

    private static int[] Replaced(int[] values, int at, int value) => [.. values[..at], value, .. values[(at + 1)..]];
}
