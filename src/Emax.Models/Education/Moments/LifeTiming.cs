namespace Emax.Models.Education;

/// <summary>
/// Finds the timing of a panel's moments: at each age of a band, the share of a sex's people who give the answers that
/// a moment needs. One that is asked only of some counts at its rate among those.
/// </summary>
internal sealed class LifeTiming
{
    private const Answers AskedOfSome = Answers.Wage | Answers.Welfare | Answers.SpouseLevel;

    /// <summary>One for each set of answers that a moment of that sex needs.</summary>
    private readonly Counts[][] countsBySex;
    private readonly double[] populationBySex = new double[States.Sexes.Length];

    public LifeTiming(IEnumerable<LifeYear[]> lives, int lastAge)
    {
        countsBySex = Array.ConvertAll(States.Sexes, sex => EmptyCounts(sex, lastAge));
        foreach (var life in lives.Where(life => life.Length > 0))
        {
            populationBySex[(int)life[0].Sex] += life.Max(year => year.Weight);
            foreach (var year in life.Where(year => year.Age <= lastAge))
            {
                var given = year.Given;
                foreach (var counts in countsBySex[(int)year.Sex])
                    counts.Add(year, given);
            }
        }
    }

    /// <summary>The key must be that of one of the model's moments.</summary>
    public Timing Of(MomentKey key)
    {
        var (series, band) = MomentDefinitions.Find(key)!.Value;
        var counts = countsBySex[(int)series.Sex].First(own => own.Needs == series.Needs);
        double people = Math.Max(populationBySex[(int)series.Sex], counts.WeightByAge.Max());
        var ages = Enumerable.Range(band.First, band.Length);
        return new(ages.Select(age => counts.WeightByAge[age] / people * counts.RateAt(age)));
    }

    private static Counts[] EmptyCounts(Sex sex, int lastAge)
    {
        var needs = MomentDefinitions.All.Where(series => series.Sex == sex).Select(series => series.Needs);
        return [.. needs.Distinct().Select(answers => new Counts(answers, lastAge + 1))];
    }

    /// <summary>
    /// By age, the person-years that have the answers asked of everyone, and their response to the rest.
    /// </summary>
    private sealed class Counts(Answers needs, int ages)
    {
        private readonly Answers askedOfAll = needs & ~AskedOfSome;
        private readonly Answers question = needs & AskedOfSome;
        private readonly ResponseRate response = new(ages);
        private readonly bool[] knowsWhoIsAsked = new bool[ages];
        private readonly bool[] hasAnyAnswer = new bool[ages];

        public Answers Needs { get; } = needs;

        public double[] WeightByAge { get; } = new double[ages];

        public void Add(in LifeYear year, Answers given)
        {
            if (!given.HasFlag(askedOfAll))
                return;
            WeightByAge[year.Age] += year.Weight;
            if (question == Answers.None)
                return;

            bool answered = given.HasFlag(question);
            bool? isAsked = IsAsked(year);
            hasAnyAnswer[year.Age] |= answered;
            knowsWhoIsAsked[year.Age] |= isAsked is not null;
            if (isAsked == true)
                response.Add(year.Age, answered, year.Weight);
        }

        /// <summary>
        /// Where the data cannot tell who was asked, as with wages without hours, the usual rate stands in.
        /// </summary>
        public double RateAt(int age)
        {
            if (question == Answers.None)
                return 1;
            if (knowsWhoIsAsked[age])
                return response.At(age);
            return hasAnyAnswer[age] ? response.WhenAsked : 0;
        }

        /// <summary>Null if the year does not tell.</summary>
        private bool? IsAsked(in LifeYear year) =>
            question switch
            {
                Answers.Wage => year.KnowsHours ? year.Works : null,
                Answers.Welfare => year.Children > 0 && !year.IsMarried,
                _ => year.KnowsMarital ? year.IsMarried : null,
            };
    }
}
