using static Emax.Models.Education.Answers;
using static Emax.Models.Education.Schooling;
using Sums = Emax.ClusteredRatios.Sums;

namespace Emax.Models.Education;

/// <summary>
/// The moments of the paper's Table G.2, and those that its fit tables print. Each is a mean over person-years in a band of ages,
/// whose first age is its period. Simulated lives and a user's panel both report here.
/// </summary>
internal sealed class EducationMoments
{
    /// <summary>The last age at which even the youngest cohort is seen.</summary>
    public const int YoungestEnd = 41;

    private readonly List<(int Variable, Func<LifeYear, double> Value)>[,] bySexAndAge;

    public EducationMoments(string group, int lastAge)
    {
        (Ratios, bySexAndAge) = (new(group), new List<(int, Func<LifeYear, double>)>[2, lastAge + 1]);
        foreach (var series in All)
        {
            foreach (var (first, last) in series.Ages.Where(band => band.Last <= lastAge))
            {
                int variable = Ratios.Mean(series.Variable, first, series.Cell);
                for (int age = first; age <= last; age++)
                    (bySexAndAge[series.Sex, age] ??= []).Add((variable, series.Value));
            }
        }
    }

    public static IReadOnlyList<Series> All { get; } = [.. Define()];

    /// <summary>By the key of a moment, with no group: its series, and the number of ages in its band.</summary>
    public static IReadOnlyDictionary<MomentKey, (Series Series, int Ages)> Bands { get; } =
        (
            from series in All
            from band in series.Ages
            select (new MomentKey("", series.Variable, band.First, series.Cell), (series, band.Last - band.First + 1))
        ).ToDictionary();

    public ClusteredRatios Ratios { get; }

    /// <summary>By age, each variable's weight under the timings of some data; null if they are all even.</summary>
    public double[][]? FactorsUnder(MomentSet? data)
    {
        var variables = Ratios.VariableKeys.Select(key => (key.Period, data?.Find(key)?.Timing)).ToList();
        if (variables.All(variable => variable.Timing?.IsEven != false))
            return null;
        var weights = variables.ConvertAll(variable => (FirstAge: variable.Period, ByAge: variable.Timing?.Weights()));
        double[] At(int age) => [.. weights.Select(own => own.ByAge?.ElementAtOrDefault(age - own.FirstAge) ?? 1)];
        return [.. Enumerable.Range(0, bySexAndAge.GetLength(1)).Select(At)];
    }

    public void Observe(Sums sums, ReadOnlySpan<LifeYear> life, double[][]? factorsByAge = null)
    {
        foreach (var year in life)
        {
            if (year.Age >= bySexAndAge.GetLength(1) || bySexAndAge[year.Sex, year.Age] is not { } series)
                continue;
            sums.Factors = factorsByAge?[year.Age];
            foreach (var (variable, value) in series)
            {
                if (value(year) is var seen && !double.IsNaN(seen))
                    sums.Average(variable, seen, year.Weight);
            }
        }
    }

    /// <summary>The lives' moments with their timing; with <paramref name="like"/>, only those that it has.</summary>
    public static Targets ToTargets(
        IEnumerable<(string Group, int LastAge, IReadOnlyList<LifeYear[]> Lives)> groups,
        RunOptions run,
        MomentSet? like = null
    )
    {
        PanelGroup Of(string group, int lastAge, IReadOnlyList<LifeYear[]> lives)
        {
            var moments = new EducationMoments(group, lastAge);
            return new(moments.Ratios, lives.Count, (person, sums) => moments.Observe(sums, lives[person]))
            {
                Like = like,
                TimingAmong = people => new LifeTiming(people.Select(person => lives[person]), lastAge).Of,
            };
        }

        return PanelGroup.Collect([.. groups.Select(group => Of(group.Group, group.LastAge, group.Lives))], run);
    }

    /// <summary>1 or 0 among those who fall under a moment, and otherwise NaN.</summary>
    private static double Share(bool among, bool holds) =>
        !among ? double.NaN
        : holds ? 1
        : 0;

    private static IEnumerable<Series> Define()
    {
        (int First, int Last)[] bands = [.. Enumerable.Range(0, 11).Select(band => (22 + 5 * band, 26 + 5 * band))],
            school = [(18, 22), (23, 27), (28, 30)],
            wed = [(30, 40)];
        (string Name, Func<LifeYear, bool> Holds)[] standings =
        [
            ("married", year => year.Marital == LifeYear.Standing.Married),
            ("unmarried", year => year.Marital is LifeYear.Standing.Single or LifeYear.Standing.Divorced),
        ];
        foreach (var (sex, who) in Sexes.Index())
        {
            foreach (var (name, holds) in standings)
            {
                yield return new("full_time", $"{name}_{who}", "employment", sex, bands, Hours | Marital, year =>
                    Share(year.Hours >= 0 && holds(year), year.Hours == FullTime)
                );
                yield return new("part_time", $"{name}_{who}", "employment", sex, bands, Hours | Marital, year =>
                    Share(year.Hours >= 0 && holds(year), year.Hours == 1)
                );
                yield return new("wage", $"{name}_{who}", "wage", sex, bands, Wage | Marital, year =>
                    holds(year) ? year.Wage : double.NaN
                );
                yield return new("employment", $"{name}_{who}", "employment", sex, bands, Hours | Marital, year =>
                    Share(year.Hours >= 0 && holds(year), year.Hours > 0)
                )
                {
                    InTableG2 = false,
                };
            }
            foreach (var (level, name) in Levels.Index())
            {
                yield return new("employment", $"{name}_{who}", "employment", sex, bands, Hours | Level, year =>
                    Share(year.Hours >= 0 && year.Level == level, year.Hours > 0)
                );
                yield return new("wage", $"{name}_{who}", "wage", sex, bands, Wage | Level, year =>
                    year.Level == level ? year.Wage : double.NaN
                );
                yield return new("schooling", $"{name}_{who}", "schooling", sex, school, Level, year =>
                    Share(year.Level >= 0, year.Level == level)
                )
                {
                    InTableG2 = level > 0,
                };
                yield return new("schooling", $"{name}_{who}", "schooling", sex, [(30, 30)], Level, year =>
                    Share(year.Level >= 0, year.Level == level)
                )
                {
                    InTableG2 = false,
                };
            }
            yield return new("poor_health", who, "health", sex, bands, Health, year =>
                Share(year.Health >= 0, year.Health == 1)
            );
            yield return new("college", who, "schooling", sex, [(27, 31), (30, 30)], Level, year =>
                Share(year.Level >= 0, year.Level >= 3)
            )
            {
                InTableG2 = false,
            };
            yield return new(
                "college",
                sex == Woman ? "wives" : "husbands",
                "schooling",
                sex,
                wed,
                Level | Marital,
                year => Share(year.Level >= 0 && standings[0].Holds(year), year.Level >= 3)
            )
            {
                InTableG2 = false,
            };
        }
        foreach (var (name, holds) in standings)
        {
            yield return new(
                "employment",
                $"{name}_mothers",
                "employment",
                Woman,
                bands,
                Hours | Children | Marital,
                year => Share(year is { Hours: >= 0, Children: > 0 } && holds(year), year.Hours > 0)
            );
            yield return new(
                "employment",
                $"{name}_childless",
                "employment",
                Woman,
                bands,
                Hours | Children | Marital,
                year => Share(year is { Hours: >= 0, Children: 0 } && holds(year), year.Hours > 0)
            );
            foreach (
                var (suffix, ages) in new (string, (int, int)[])[]
                {
                    ("", [(25, 29), (30, 34), (35, 39)]),
                    ("_at", [(35, 35)]),
                }
            )
            {
                yield return new($"childless{suffix}", name, "childless", Woman, ages, Children | Marital, year =>
                    Share(year.Children >= 0 && holds(year), year.Children == 0)
                )
                {
                    InTableG2 = suffix == "",
                };
                yield return new($"children{suffix}", name, "children", Woman, ages, Children | Marital, year =>
                    year.Children >= 0 && holds(year) ? year.Children : double.NaN
                )
                {
                    InTableG2 = suffix == "",
                };
            }
        }
        foreach (var standing in (LifeYear.Standing[])[LifeYear.Standing.Married, LifeYear.Standing.Divorced])
            yield return new("marital", Text.Name(standing), "marital", Woman, bands, Marital, year =>
                Share(year.Marital >= 0, year.Marital == standing)
            );
        foreach (bool works in (bool[])[true, false])
        {
            yield return new(
                "welfare",
                works ? "employed" : "not_employed",
                "welfare",
                Woman,
                bands[..4],
                Hours | Children | Welfare | Marital,
                year =>
                    Share(
                        year is { Welfare: >= 0, Hours: >= 0, Children: > 0 }
                            && standings[1].Holds(year)
                            && year.Hours > 0 == works,
                        year.Welfare == 1
                    )
            );
        }
        foreach (var (hers, his) in from hers in Levels.Index() from his in Levels.Index() select (hers, his))
        {
            yield return new(
                "mating",
                $"{hers.Item}_wife_{his.Item}_husband",
                "mating",
                Woman,
                wed,
                Level | SpouseLevel,
                year => Share(year.SpouseLevel >= 0 && year.Level == hers.Index, year.SpouseLevel == his.Index)
            )
            {
                InTableG2 = his.Index > 0,
            };
        }
    }

    /// <summary>A moment in each of some bands of ages. Its kind picks its default scale.</summary>
    internal sealed record Series(
        string Variable,
        string Cell,
        string Kind,
        int Sex,
        (int First, int Last)[] Ages,
        Answers Needs,
        Func<LifeYear, double> Value
    )
    {
        public bool InTableG2 { get; init; } = true;
    }
}
