namespace Emax.Models;

/// <summary>Isotonic regression, for the ironing of savings.</summary>
internal static class Isotonic
{
    /// <summary>
    /// The nearest sequence that never falls, by pooling adjacent violators. It is continuous in its inputs.
    /// </summary>
    public static double[] PoolFalls(double[] levels, double[] weights)
    {
        var pools = new Stack<Pool>();
        for (int point = 0; point < levels.Length; point++)
        {
            var pool = new Pool(1, weights[point], levels[point]);
            while (pools.TryPeek(out var before) && before.Mean > pool.Mean)
                pool = pools.Pop().Join(pool);
            pools.Push(pool);
        }
        return [.. pools.Reverse().SelectMany(pool => Enumerable.Repeat(pool.Mean, pool.Points))];
    }

    private readonly record struct Pool(int Points, double Weight, double Mean)
    {
        public Pool Join(Pool other)
        {
            double weight = Weight + other.Weight;
            return new(Points + other.Points, weight, (Weight * Mean + other.Weight * other.Mean) / weight);
        }
    }
}
