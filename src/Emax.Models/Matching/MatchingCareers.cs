namespace Emax.Models.Matching;

/// <summary>Simulated people, a row a year, who move with the solution's own probabilities.</summary>
internal sealed class MatchingCareers
{
    private const int PeoplePerFrame = 1024;

    /// <summary>The key of the draw of the first status. That of a move is the year in which it starts.</summary>
    private const int FirstStatusKey = -1;

    private readonly MatchingSolution solution;
    private readonly long firstId;
    private readonly KeyedRandom random;

    public MatchingCareers(MatchingSolution solution, long firstId, KeyedRandom random)
    {
        if (solution.Economy.Overflow != Overflow.HireFirst)
            throw new InputException("Careers need valid probabilities, and so settings.overflow = \"hire-first\".");
        this.solution = solution;
        this.firstId = firstId;
        this.random = random;
    }

    private Workforce Group => solution.Group;

    public IEnumerable<Frame> Simulate(int people) => Enumerable.Range(0, people).Chunk(PeoplePerFrame).Select(FrameOf);

    private static LaborStatus Pick(double draw, double employed, double unemployed)
    {
        if (draw < employed)
            return LaborStatus.Employed;
        return draw < employed + unemployed ? LaborStatus.Unemployed : LaborStatus.Nonparticipant;
    }

    private Frame FrameOf(int[] people)
    {
        var rows = new List<PersonYear>(people.Length * solution.Ages);
        foreach (int person in people)
            AddCareer(rows, person);
        return new(
            rows.Count,
            [
                new("person", [.. rows.Select(row => (double)row.Id)]),
                new("group", new double[rows.Count], [solution.Name]),
                new("year", [.. rows.Select(row => row.Year + 1.0)]),
                new("age", [.. rows.Select(row => (double)Group.FirstAge + row.Year)]),
                new("status", [.. rows.Select(row => (double)row.Status)], LaborStatuses.Names),
                new("experience", [.. rows.Select(row => (double)row.Experience)]),
                new("wage", [.. rows.Select(row => row.Wage)]),
            ]
        );
    }

    private void AddCareer(List<PersonYear> rows, int person)
    {
        var draws = random.For(person);
        var status = FirstStatus(draws.Uniform(FirstStatusKey));
        var hiredFrom = LaborStatus.Unemployed;
        int experience = 0;
        for (int t = 0; t <= Group.Last; t++)
        {
            var cell = solution.Cells[t][experience];
            var job = hiredFrom == LaborStatus.Unemployed ? cell.FromU : cell.FromN;
            double wage = status == LaborStatus.Employed ? job.Wage : double.NaN;
            rows.Add(new(firstId + person, t, status, experience, wage));
            if (t == Group.Last)
                break;

            if (status == LaborStatus.Employed)
                experience++;
            else
                hiredFrom = status;
            status = NextStatus(status, cell, Group.Flows[t], draws.Uniform(t));
        }
    }

    private LaborStatus FirstStatus(double draw) =>
        Pick(draw, Group.InitialShares[(int)LaborStatus.Employed], Group.InitialShares[(int)LaborStatus.Unemployed]);

    private static LaborStatus NextStatus(LaborStatus status, in Bargain cell, Flows flows, double draw) =>
        status switch
        {
            LaborStatus.Employed => Pick(draw, employed: flows.Stay, unemployed: flows.Eu),
            LaborStatus.Unemployed => Pick(draw, employed: cell.OfU.Finding, unemployed: cell.OfU.Staying),
            _ => Pick(draw, employed: cell.OfN.Finding, unemployed: cell.OfN.Switching),
        };

    /// <summary>Years count from zero. Only the employed have a wage.</summary>
    private readonly record struct PersonYear(long Id, int Year, LaborStatus Status, int Experience, double Wage);
}
