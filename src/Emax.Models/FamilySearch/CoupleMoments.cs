using Sums = Emax.ClusteredRatios.Sums;

namespace Emax.Models.FamilySearch;

/// <summary>
/// The moments of couples, pooled over months. The exact distribution, simulated couples and a user's panel all report to
/// it, so that they cannot differ in what a moment means. Spouse 0 is the husband; a status has a bit for each, his first.
/// </summary>
internal sealed class CoupleMoments
{
    public static readonly string[] Statuses = ["uu", "ue", "eu", "ee"],
        Spouses = ["husband", "wife"];

    private const string Square = "_square";
    private static readonly string[] SpouseMoves = ["u_u", "u_e", "e_u", "e_e", "any"];

    private readonly double[] edges;
    private readonly int status,
        higher;
    private readonly int[] wealth,
        from,
        quits;
    private readonly int[]? wealthSquare;
    private readonly int[][] nonemployment,
        wage,
        finding,
        separation,
        jobToJob;
    private readonly int[][]? wageSquare;
    private readonly Dictionary<string, Timing> timings;
    private readonly double[][] factorsByMonth;

    /// <summary>
    /// With <paramref name="spreads"/> there are standard deviations too, which are not ratios and so have no errors.
    /// With <paramref name="timings"/>, by series, a model's months are weighted as some data observes them.
    /// </summary>
    public CoupleMoments(
        string group,
        FamilySettings settings,
        bool spreads,
        Dictionary<string, Timing>? timings = null
    )
    {
        (Ratios, edges) = (new(group), [.. settings.WageSegments]);
        string[] conditions = ["nonemployed", "employed", .. Segments(settings)];
        int[] Means(string variable, string[] cells) => [.. cells.Select(cell => Ratios.Mean(variable, 0, cell))];
        int[][] OfEach(string variable, string[] cells, string suffix = "") =>
            [.. Spouses.Select(spouse => Means($"{variable}_{spouse}{suffix}", cells))];
        status = Ratios.Shares("status", 0, Statuses);
        (nonemployment, wage, wealth) = (
            OfEach("nonemployment", conditions),
            OfEach("wage", conditions),
            Means("wealth", Statuses)
        );
        (wageSquare, wealthSquare) = spreads
            ? (OfEach("wage", conditions[..2], Square), Means("wealth" + Square, Statuses))
            : default;
        higher = Ratios.Shares("higher_segment", 0, "same", "husband", "wife");
        from = [.. Statuses.Select(origin => Ratios.Shares($"from_{origin}", 0, Statuses))];
        (finding, separation, jobToJob, quits) = (
            OfEach("job_finding", SpouseMoves),
            OfEach("separation", SpouseMoves),
            OfEach("job_to_job", SpouseMoves),
            Means("quit_share", Spouses)
        );

        this.timings = timings ?? [];
        Timings = [.. Ratios.VariableKeys.Select(TimingOf)];
        // The last of these serves for every month after the data's.
        int months = this.timings.Count == 0 ? 0 : this.timings.Values.Max(timing => timing.Count) + 1;
        factorsByMonth =
        [
            .. Enumerable.Range(0, months).Select(month => Timings.Select(timing => timing?[month] ?? 1).ToArray()),
        ];
    }

    public ClusteredRatios Ratios { get; }

    /// <summary>By variable; null counts every month alike.</summary>
    public IReadOnlyList<Timing?> Timings { get; }

    public static int StatusOf(bool heWorks, bool sheWorks) => (heWorks ? 2 : 0) + (sheWorks ? 1 : 0);

    public static int Works(int status, int spouse) => status >> (1 - spouse) & 1;

    public static string[] Segments(FamilySettings settings) =>
        [
            .. settings
                .WageSegments.Prepend(settings.WageMin)
                .Zip(settings.WageSegments.Append(settings.WageMax), (low, high) =>
                    $"{Text.Number(low)}-{Text.Number(high)}"
                ),
        ];

    /// <summary>Each variable's weight in a month, counted from 0; null if there are no timings.</summary>
    public double[]? FactorsIn(int month) =>
        factorsByMonth.Length == 0 ? null : factorsByMonth[Math.Min(month, factorsByMonth.Length - 1)];

    /// <summary>Reports couples with the same wages, by the mean and the mean square of their wealth, which may be NaN.</summary>
    public void Month(Sums sums, double hisWage, double herWage, double meanWealth, double meanSquare, double weight)
    {
        int now = StatusOf(hisWage > 0, herWage > 0),
            his = SegmentOf(hisWage),
            hers = SegmentOf(herWage);
        sums.Count(status, now, weight);
        if (!double.IsNaN(meanWealth))
            sums.Average(wealth[now], meanWealth, weight);
        if (wealthSquare is not null)
            sums.Average(wealthSquare[now], meanSquare, weight);
        if (now == 3)
            sums.Count(
                higher,
                his == hers ? 0
                    : his > hers ? 1
                    : 2,
                weight
            );
        Spouse(sums, 0, hisWage, herWage > 0 ? [1, 2 + hers] : [0], weight);
        Spouse(sums, 1, herWage, hisWage > 0 ? [1, 2 + his] : [0], weight);
    }

    /// <summary>Reports moves between two statuses, with the fraction of them in which each spouse changed job, or NaN if unknown.</summary>
    public void Move(Sums sums, int before, int after, ReadOnlySpan<double> changedJob, double weight)
    {
        sums.Count(from[before], after, weight);
        for (int spouse = 0; spouse < 2; spouse++)
        {
            bool worked = Works(before, spouse) == 1;
            foreach (int cell in (ReadOnlySpan<int>)[2 * Works(before, 1 - spouse) + Works(after, 1 - spouse), 4])
            {
                sums.Average((worked ? separation : finding)[spouse][cell], Works(before ^ after, spouse), weight);
                if (worked && !double.IsNaN(changedJob[spouse]))
                    sums.Average(jobToJob[spouse][cell], changedJob[spouse], weight);
            }
        }
    }

    /// <summary>Reports separations, with the fraction of them that were quits.</summary>
    public void Separation(Sums sums, int spouse, double quit, double weight) =>
        sums.Average(quits[spouse], quit, weight);

    /// <summary>A model's moments. <paramref name="countPerWeight"/> gives simulated ones their number of observations.</summary>
    public MomentSet Of(Sums sums, double? countPerWeight)
    {
        var all = new MomentSet(
            Ratios.Of(sums, countPerWeight).Select(moment => moment with { Timing = TimingOf(moment.Key) })
        );
        return new(
            all.Select(moment =>
                moment.Key.Variable.EndsWith(Square, StringComparison.Ordinal)
                && moment.Key.Variable[..^Square.Length] is var name
                    ? moment with
                    {
                        Key = moment.Key with { Variable = name + "_sd" },
                        Value = all.Find(moment.Key with { Variable = name })!.Value is { } mean
                            ? Math.Sqrt(Math.Max(0, moment.Value!.Value - mean * mean))
                            : null,
                    }
                    : moment
            )
        );
    }

    /// <summary>A square is observed when its mean is.</summary>
    private Timing? TimingOf(MomentKey key) =>
        timings.Count == 0
            ? null
            : timings.GetValueOrDefault(CoupleTiming.SeriesOf(key).Replace(Square, "", StringComparison.Ordinal));

    private int SegmentOf(double pay)
    {
        int segment = 0;
        while (segment < edges.Length && pay > edges[segment])
            segment++;
        return segment;
    }

    private void Spouse(Sums sums, int spouse, double pay, ReadOnlySpan<int> conditions, double weight)
    {
        foreach (int condition in conditions)
        {
            sums.Average(nonemployment[spouse][condition], pay > 0 ? 0 : 1, weight);
            if (pay > 0)
                sums.Average(wage[spouse][condition], pay, weight);
        }
        if (pay > 0 && wageSquare is not null)
            sums.Average(wageSquare[spouse][conditions[0]], pay * pay, weight);
    }
}
