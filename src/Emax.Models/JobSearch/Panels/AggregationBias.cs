namespace Emax.Models.JobSearch;

/// <summary>
/// What is lost by looking at one week in thirteen (Rendon 2007, appendix B). Counts are unweighted, over quarters with
/// every week seen.
/// </summary>
internal sealed class AggregationBias
{
    private const int Weeks = CareerMapping.WeeksPerQuarter;

    /// <summary>By <see cref="Transition"/>.</summary>
    private static readonly string[] Labels = ["u to u", "u to e", "e to u", "e to same e", "e to new e"];

    /// <summary>Counts of weeks: by group, then by the quarter's transition, then by the week's own.</summary>
    private readonly SortedDictionary<int, double[][]> counts = [];

    /// <summary>Counts one person's whole quarters, from the week <paramref name="start"/> on.</summary>
    public void Add(Panel<Observation> panel, ReadOnlySpan<int> rows, int group, int start)
    {
        for (int first = 0; first + Weeks < rows.Length; first++)
        {
            var weeks = rows.Slice(first, Weeks + 1);
            if (panel[weeks[0]].Time < start || !IsWholeQuarter(panel, weeks))
                continue;
            var quarterly = TransitionOf(panel[weeks[0]].Payload, panel[weeks[Weeks]].Payload);
            double[] within = CountsOf(group)[(int)quarterly];
            for (int week = 0; week < Weeks; week++)
            {
                var weekly = TransitionOf(panel[weeks[week]].Payload, panel[weeks[week + 1]].Payload);
                within[(int)weekly]++;
            }
        }
    }

    public IEnumerable<Table> Tables(IReadOnlyList<string> groups)
    {
        if (counts.Count == 0)
            yield break;
        yield return new(
            "weekly_within_quarterly",
            "Weekly moves within each quarterly move (%)",
            ["Group", "Quarterly move", .. Labels],
            [.. counts.SelectMany(group => CompositionRows(groups[group.Key], group.Value))]
        );
        yield return new(
            "weekly_against_quarterly",
            "Weekly and quarterly transition rates (%)",
            ["Group", "Move", "Weekly", "Implied quarterly", "Quarterly"],
            [.. counts.SelectMany(group => RateRows(groups[group.Key], group.Value))]
        )
        {
            Note = "The implied rate iterates the weekly ones 13 times.",
        };
    }

    /// <summary>
    /// Whether rows run, with none missing, from the first week of a quarter to the first of the next.
    /// </summary>
    private static bool IsWholeQuarter(Panel<Observation> panel, ReadOnlySpan<int> weeks)
    {
        int time = panel[weeks[0]].Time;
        if ((time - 1) % Weeks != 0 || panel[weeks[Weeks]].Time != time + Weeks)
            return false;
        foreach (int index in weeks)
        {
            if (!panel[index].Kept)
                return false;
        }
        return true;
    }

    /// <summary>An unknown employer is taken to be the same one.</summary>
    private static Transition TransitionOf(in Observation from, in Observation to)
    {
        bool sameJob = from.Employer == to.Employer || !from.HasEmployer || !to.HasEmployer;
        return Transitions.Between(from.Employed, to.Employed, sameJob);
    }

    private static IEnumerable<Cell[]> CompositionRows(string group, double[][] byQuarterly)
    {
        foreach (var (quarterly, within) in byQuarterly.Index())
        {
            double weeks = within.Sum();
            yield return [group, Labels[quarterly], .. within.Select(count => Percent(count / weeks))];
        }
    }

    private static Cell[][] RateRows(string group, double[][] byQuarterly)
    {
        double WeeksWith(int transition) => byQuarterly.Sum(within => within[transition]);
        double[] weekly = [.. Enumerable.Range(0, Transitions.Count).Select(WeeksWith)];
        double[] quarterly = [.. byQuarterly.Select(within => within.Sum())];

        Cell[] Row(Transition transition, double implied) =>
            [
                group,
                Labels[(int)transition],
                Percent(Rate(transition, weekly)),
                Percent(implied),
                Percent(Rate(transition, quarterly)),
            ];
        return
        [
            Row(Transition.StaysUnemployed, UnemployedAfterQuarter(1, weekly)),
            Row(Transition.LosesJob, UnemployedAfterQuarter(0, weekly)),
            Row(Transition.KeepsJob, Math.Pow(Rate(Transition.KeepsJob, weekly), Weeks)),
        ];
    }

    /// <summary>Carries a share of unemployed through a quarter, as a Markov chain with the weekly rates.</summary>
    private static double UnemployedAfterQuarter(double unemployed, double[] weekly)
    {
        double staying = Rate(Transition.StaysUnemployed, weekly);
        double losing = Rate(Transition.LosesJob, weekly);
        for (int week = 0; week < Weeks; week++)
            unemployed = unemployed * staying + (1 - unemployed) * losing;
        return unemployed;
    }

    private static double Rate(Transition transition, double[] counts) =>
        counts[(int)transition] / Transitions.AtRiskOf(transition, counts);

    private static Cell Percent(double share) => new(double.IsNaN(share) ? null : 100 * share, "F2");

    private double[][] CountsOf(int group)
    {
        if (!counts.ContainsKey(group))
            counts[group] = Array.ConvertAll(Labels, _ => new double[Transitions.Count]);
        return counts[group];
    }
}
