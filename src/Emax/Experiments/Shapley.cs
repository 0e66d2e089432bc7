using System.Numerics;
using MathNet.Numerics;

namespace Emax;

/// <summary>
/// Shares out a gap by Shapley's (1953) value: what swapping a term adds, averaged over every order of swapping. A set
/// of swapped terms is written as the bits of a number.
/// </summary>
internal static class Shapley
{
    /// <summary><paramref name="valueBySet"/> holds the outcome for each set of swapped terms.</summary>
    public static Gap Split(OutcomeKey outcome, IReadOnlyList<string> terms, double[] valueBySet)
    {
        // The share of all orders in which a term comes right after some given set of this size.
        double ShareOfOrders(int size) => 1 / (terms.Count * SpecialFunctions.Binomial(terms.Count - 1, size));
        double[] weightBySize = [.. Enumerable.Range(0, terms.Count).Select(ShareOfOrders)];
        var contributions = terms.Select((term, index) => ContributionOf(term, 1 << index, valueBySet, weightBySize));
        return new(outcome, valueBySet[0], valueBySet[^1], [.. contributions]);
    }

    private static Contribution ContributionOf(string term, int bit, double[] valueBySet, double[] weightBySize)
    {
        double amount = 0;
        double least = double.PositiveInfinity;
        double most = double.NegativeInfinity;
        for (int before = 0; before < valueBySet.Length; before++)
        {
            if ((before & bit) != 0)
                continue;
            double added = valueBySet[before | bit] - valueBySet[before];
            amount += weightBySize[BitOperations.PopCount((uint)before)] * added;
            least = Math.Min(least, added);
            most = Math.Max(most, added);
        }

        double alone = valueBySet[bit] - valueBySet[0];
        double gap = valueBySet[^1] - valueBySet[0];
        return new(term, amount, least, most, alone, Share: gap == 0 ? null : amount / gap);
    }
}
