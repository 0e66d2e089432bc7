using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>
/// Turns a panel into weighted shares and means, with a covariance clustered by person. A model declares its variables,
/// and then reports what it sees of each person. The people are gone through twice. The first pass gives each ratio,
/// sum / weight. The second gives each person's influence on it, (own sum - ratio × own weight) / weight, and the
/// covariance is the sum of the products of these (the linearisation of Woodruff 1971).
/// </summary>
internal sealed class ClusteredRatios(string group)
{
    /// <summary>Sums are taken by fixed chunks, so that they do not depend on the number of threads.</summary>
    private const int PeoplePerChunk = 4096;

    /// <summary>The influences of this many people are multiplied out at once, as one matrix product.</summary>
    private const int PeoplePerProduct = 256;

    /// <summary>Each chunk holds a covariance matrix, so only this many per thread are in memory at once.</summary>
    private const int ChunksPerThread = 4;

    private readonly List<Moment> moments = [];
    private readonly List<(int First, int Count)> variables = [];

    public string Group => group;

    /// <summary>The first moment of each variable, in the order of their numbers.</summary>
    public IEnumerable<MomentKey> VariableKeys => variables.Select(variable => moments[variable.First].Key);

    /// <summary>Declares a distribution, and returns the number under which to report it.</summary>
    public int Shares(string variable, int period, params IEnumerable<string> cells) =>
        Declare(variable, period, cells, isShare: true);

    public int Mean(string variable, int period, string cell = "mean") =>
        Declare(variable, period, [cell], isShare: false);

    /// <summary>
    /// The wanted moments that anyone falls under. A person may be listed more than once, as in a bootstrap sample.
    /// With unequal weights, N and People are Kish's effective numbers. One that was reported as NaN is left out.
    /// </summary>
    public (Moment[] Moments, Matrix<double> Covariance) Measure(
        int[] people,
        Action<int, Sums> observe,
        Func<MomentKey, bool> wanted,
        RunOptions run
    )
    {
        int[][] chunks = [.. people.Chunk(PeoplePerChunk)];
        var total = Total(chunks, observe, run);
        var known = RatiosOf(total).Where(ratio => !double.IsNaN(ratio.Value));
        Ratio[] seen = [.. known.Where(ratio => wanted(moments[ratio.Moment].Key))];
        var (products, personCounts) = Influences(chunks, observe, seen, run);

        // The usual correction of a clustered covariance for the number of clusters.
        var covariance = products * (people.Length / Math.Max(1.0, people.Length - 1));
        Moment Measured(Ratio ratio, int i) =>
            moments[ratio.Moment] with
            {
                Value = ratio.Value,
                N = total.EffectiveCount(ratio.Variable),
                People = personCounts.EffectiveCount(ratio.Variable),
                Se = Math.Sqrt(covariance[i, i]),
            };
        return ([.. seen.Select(Measured)], covariance);
    }

    /// <summary>
    /// Every declared moment, without errors, as a model reports them. <paramref name="countPerWeight"/> gives
    /// simulated ones their N.
    /// </summary>
    public IEnumerable<Moment> ModelMoments(Sums sums, double? countPerWeight)
    {
        foreach (var (variable, (first, count)) in variables.Index())
        {
            double weight = sums.Weights[variable];
            for (int at = first; at < first + count; at++)
                yield return moments[at] with
                {
                    Value = weight > 0 ? sums.Values[at] / weight : null,
                    N = countPerWeight * weight,
                };
        }
    }

    /// <summary>The first pass: the sums over all people.</summary>
    private Sums Total(int[][] chunks, Action<int, Sums> observe, RunOptions run)
    {
        Sums SumOf(int[] chunk)
        {
            var sums = new Sums(this);
            foreach (int person in chunk)
                observe(person, sums);
            return sums;
        }

        var total = new Sums(this);
        foreach (var part in run.Map(chunks.Length, i => SumOf(chunks[i])))
            total.Add(part);
        return total;
    }

    /// <summary>The second pass: <see cref="ByPerson"/> over all chunks.</summary>
    private (Matrix<double> Products, PersonCounts People) Influences(
        int[][] chunks,
        Action<int, Sums> observe,
        Ratio[] ratios,
        RunOptions run
    )
    {
        var products = Matrix<double>.Build.Dense(ratios.Length, ratios.Length);
        var personCounts = new PersonCounts(variables.Count);
        if (ratios.Length == 0)
            return (products, personCounts);
        foreach (int[][] round in chunks.Chunk(ChunksPerThread * run.Threads))
        {
            foreach (var part in run.Map(round.Length, i => ByPerson(round[i], observe, ratios)))
            {
                products.Add(part.Products, products);
                personCounts.Add(part.People);
            }
        }
        return (products, personCounts);
    }

    private IEnumerable<Ratio> RatiosOf(Sums total) =>
        from variable in variables.Index()
        let weight = total.Weights[variable.Index]
        where weight > 0
        from moment in Enumerable.Range(variable.Item.First, variable.Item.Count)
        select new Ratio(moment, variable.Index, total.Values[moment] / weight, weight);

    /// <summary>
    /// The summed products of each person's influence on the ratios, and the people counted once each.
    /// </summary>
    private (Matrix<double> Products, PersonCounts People) ByPerson(
        int[] people,
        Action<int, Sums> observe,
        Ratio[] ratios
    )
    {
        var products = Matrix<double>.Build.Dense(ratios.Length, ratios.Length);
        var own = new Sums(this);
        var personCounts = new PersonCounts(variables.Count);
        var influence = new double[ratios.Length * PeoplePerProduct];
        var matrix = Matrix<double>.Build.Dense(ratios.Length, PeoplePerProduct, influence);
        foreach (int[] batch in people.Chunk(PeoplePerProduct))
        {
            Array.Clear(influence);
            foreach (var (column, person) in batch.Index())
            {
                own.Clear();
                observe(person, own);
                personCounts.Add(own);
                for (int i = 0; i < ratios.Length; i++)
                {
                    var (moment, variable, value, weight) = ratios[i];
                    influence[column * ratios.Length + i] =
                        (own.Values[moment] - value * own.Weights[variable]) / weight;
                }
            }
            products.Add(DenseAlgebra.Best.Multiply(matrix, matrix, transposeRight: true), products);
        }
        return (products, personCounts);
    }

    private int Declare(string variable, int period, IEnumerable<string> cells, bool isShare)
    {
        int first = moments.Count;
        moments.AddRange(
            cells.Select(cell => new Moment(new(group, variable, period, cell), null) { IsShare = isShare })
        );
        variables.Add((first, moments.Count - first));
        return variables.Count - 1;
    }

    /// <summary>The number of equally weighted observations that would be as precise (Kish 1965).</summary>
    private static double KishCount(double weights, double squaredWeights) =>
        Math.Round(Math.Pow(weights, 2) / squaredWeights, 6);

    /// <summary>By variable, the people who report it, each counted once at their typical weight.</summary>
    private sealed class PersonCounts(int variables)
    {
        private readonly double[] weights = new double[variables];
        private readonly double[] squaredWeights = new double[variables];

        public double EffectiveCount(int variable) => KishCount(weights[variable], squaredWeights[variable]);

        public void Add(Sums person)
        {
            for (int variable = 0; variable < variables; variable++)
            {
                if (person.Weights[variable] <= 0)
                    continue;
                double typicalWeight = person.SquaredWeights[variable] / person.Weights[variable];
                weights[variable] += typicalWeight;
                squaredWeights[variable] += typicalWeight * typicalWeight;
            }
        }

        public void Add(PersonCounts others)
        {
            for (int variable = 0; variable < variables; variable++)
            {
                weights[variable] += others.weights[variable];
                squaredWeights[variable] += others.squaredWeights[variable];
            }
        }
    }

    private readonly record struct Ratio(int Moment, int Variable, double Value, double Weight);

    /// <summary>Weighted sums of what has been seen.</summary>
    internal sealed class Sums(ClusteredRatios layout)
    {
        private readonly int[] first = [.. layout.variables.Select(variable => variable.First)];

        public double[] Values { get; } = new double[layout.moments.Count];

        public double[] Weights { get; } = new double[layout.variables.Count];

        public double[] SquaredWeights { get; } = new double[layout.variables.Count];

        /// <summary>
        /// By variable, what the weights of the next reports are multiplied by: a model's way to follow a timing.
        /// </summary>
        public double[]? Factors { get; set; }

        /// <summary>Kish's effective number of a variable's observations.</summary>
        public double EffectiveCount(int variable) => KishCount(Weights[variable], SquaredWeights[variable]);

        /// <summary>Reports an observation in one cell of a distribution.</summary>
        public void Count(int variable, int cell, double weight) => Add(variable, cell, 1, weight);

        /// <summary>Reports one observation, of which a share is in a cell and the rest in the next.</summary>
        public void Split(int variable, int cell, double share, double weight)
        {
            Add(variable, cell, share, weight);
            Values[first[variable] + cell + 1] += weight * (Factors?[variable] ?? 1) * (1 - share);
        }

        /// <summary>Reports an observation of a mean.</summary>
        public void Average(int variable, double value, double weight) => Add(variable, 0, value, weight);

        /// <summary>Sets the sums to zero. The factors stay.</summary>
        public void Clear()
        {
            Array.Clear(Values);
            Array.Clear(Weights);
            Array.Clear(SquaredWeights);
        }

        public void Add(Sums other, double factor = 1)
        {
            AddScaled(Values, other.Values, factor);
            AddScaled(Weights, other.Weights, factor);
            AddScaled(SquaredWeights, other.SquaredWeights, factor * factor);
        }

        private static void AddScaled(double[] to, double[] from, double factor)
        {
            for (int i = 0; i < to.Length; i++)
                to[i] += factor * from[i];
        }

        private void Add(int variable, int cell, double value, double weight)
        {
            if (Factors is not null)
                weight *= Factors[variable];
            Values[first[variable] + cell] += weight * value;
            Weights[variable] += weight;
            SquaredWeights[variable] += weight * weight;
        }
    }
}
