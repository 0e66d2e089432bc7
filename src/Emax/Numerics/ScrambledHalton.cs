namespace Emax;

/// <summary>
/// Halton's (1960) quasi-random points. Each dimension has a prime base, and reflects a point's number about the radix
/// point. Its digits are permuted by a seed, so that high dimensions do not line up.
/// </summary>
internal sealed class ScrambledHalton(int dimensions, KeyedRandom random)
{
    private const double SmallestPlace = 1e-12;

    private readonly int[][] permutations =
    [
        .. Primes().Take(dimensions).Select(prime => Shuffled(prime, random.For(prime))),
    ];

    public double this[int number, int dimension]
    {
        get
        {
            int[] digits = permutations[dimension];
            int radix = digits.Length;
            double value = 0;
            for (double place = 1.0 / radix; place > SmallestPlace; place /= radix)
            {
                value += place * digits[number % radix];
                number /= radix;
            }
            return value;
        }
    }

    private static IEnumerable<int> Primes() => Enumerable.Range(2, int.MaxValue - 2).Where(IsPrime);

    private static bool IsPrime(int number) =>
        Enumerable.Range(2, (int)Math.Sqrt(number) - 1).All(divisor => number % divisor != 0);

    private static int[] Shuffled(int count, KeyedRandom random) =>
        [.. Enumerable.Range(0, count).OrderBy(digit => random.Uniform(digit))];
}
