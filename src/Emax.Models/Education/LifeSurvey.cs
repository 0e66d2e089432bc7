namespace Emax.Models.Education;

/// <summary>
/// Looks at simulated lives as the survey behind some moments would. Each person has a place between 0 and 1, and gives
/// at an age the answers whose share then is above it.
/// </summary>
internal sealed class LifeSurvey
{
    private readonly Dictionary<(int Sex, int Age, Answers Answer), double> shares = [];

    /// <summary>
    /// Whether the data sees each person once, so that each age takes the places after those of the last.
    /// </summary>
    private readonly bool isCrossSection;

    public LifeSurvey(IReadOnlyList<Moment> data)
    {
        isCrossSection = data.All(moment => moment.People is not null && moment.People == moment.N);
        foreach (var moment in data)
        {
            if (!EducationMoments.Bands.TryGetValue(moment.Key with { Group = "" }, out var band))
                continue;
            // Every moment has the answer None, which so stands for being seen at all.
            foreach (var answer in Enum.GetValues<Answers>().Where(answer => band.Series.Needs.HasFlag(answer)))
            {
                for (int time = 0; time < band.Ages; time++)
                {
                    var at = (band.Series.Sex, moment.Key.Period + time, answer);
                    shares[at] = Math.Max(shares.GetValueOrDefault(at), moment.Timing?[time] ?? 1);
                }
            }
        }
    }

    public LifeYear[] Seen(LifeYear[] life, double place)
    {
        var kept = new List<LifeYear>();
        foreach (var year in life)
        {
            double Share(Answers answer) => shares.GetValueOrDefault((year.Sex, year.Age, answer));
            bool Gives(Answers answer) => place < Share(answer);
            if (Gives(Answers.None))
            {
                kept.Add(
                    year with
                    {
                        Level = Gives(Answers.Level) ? year.Level : -1,
                        Marital = Gives(Answers.Marital) ? year.Marital : (LifeYear.Standing)(-1),
                        Hours = Gives(Answers.Hours) ? year.Hours : -1,
                        Children = Gives(Answers.Children) ? year.Children : -1,
                        Health = Gives(Answers.Health) ? year.Health : -1,
                        Wage = Gives(Answers.Wage) ? year.Wage : double.NaN,
                        Welfare = Gives(Answers.Welfare) ? year.Welfare : -1,
                        SpouseLevel = Gives(Answers.SpouseLevel) ? year.SpouseLevel : -1,
                    }
                );
            }
            if (isCrossSection)
                place = (place - Share(Answers.None) + 1) % 1;
        }
        return [.. kept];
    }
}
