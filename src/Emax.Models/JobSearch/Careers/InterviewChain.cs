namespace Emax.Models.JobSearch;

/// <summary>Those without an appointment, in the order in which they make up a quarter's number.</summary>
internal enum Absence
{
    NeverSeen,
    Lost,

    /// <summary>
    /// Lost just one of the survey's gaps ago, so that seeing them would add a move that it did not see.
    /// </summary>
    LostAtGap,
}

/// <summary>A survey's chances in one quarter.</summary>
/// <param name="Entry">Of an interview without an appointment, by <see cref="Absence"/>.</param>
/// <param name="Gaps">Of the next interview coming after each of the survey's gaps; the rest are lost.</param>
/// <param name="Wage">Of an answer on the wage.</param>
/// <param name="Wealth">Of an answer on wealth.</param>
/// <param name="SeparationReason">Of an answer on why a job ended in unemployment.</param>
/// <param name="ChangeReason">Of an answer on why a job ended in another.</param>
internal sealed record InterviewChances(
    double[] Entry,
    double[] Gaps,
    double Wage,
    double Wealth,
    double SeparationReason,
    double ChangeReason
);

/// <summary>
/// Finds chances under which each variable is seen, in each quarter, in a given share of people. Each interview leads
/// to the next at one of the survey's gaps, or loses the person. Where too few arrive that way, those never seen make
/// up the number, and after them the lost. The masses of all three are followed exactly from quarter to quarter.
/// </summary>
internal sealed class InterviewChain
{
    private readonly Dictionary<string, double[]> shares;
    private readonly int[] gaps;

    /// <summary>By quarter, the mass with an appointment for it.</summary>
    private readonly double[] appointments;

    /// <summary>The masses without an appointment. At first nobody has been seen.</summary>
    private readonly List<Absentees> absent = [new(LastSeen: null, Mass: 1)];

    private InterviewChain(Dictionary<string, double[]> shares, int[] gaps, int quarters)
    {
        this.shares = shares;
        this.gaps = gaps;
        appointments = new double[quarters + gaps.Append(0).Max()];
    }

    /// <param name="shares">The share of people seen: by the name of a moment's variable, and then by quarter.</param>
    /// <param name="gaps">The survey's gaps between interviews.</param>
    /// <param name="quarters">Those for which chances are wanted.</param>
    public static InterviewChances[] Solve(Dictionary<string, double[]> shares, int[] gaps, int quarters)
    {
        var chain = new InterviewChain(shares, gaps, quarters);
        var chances = new InterviewChances[quarters];
        for (int time = 0; time < quarters; time++)
            chances[time] = chain.Step(time);
        return chances;
    }

    public static Absence AbsenceOf(int? lastSeen, int time, int[] gaps)
    {
        if (lastSeen is null)
            return Absence.NeverSeen;
        return gaps.Contains(time - lastSeen.Value) ? Absence.LostAtGap : Absence.Lost;
    }

    private static double Ratio(double part, double whole) => whole > 0 ? part / whole : 0;

    private InterviewChances Step(int time)
    {
        // As many must be interviewed as answer the most answered question.
        double wanted = shares.Values.Select(share => share[time]).Append(0).Max();
        var (entryChances, interviewed) = MakeUpNumber(time, wanted);
        double[] gapChances = GapChances(time, wanted);
        Advance(time, interviewed, entryChances, gapChances);

        double seenNextQuarter = FollowedOver(gap: 1, time);
        return new(
            entryChances,
            gapChances,
            Wage: Ratio(ShareOf(MomentNames.Wage, time), wanted),
            Wealth: Ratio(ShareOf(MomentNames.Wealth, time), wanted),
            SeparationReason: Ratio(ShareOf(MomentNames.SeparationReason, time), seenNextQuarter),
            ChangeReason: Ratio(ShareOf(MomentNames.JobChangeReason, time), seenNextQuarter)
        );
    }

    /// <summary>Adds absentees to those with an appointment, kind by kind, until as many are seen as wanted.</summary>
    private (double[] EntryChances, double Interviewed) MakeUpNumber(int time, double wanted)
    {
        var kinds = Enum.GetValues<Absence>();
        var entryChances = new double[kinds.Length];
        double interviewed = appointments[time];
        foreach (var kind in kinds)
        {
            double available = absent
                .Where(part => AbsenceOf(part.LastSeen, time, gaps) == kind)
                .Sum(part => part.Mass);
            double entering = Math.Clamp(wanted - interviewed, 0, available);
            entryChances[(int)kind] = Ratio(entering, available);
            interviewed += entering;
        }
        return (entryChances, interviewed);
    }

    private double[] GapChances(int time, double wanted)
    {
        double[] followed = Array.ConvertAll(gaps, gap => FollowedOver(gap, time));

        // The shares are measured on different people, and so may add up to more than those interviewed.
        double whole = Math.Max(wanted, followed.Sum());
        return Array.ConvertAll(followed, share => Ratio(share, whole));
    }

    /// <summary>
    /// Takes those who entered from the absent, and gives the interviewed appointments or loses them.
    /// </summary>
    private void Advance(int time, double interviewed, double[] entryChances, double[] gapChances)
    {
        for (int i = 0; i < absent.Count; i++)
        {
            var part = absent[i];
            double entryChance = entryChances[(int)AbsenceOf(part.LastSeen, time, gaps)];
            absent[i] = part with { Mass = part.Mass * (1 - entryChance) };
        }
        for (int k = 0; k < gaps.Length; k++)
            appointments[time + gaps[k]] += interviewed * gapChances[k];
        double lossChance = Math.Max(0, 1 - gapChances.Sum());
        absent.Add(new(time, interviewed * lossChance));
    }

    private double ShareOf(string variable, int time) => shares.GetValueOrDefault(variable)?[time] ?? 0;

    /// <summary>
    /// The share next seen a gap later, as measured on the employed, who are the more, or else on the rest.
    /// </summary>
    private double FollowedOver(int gap, int time)
    {
        var moves = shares.Keys.Where(name => MomentNames.IsMove(name) && MomentNames.QuartersOf(name) == gap);
        var employedFirst = moves.OrderBy(MomentNames.IsFromUnemployment);
        return employedFirst.Select(move => shares[move][time]).FirstOrDefault(share => share > 0);
    }

    private readonly record struct Absentees(int? LastSeen, double Mass);
}
