using static Emax.Models.Education.LifeYear.Standing;

namespace Emax.Models.Education;

/// <summary>The answers, beyond age and sex, without which a person-year cannot count towards a moment.</summary>
[Flags]
internal enum Answers
{
    None = 0,
    Level = 1,
    Marital = 2,
    Hours = 4,
    Children = 8,
    Health = 16,

    // These are asked only of some: of workers, of unmarried mothers, and of the married.
    Wage = 32,
    Welfare = 64,
    SpouseLevel = 128,
}

/// <summary>
/// Finds the timing of a panel's moments: at each age of a band, the share of a sex's people who give the answers that
/// a moment needs. One that is asked only of some counts at its rate among those.
/// </summary>
internal sealed class LifeTiming
{
    private const Answers AskedOfSome = Answers.Wage | Answers.Welfare | Answers.SpouseLevel;

    private readonly Dictionary<(int Sex, Answers Needs), Counts> counts;
    private readonly double[] population = new double[Schooling.Sexes.Length];

    public LifeTiming(IEnumerable<LifeYear[]> lives, int lastAge)
    {
        counts = EducationMoments
            .All.Select(series => (series.Sex, series.Needs))
            .Distinct()
            .ToDictionary(pair => pair, pair => new Counts(pair.Needs, lastAge + 1));
        var bySex = counts
            .ToLookup(pair => pair.Key.Sex, pair => pair.Value)
            .OrderBy(same => same.Key)
            .Select(same => same.ToArray())
            .ToArray();
        foreach (var life in lives.Where(life => life.Length > 0))
        {
            population[life[0].Sex] += life.Max(year => year.Weight);
            foreach (var year in life.Where(year => year.Age <= lastAge))
            {
                var given = GivenIn(year);
                foreach (var count in bySex[year.Sex])
                    count.Add(year, given);
            }
        }
    }

    public Timing Of(MomentKey key)
    {
        var (series, ages) = EducationMoments.Bands[key with { Group = "" }];
        var own = counts[(series.Sex, series.Needs)];
        double people = Math.Max(population[series.Sex], own.Weights.Max());
        return new(Enumerable.Range(key.Period, ages).Select(age => own.Weights[age] / people * own.RateAt(age)));
    }

    private static Answers GivenIn(LifeYear year) =>
        (year.Level >= 0 ? Answers.Level : 0)
        | (year.Marital >= 0 ? Answers.Marital : 0)
        | (year.Hours >= 0 ? Answers.Hours : 0)
        | (year.Children >= 0 ? Answers.Children : 0)
        | (year.Health >= 0 ? Answers.Health : 0)
        | (double.IsNaN(year.Wage) ? 0 : Answers.Wage)
        | (year.Welfare >= 0 ? Answers.Welfare : 0)
        | (year.SpouseLevel >= 0 ? Answers.SpouseLevel : 0);

    /// <summary>
    /// By age, the person-years of one sex that have the answers asked of everyone, and their response to the rest.
    /// </summary>
    private sealed class Counts(Answers needs, int ages)
    {
        private readonly Answers question = needs & AskedOfSome;
        private readonly ResponseRate response = new(ages);
        private readonly bool[] riskIsKnown = new bool[ages],
            isAnswered = new bool[ages];

        public double[] Weights { get; } = new double[ages];

        public void Add(LifeYear year, Answers given)
        {
            if ((needs & ~AskedOfSome & ~given) != 0)
                return;
            Weights[year.Age] += year.Weight;
            if (question == Answers.None)
                return;
            bool answered = (given & question) != 0;
            bool? atRisk = IsAsked(year);
            isAnswered[year.Age] |= answered;
            riskIsKnown[year.Age] |= atRisk is not null;
            if (atRisk == true)
                response.Add(year.Age, answered, year.Weight);
        }

        /// <summary>
        /// Where the data cannot tell who was asked, as with wages without hours, the usual rate stands in.
        /// </summary>
        public double RateAt(int age) =>
            question == Answers.None ? 1
            : riskIsKnown[age] ? response.At(age)
            : isAnswered[age] ? response.WhenAsked
            : 0;

        private bool? IsAsked(LifeYear year) =>
            question switch
            {
                Answers.Wage => year.Hours < 0 ? null : year.Hours > 0,
                Answers.Welfare => year.Children > 0 && year.Marital != Married,
                _ => year.Marital < 0 ? null : year.Marital == Married,
            };
    }
}
