using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>
/// Turns a panel into weighted shares and means, with a covariance clustered by person. A model declares its variables,
/// and then reports what it sees of each person; the people are gone through twice, for the ratios and for their errors.
/// </summary>
internal sealed class ClusteredRatios(string group)
{
    private const int PeoplePerChunk = 4096, PeoplePerProduct = 256;

    private readonly List<Moment> moments = [];
    private readonly List<(int First, int Count)> variables = [];

    /// <summary>Declares a distribution, and returns the number under which to report it.</summary>
    public int Shares(string variable, int period, params IEnumerable<string> cells) => Declare(variable, period, cells, isShare: true);

    public int Mean(string variable, int period, string cell = "mean") => Declare(variable, period, [cell], isShare: false);

    /// <summary>
    /// The moments that anyone falls under. <paramref name="copies"/> says how often each person counts, as in a bootstrap sample.
    /// With unequal weights, N is Kish's effective number of observations.
    /// </summary>
    public (Moment[] Moments, Matrix<double> Covariance) Measure(int people, Action<int, Sums> observe, RunOptions run, int[]? copies = null)
    {
        int chunks = (people + PeoplePerChunk - 1) / PeoplePerChunk;
        IEnumerable<int> People(int chunk) => Enumerable.Range(chunk * PeoplePerChunk, Math.Min(PeoplePerChunk, people - chunk * PeoplePerChunk))
            .SelectMany(person => Enumerable.Repeat(person, copies?[person] ?? 1));

        var total = new Sums(this);
        foreach (var part in run.Map(chunks, chunk => People(chunk).Aggregate(new Sums(this), (sums, person) => sums.Of(person, observe))))
            total.Add(part);
        (int Moment, int Variable)[] seen = [.. variables.Index().Where(v => total.Weights[v.Index] > 0)
            .SelectMany(v => Enumerable.Range(v.Item.First, v.Item.Count).Select(moment => (moment, v.Index)))];
        double[] ratios = [.. seen.Select(at => total.Values[at.Moment] / total.Weights[at.Variable])];

        Matrix<double> Covariance(int chunk)
        {
            var (sum, own) = (Matrix<double>.Build.Dense(seen.Length, seen.Length), new Sums(this));
            var influence = new double[seen.Length * PeoplePerProduct];
            var matrix = Matrix<double>.Build.Dense(seen.Length, PeoplePerProduct, influence);
            foreach (int[] batch in People(chunk).Chunk(PeoplePerProduct))
            {
                Array.Clear(influence);
                foreach (var (column, person) in batch.Index())
                {
                    own.Cleared().Of(person, observe);
                    for (int i = 0; i < seen.Length; i++)
                        influence[column * seen.Length + i] = (own.Values[seen[i].Moment] - ratios[i] * own.Weights[seen[i].Variable]) / total.Weights[seen[i].Variable];
                }
                sum.Add(DenseAlgebra.Best.Multiply(matrix, matrix, transposeRight: true), sum);
            }
            return sum;
        }

        var covariance = Matrix<double>.Build.Dense(seen.Length, seen.Length);
        foreach (int[] round in Enumerable.Range(0, seen.Length == 0 ? 0 : chunks).Chunk(4 * run.Threads))
        {
            foreach (var part in run.Map(round.Length, i => Covariance(round[i])))
                covariance.Add(part, covariance);
        }
        covariance *= people / Math.Max(1.0, people - 1);
        Moment Measured(int i) => moments[seen[i].Moment] with
        {
            Value = ratios[i],
            N = Math.Round(Math.Pow(total.Weights[seen[i].Variable], 2) / total.SquaredWeights[seen[i].Variable], 6),
            Se = Math.Sqrt(covariance[i, i]),
        };
        return ([.. Enumerable.Range(0, seen.Length).Select(Measured)], covariance);
    }

    /// <summary>Targets from several groups, which are independent samples; they can be drawn again with replacement.</summary>
    public static Targets Collect(IReadOnlyList<(ClusteredRatios Ratios, int People, Action<int, Sums> Observe)> groups, RunOptions run, KeyedRandom? resample = null)
    {
        int[]? Copies(string name, int people)
        {
            if (resample?.For(name) is not { } random)
                return null;
            var copies = new int[people];
            for (int draw = 0; draw < people; draw++)
                copies[(int)(random.Uniform(draw) * people)]++;
            return copies;
        }

        Targets[] parts = [.. groups.Select(g => g.Ratios.Measure(g.People, g.Observe, run, Copies(g.Ratios.Group, g.People))).Where(part => part.Moments.Length > 0)
            .Select(part => new Targets(new MomentSet(part.Moments)) { Covariance = new([.. part.Moments.Select(moment => moment.Key)], part.Covariance.ToArray()) })];
        return parts.Length > 0
            ? Targets.Join(parts) with { ResamplePeople = random => Collect(groups, run.Inner, random) }
            : throw new InputException("The panel gives no moments: no observation falls within the periods that the model reports.");
    }

    /// <summary>Every declared moment, without errors, as a model reports them. <paramref name="countPerWeight"/> gives simulated ones their N.</summary>
    public IEnumerable<Moment> Of(Sums sums, double? countPerWeight) => variables.SelectMany((variable, v) => Enumerable.Range(variable.First, variable.Count)
        .Select(at => moments[at] with { Value = sums.Weights[v] > 0 ? sums.Values[at] / sums.Weights[v] : null, N = countPerWeight * sums.Weights[v] }));

    private string Group => group;

    private int Declare(string variable, int period, IEnumerable<string> cells, bool isShare)
    {
        int first = moments.Count;
        moments.AddRange(cells.Select(cell => new Moment(new(group, variable, period, cell), null) { IsShare = isShare }));
        variables.Add((first, moments.Count - first));
        return variables.Count - 1;
    }

    /// <summary>Weighted sums of what has been seen.</summary>
    internal sealed class Sums(ClusteredRatios layout)
    {
        private readonly int[] first = [.. layout.variables.Select(variable => variable.First)];

        public double[] Values { get; } = new double[layout.moments.Count];

        public double[] Weights { get; } = new double[layout.variables.Count];

        public double[] SquaredWeights { get; } = new double[layout.variables.Count];

        /// <summary>Reports an observation in one cell of a distribution.</summary>
        public void Count(int variable, int cell, double weight) => Add(variable, cell, 1, weight);

        /// <summary>Reports an observation of a mean.</summary>
        public void Average(int variable, double value, double weight) => Add(variable, 0, value, weight);

        public Sums Of(int person, Action<int, Sums> observe)
        {
            observe(person, this);
            return this;
        }

        public Sums Cleared()
        {
            Array.Clear(Values);
            Array.Clear(Weights);
            Array.Clear(SquaredWeights);
            return this;
        }

        public void Add(Sums other, double factor = 1)
        {
            foreach (var (to, from, times) in new[] { (Values, other.Values, factor), (Weights, other.Weights, factor), (SquaredWeights, other.SquaredWeights, factor * factor) })
            {
                for (int i = 0; i < to.Length; i++)
                    to[i] += times * from[i];
            }
        }

        private void Add(int variable, int cell, double value, double weight)
        {
            Values[first[variable] + cell] += weight * value;
            Weights[variable] += weight;
            SquaredWeights[variable] += weight * weight;
        }
    }
}
