namespace Emax;

/// <summary>Halton's quasi-random points, with each dimension's digits permuted by a seed so that high dimensions do not line up.</summary>
internal sealed class ScrambledHalton(int dimensions, KeyedRandom random)
{
    private readonly int[][] digits = [.. Enumerable.Range(2, int.MaxValue - 2).Where(n => Enumerable.Range(2, (int)Math.Sqrt(n) - 1).All(divisor => n % divisor != 0))
        .Take(dimensions).Select(prime => Enumerable.Range(0, prime).OrderBy(digit => random.For(prime).Uniform(digit)).ToArray())];

    public double this[int index, int dimension]
    {
        get
        {
            int[] permuted = digits[dimension];
            double value = 0;
            for (double place = 1.0 / permuted.Length; place > 1e-12; place /= permuted.Length, index /= permuted.Length)
                value += place * permuted[index % permuted.Length];
            return value;
        }
    }
}
