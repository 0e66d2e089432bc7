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

    public ClusteredRatios Ratios { get; }

    public void Observe(Sums sums, ReadOnlySpan<LifeYear> life)
    {
        foreach (var year in life)
        {
            if (year.Age >= bySexAndAge.GetLength(1) || bySexAndAge[year.Sex, year.Age] is not { } series)
                continue;
            foreach (var (variable, value) in series)
            {
                if (value(year) is var seen && !double.IsNaN(seen))
                    sums.Average(variable, seen, year.Weight);
            }
        }
    }

    public static Targets ToTargets(IEnumerable<(string Group, int LastAge, IReadOnlyList<LifeYear[]> Lives)> groups, RunOptions run) => PanelGroup.Collect([.. groups.Select(group =>
    {
        var moments = new EducationMoments(group.Group, group.LastAge);
        return new PanelGroup(moments.Ratios, group.Lives.Count, (person, sums) => moments.Observe(sums, group.Lives[person]));
    })], run);

    /// <summary>1 or 0 among those who fall under a moment, and otherwise NaN.</summary>
    private static double Share(bool among, bool holds) => !among ? double.NaN : holds ? 1 : 0;

    private static IEnumerable<Series> Define()
    {
        (int First, int Last)[] bands = [.. Enumerable.Range(0, 11).Select(band => (22 + 5 * band, 26 + 5 * band))], school = [(18, 22), (23, 27), (28, 30)], wed = [(30, 40)];
        (string Name, Func<LifeYear, bool> Holds)[] standings = [("married", year => year.Marital == LifeYear.Standing.Married), ("unmarried", year => year.Marital is LifeYear.Standing.Single or LifeYear.Standing.Divorced)];
        foreach (var (sex, who) in Sexes.Index())
        {
            foreach (var (name, holds) in standings)
            {
                yield return new("full_time", $"{name}_{who}", "employment", sex, bands, year => Share(year.Hours >= 0 && holds(year), year.Hours == FullTime));
                yield return new("part_time", $"{name}_{who}", "employment", sex, bands, year => Share(year.Hours >= 0 && holds(year), year.Hours == 1));
                yield return new("wage", $"{name}_{who}", "wage", sex, bands, year => holds(year) ? year.Wage : double.NaN);
                yield return new("employment", $"{name}_{who}", "employment", sex, bands, year => Share(year.Hours >= 0 && holds(year), year.Hours > 0)) { InTableG2 = false };
            }
            foreach (var (level, name) in Levels.Index())
            {
                yield return new("employment", $"{name}_{who}", "employment", sex, bands, year => Share(year.Hours >= 0 && year.Level == level, year.Hours > 0));
                yield return new("wage", $"{name}_{who}", "wage", sex, bands, year => year.Level == level ? year.Wage : double.NaN);
                yield return new("schooling", $"{name}_{who}", "schooling", sex, school, year => Share(year.Level >= 0, year.Level == level)) { InTableG2 = level > 0 };
                yield return new("schooling", $"{name}_{who}", "schooling", sex, [(30, 30)], year => Share(year.Level >= 0, year.Level == level)) { InTableG2 = false };
            }
            yield return new("poor_health", who, "health", sex, bands, year => Share(year.Health >= 0, year.Health == 1));
            yield return new("college", who, "schooling", sex, [(27, 31), (30, 30)], year => Share(year.Level >= 0, year.Level >= 3)) { InTableG2 = false };
            yield return new("college", sex == Woman ? "wives" : "husbands", "schooling", sex, wed, year => Share(year.Level >= 0 && standings[0].Holds(year), year.Level >= 3)) { InTableG2 = false };
        }
        foreach (var (name, holds) in standings)
        {
            yield return new("employment", $"{name}_mothers", "employment", Woman, bands, year => Share(year is { Hours: >= 0, Children: > 0 } && holds(year), year.Hours > 0));
            yield return new("employment", $"{name}_childless", "employment", Woman, bands, year => Share(year is { Hours: >= 0, Children: 0 } && holds(year), year.Hours > 0));
            foreach (var (suffix, ages) in new (string, (int, int)[])[] { ("", [(25, 29), (30, 34), (35, 39)]), ("_at", [(35, 35)]) })
            {
                yield return new($"childless{suffix}", name, "childless", Woman, ages, year => Share(year.Children >= 0 && holds(year), year.Children == 0)) { InTableG2 = suffix == "" };
                yield return new($"children{suffix}", name, "children", Woman, ages, year => year.Children >= 0 && holds(year) ? year.Children : double.NaN) { InTableG2 = suffix == "" };
            }
        }
        foreach (var standing in (LifeYear.Standing[])[LifeYear.Standing.Married, LifeYear.Standing.Divorced])
            yield return new("marital", Text.Name(standing), "marital", Woman, bands, year => Share(year.Marital >= 0, year.Marital == standing));
        foreach (bool works in (bool[])[true, false])
        {
            yield return new("welfare", works ? "employed" : "not_employed", "welfare", Woman, bands[..4],
                year => Share(year is { Welfare: >= 0, Hours: >= 0, Children: > 0 } && standings[1].Holds(year) && year.Hours > 0 == works, year.Welfare == 1));
        }
        foreach (var (hers, his) in from hers in Levels.Index() from his in Levels.Index() select (hers, his))
        {
            yield return new("mating", $"{hers.Item}_wife_{his.Item}_husband", "mating", Woman, wed, year => Share(year.SpouseLevel >= 0 && year.Level == hers.Index, year.SpouseLevel == his.Index))
            { InTableG2 = his.Index > 0 };
        }
    }

    /// <summary>A moment in each of some bands of ages. Its kind picks its default scale.</summary>
    internal sealed record Series(string Variable, string Cell, string Kind, int Sex, (int First, int Last)[] Ages, Func<LifeYear, double> Value)
    {
        public bool InTableG2 { get; init; } = true;
    }
}
