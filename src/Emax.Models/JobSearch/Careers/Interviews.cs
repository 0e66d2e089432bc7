namespace Emax.Models.JobSearch;

/// <summary>
/// Looks at simulated careers as a survey would. From the share of people in whom each variable is seen in each
/// quarter, it builds a chain of interviews: each leads to the next at one of the survey's gaps, or loses the person.
/// Where too few arrive that way, those never seen make up the number, and after them the lost.
/// </summary>
internal sealed class Interviews
{
    private const int EntryDraw = 0,
        GapDraw = 1,
        WageDraw = 2,
        WealthDraw = 3,
        ReasonDraw = 4;

    private readonly Dictionary<string, double[]> shares;
    private readonly Chances[] chances;

    /// <param name="shares">By the name of a moment's variable, and then by quarter.</param>
    /// <param name="quarters">Those for which moments are made.</param>
    /// <param name="quartersAreKnown">Whether the survey records them.</param>
    private Interviews(Dictionary<string, double[]> shares, int quarters, bool quartersAreKnown)
    {
        this.shares = shares;
        int[] gaps = [.. GapsAmong(shares.Keys)];
        bool hasEmployers = !shares.Keys.Any(variable => variable.StartsWith("from_work", StringComparison.Ordinal));
        Design = new(gaps, hasEmployers, quartersAreKnown);
        chances = [.. Chain(quarters)];
    }

    /// <summary>Those without an appointment, in the order in which they make up a quarter's number.</summary>
    private enum Absence
    {
        NeverSeen,
        Lost,

        /// <summary>
        /// Lost just one of the survey's gaps ago, so that seeing them would add a move that it did not see.
        /// </summary>
        LostAtGap,
    }

    public PanelDesign Design { get; }

    /// <summary>
    /// The survey behind one group's moments. Those without a timing are spread evenly over the year.
    /// </summary>
    public static Interviews Like(IReadOnlyList<Moment> data, JobSearchSettings settings)
    {
        const int PerYear = QuarterWeights.PerYear;
        int[] gaps = [.. GapsAmong(data.Select(moment => moment.Key.Variable))];
        double untimedShare = 1.0 / gaps.DefaultIfEmpty(1).Min();
        var shares = new Dictionary<string, double[]>();
        foreach (var moment in data.Where(moment => moment.Key.Period >= 1 && moment.Key.Period <= settings.Years))
        {
            shares.TryAdd(moment.Key.Variable, new double[settings.ObservedQuarters]);
            var year = shares[moment.Key.Variable].AsSpan(PerYear * (moment.Key.Period - 1), PerYear);
            for (int quarter = 0; quarter < PerYear; quarter++)
            {
                double share = moment.Timing switch
                {
                    null => untimedShare,
                    { Count: 1 } wholeYear => wholeYear[0] / PerYear,
                    var byQuarter => byQuarter[quarter],
                };
                year[quarter] = Math.Max(year[quarter], share);
            }
        }
        return new(shares, settings.ObservedQuarters, data.Any(moment => moment.Timing?.Count == PerYear));
    }

    /// <summary>
    /// Everyone once a year, in quarters with the given shares; null spreads them evenly, and records none.
    /// </summary>
    public static Interviews Yearly(Timing? quarters, IEnumerable<string> variables, JobSearchSettings settings)
    {
        const int PerYear = QuarterWeights.PerYear;
        double[] seen =
        [
            .. Enumerable
                .Range(0, settings.ObservedQuarters)
                .Select(time => quarters?[time % PerYear] ?? 1.0 / PerYear),
        ];
        return new(variables.ToDictionary(variable => variable, _ => seen), seen.Length, quarters is not null);
    }

    /// <summary>Moves what is seen of a whole career to its front, and returns the number of interviews.</summary>
    public int Keep(Span<Observation> career, KeyedRandom person)
    {
        int kept = 0,
            appointment = -1;
        for (int time = 0; time < career.Length; time++)
        {
            if (time < appointment)
                continue;
            if (time >= chances.Length)
            {
                if (time == appointment)
                    career[kept++] = career[time];
                break;
            }
            var (chance, random) = (chances[time], person.For(time));
            int? lastSeen = kept == 0 ? null : career[kept - 1].Quarter - 1;
            if (time != appointment && !Happens(chance.Entries[(int)AbsenceOf(lastSeen, time)], random, EntryDraw))
                continue;
            career[kept++] = Answers(career[time], career[time + 1].Employed, chance, random);
            appointment = NextGap(chance, random) is { } gap ? time + gap : -1;
        }
        return kept;
    }

    private static IEnumerable<int> GapsAmong(IEnumerable<string> variables) =>
        variables.Where(YearlyMoments.IsMove).Select(variable => YearlyMoments.GapOf(variable) ?? 1).Distinct().Order();

    private static bool Happens(double chance, KeyedRandom random, int purpose) =>
        chance >= 1 || (chance > 0 && random.Uniform(purpose) < chance);

    private static double Ratio(double part, double whole) => whole > 0 ? part / whole : 0;

    private static Observation Answers(Observation truth, bool employedNext, Chances chance, KeyedRandom random)
    {
        double reasonChance = employedNext ? chance.ChangeReason : chance.SeparationReason;
        return truth with
        {
            Wage = Happens(chance.Wage, random, WageDraw) ? truth.Wage : double.NaN,
            Wealth = Happens(chance.Wealth, random, WealthDraw) ? truth.Wealth : double.NaN,
            Reason = Happens(reasonChance, random, ReasonDraw) ? truth.Reason : Reason.Unknown,
        };
    }

    private Absence AbsenceOf(int? lastSeen, int time) =>
        lastSeen is null ? Absence.NeverSeen
        : Design.Gaps.Contains(time - lastSeen.Value) ? Absence.LostAtGap
        : Absence.Lost;

    private int? NextGap(Chances chance, KeyedRandom random)
    {
        double draw = random.Uniform(GapDraw);
        for (int k = 0; k < chance.Gaps.Length; k++)
        {
            draw -= chance.Gaps[k];
            if (draw < 0)
                return Design.Gaps[k];
        }
        return null;
    }

    /// <summary>
    /// Follows the masses of those with an appointment, those never seen and the lost through the quarters.
    /// </summary>
    private IEnumerable<Chances> Chain(int quarters)
    {
        var arriving = new double[quarters + Design.Gaps.Append(0).Max()];
        List<(int? LastSeen, double Mass)> absent = [(null, 1)];
        for (int time = 0; time < quarters; time++)
        {
            double wanted = shares.Values.Select(share => share[time]).Append(0).Max();
            double seen = arriving[time];
            var entries = new List<double>();
            foreach (var kind in Enum.GetValues<Absence>())
            {
                double available = absent.Where(part => AbsenceOf(part.LastSeen, time) == kind).Sum(part => part.Mass);
                double entering = Math.Clamp(wanted - seen, 0, available);
                entries.Add(Ratio(entering, available));
                seen += entering;
            }

            double[] followed = Array.ConvertAll(Design.Gaps, gap => FollowedOver(gap, time));
            double[] gapChances = Array.ConvertAll(followed, share => Ratio(share, Math.Max(wanted, followed.Sum())));
            double Answered(string variable, double among) =>
                Ratio(shares.GetValueOrDefault(variable)?[time] ?? 0, among);
            yield return new([.. entries], gapChances)
            {
                Wage = Answered("wage", wanted),
                Wealth = Answered("wealth", wanted),
                SeparationReason = Answered("separation_reason", FollowedOver(1, time)),
                ChangeReason = Answered("job_change_reason", FollowedOver(1, time)),
            };

            foreach (var (gap, chance) in Design.Gaps.Zip(gapChances))
                arriving[time + gap] += seen * chance;
            absent = absent.ConvertAll(part =>
                (part.LastSeen, part.Mass * (1 - entries[(int)AbsenceOf(part.LastSeen, time)]))
            );
            absent.Add((time, seen * Math.Max(0, 1 - gapChances.Sum())));
        }
    }

    /// <summary>
    /// The share next seen a gap later, as measured on the employed, who are the more, or else on the rest.
    /// </summary>
    private double FollowedOver(int gap, int time) =>
        shares
            .Where(series => YearlyMoments.IsMove(series.Key) && (YearlyMoments.GapOf(series.Key) ?? 1) == gap)
            .OrderBy(series => PanelDesign.IsFromUnemployment(series.Key))
            .Select(series => series.Value[time])
            .FirstOrDefault(share => share > 0);

    /// <summary>
    /// A quarter's chances: of an interview after each kind of absence, of each gap, and of each answer.
    /// </summary>
    private sealed record Chances(double[] Entries, double[] Gaps)
    {
        public double Wage { get; init; }

        public double Wealth { get; init; }

        public double SeparationReason { get; init; }

        public double ChangeReason { get; init; }
    }
}
