namespace Emax.Models.Education;

/// <summary>
/// Looks at simulated lives as the survey behind some moments would. Each person has a place between 0 and 1, and gives
/// at an age the answers whose share then is above it.
/// </summary>
internal sealed class LifeSurvey
{
    /// <summary>Every moment needs the empty set of answers, which so stands for being seen at all.</summary>
    private const Answers IsSeen = Answers.None;

    private static readonly Answers[] EachAnswer = Enum.GetValues<Answers>();

    private readonly Dictionary<(Sex Sex, int Age, Answers Answer), double> shares = [];

    /// <summary>
    /// Whether the data sees each person once, so that each age takes the places after those of the last.
    /// </summary>
    private readonly bool isCrossSection;

    public LifeSurvey(IReadOnlyList<Moment> data)
    {
        isCrossSection = data.All(moment => moment.People is not null && moment.People == moment.N);
        foreach (var moment in data)
        {
            if (MomentDefinitions.Find(moment.Key) is { } found)
                RaiseShares(found.Series, found.Band, moment.Timing);
        }
    }

    public LifeYear[] Seen(LifeYear[] life, double place)
    {
        var seen = new List<LifeYear>();
        foreach (var year in life)
        {
            double shareSeen = Share(year, IsSeen);
            if (place < shareSeen)
                seen.Add(year.WithOnly(AnswersAt(place, year)));
            if (isCrossSection)
                place = (place - shareSeen + 1) % 1;
        }
        return [.. seen];
    }

    /// <summary>An answer is given by at least as many as count towards any moment that needs it.</summary>
    private void RaiseShares(MomentSeries series, AgeBand band, Timing? timing)
    {
        foreach (var answer in EachAnswer.Where(answer => series.Needs.HasFlag(answer)))
        {
            for (int age = band.First; age <= band.Last; age++)
            {
                var key = (series.Sex, age, answer);
                shares[key] = Math.Max(shares.GetValueOrDefault(key), timing?[age - band.First] ?? 1);
            }
        }
    }

    private Answers AnswersAt(double place, in LifeYear year)
    {
        var given = Answers.None;
        foreach (var answer in EachAnswer)
        {
            if (place < Share(year, answer))
                given |= answer;
        }
        return given;
    }

    private double Share(in LifeYear year, Answers answer) => shares.GetValueOrDefault((year.Sex, year.Age, answer));
}
