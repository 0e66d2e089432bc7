namespace Emax.Models.JobSearch;

/// <summary>
/// Looks at simulated careers as a survey would, by drawing each person's interviews and answers from an
/// <see cref="InterviewChain"/>. Times are quarters from 0.
/// </summary>
internal sealed class Interviews
{
    private const int PerYear = QuarterWeights.PerYear;
    private const int NoAppointment = -1;

    // The keys of a person's draws in one quarter.
    private const int EntryDraw = 0;
    private const int GapDraw = 1;
    private const int WageDraw = 2;
    private const int WealthDraw = 3;
    private const int ReasonDraw = 4;

    private readonly InterviewChances[] chances;

    /// <param name="shares">The share of people seen: by the name of a moment's variable, and then by quarter.</param>
    /// <param name="quarters">Those for which moments are made.</param>
    /// <param name="quartersAreKnown">Whether the survey records them.</param>
    private Interviews(Dictionary<string, double[]> shares, int quarters, bool quartersAreKnown)
    {
        bool hasEmployers = !shares.Keys.Any(MomentNames.IsFromWork);
        Design = new(GapsAmong(shares.Keys), hasEmployers, quartersAreKnown);
        chances = InterviewChain.Solve(shares, Design.Gaps, quarters);
    }

    public PanelDesign Design { get; }

    /// <summary>The survey behind one group's moments.</summary>
    public static Interviews Like(IReadOnlyList<Moment> data, JobSearchSettings settings)
    {
        // Without a timing, everyone is taken to be seen once in each shortest gap, spread evenly over it.
        int shortestGap = GapsAmong(data.Select(moment => moment.Key.Variable)).FirstOrDefault(1);
        double untimedShare = 1.0 / shortestGap;

        var shares = new Dictionary<string, double[]>();
        foreach (var moment in data.Where(moment => moment.Key.Period >= 1 && moment.Key.Period <= settings.Years))
        {
            string question = MomentNames.LagOf(moment.Key.Variable) is null ? moment.Key.Variable : MomentNames.Wage;
            shares.TryAdd(question, new double[settings.ObservedQuarters]);
            var year = shares[question].AsSpan(PerYear * (moment.Key.Period - 1), PerYear);
            for (int quarter = 0; quarter < PerYear; quarter++)
                year[quarter] = Math.Max(year[quarter], ShareSeen(moment.Timing, quarter) ?? untimedShare);
        }
        bool quartersAreKnown = data.Any(moment => moment.Timing?.Count == PerYear);
        return new(shares, settings.ObservedQuarters, quartersAreKnown);
    }

    /// <summary>
    /// Everyone once a year, in quarters with the given shares; null spreads them evenly, and records none.
    /// </summary>
    public static Interviews Yearly(Timing? quarters, IEnumerable<string> variables, JobSearchSettings settings)
    {
        var seen = new double[settings.ObservedQuarters];
        for (int time = 0; time < seen.Length; time++)
            seen[time] = quarters?[time % PerYear] ?? 1.0 / PerYear;
        var shares = variables.ToDictionary(variable => variable, _ => seen);
        return new(shares, seen.Length, quartersAreKnown: quarters is not null);
    }

    /// <summary>Moves what is seen of a whole career to its front, and returns the number of interviews.</summary>
    public int Keep(Span<Observation> career, KeyedRandom person)
    {
        int kept = 0;
        int appointment = NoAppointment;
        int? lastSeen = null;
        for (int time = 0; time < chances.Length; time++)
        {
            if (time < appointment)
                continue;
            var chance = chances[time];
            var random = person.For(time);
            if (time != appointment && !Enters(chance, lastSeen, time, random))
                continue;
            career[kept++] = Answers(career[time], career[time + 1].Employed, chance, random);
            lastSeen = time;
            appointment = NextAppointment(time, chance, random);
        }

        // Interviews go on past the observed quarters, to end the moves and the pairs of wages that began within them.
        if (appointment >= chances.Length && lastSeen is { } last)
        {
            for (int time = appointment; time < career.Length; time += appointment - last)
                career[kept++] = career[time];
        }
        return kept;
    }

    private static int[] GapsAmong(IEnumerable<string> variables) =>
        [.. variables.Where(MomentNames.IsMove).Select(MomentNames.QuartersOf).Distinct().Order()];

    private static double? ShareSeen(Timing? timing, int quarter) =>
        timing switch
        {
            null => null,
            { Count: 1 } wholeYear => wholeYear[0] / PerYear,
            _ => timing[quarter],
        };

    private static bool Happens(double chance, KeyedRandom random, int purpose) =>
        chance >= 1 || (chance > 0 && random.Uniform(purpose) < chance);

    private static Observation Answers(
        Observation truth,
        bool employedNext,
        InterviewChances chance,
        KeyedRandom random
    )
    {
        double reasonChance = employedNext ? chance.ChangeReason : chance.SeparationReason;
        return truth with
        {
            Wage = Happens(chance.Wage, random, WageDraw) ? truth.Wage : double.NaN,
            Wealth = Happens(chance.Wealth, random, WealthDraw) ? truth.Wealth : double.NaN,
            Reason = Happens(reasonChance, random, ReasonDraw) ? truth.Reason : Reason.Unknown,
        };
    }

    /// <summary>Whether someone without an appointment is interviewed.</summary>
    private bool Enters(InterviewChances chance, int? lastSeen, int time, KeyedRandom random)
    {
        var absence = InterviewChain.AbsenceOf(lastSeen, time, Design.Gaps);
        return Happens(chance.Entry[(int)absence], random, EntryDraw);
    }

    private int NextAppointment(int time, InterviewChances chance, KeyedRandom random)
    {
        double draw = random.Uniform(GapDraw);
        for (int k = 0; k < chance.Gaps.Length; k++)
        {
            draw -= chance.Gaps[k];
            if (draw < 0)
                return time + Design.Gaps[k];
        }
        return NoAppointment;
    }
}
