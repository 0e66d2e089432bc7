namespace Emax.Models.Matching;

/// <summary>Simulated people, a row a year, who move with the solution's own probabilities.</summary>
internal static class MatchingCareers
{
    public static readonly string[] Statuses = ["employed", "unemployed", "nonparticipant"];

    private const int Employed = 0,
        Unemployed = 1,
        Out = 2;

    public static IEnumerable<Frame> Of(
        MatchingSolution solution,
        string group,
        int people,
        long firstId,
        KeyedRandom random
    )
    {
        if (solution.Economy.Overflow != Overflow.HireFirst)
            throw new InputException("Careers need valid probabilities, and so settings.overflow = \"hire-first\".");
        return Enumerable
            .Range(0, people)
            .Chunk(1024)
            .Select(batch =>
            {
                var rows = batch
                    .SelectMany(person =>
                        Follow(solution, random.For(person))
                            .Select((year, t) => (Id: firstId + person, t, year.Status, year.Experience, year.Wage))
                    )
                    .ToArray();
                return new Frame(
                    rows.Length,
                    [
                        new("person", [.. rows.Select(row => (double)row.Id)]),
                        new("group", new double[rows.Length], [group]),
                        new("year", [.. rows.Select(row => row.t + 1.0)]),
                        new("age", [.. rows.Select(row => (double)solution.Group.FirstAge + row.t)]),
                        new("status", [.. rows.Select(row => (double)row.Status)], Statuses),
                        new("experience", [.. rows.Select(row => (double)row.Experience)]),
                        new("wage", [.. rows.Select(row => row.Wage)]),
                    ]
                );
            });
    }

    private static IEnumerable<(int Status, int Experience, double Wage)> Follow(
        MatchingSolution solution,
        KeyedRandom person
    )
    {
        static int Pick(double draw, double employed, double unemployed) =>
            draw < employed ? Employed
            : draw < employed + unemployed ? Unemployed
            : Out;
        var group = solution.Group;
        var (status, origin, experience) = (
            Pick(person.Uniform(-1), group.InitialShares[0], group.InitialShares[1]),
            Unemployed,
            0
        );
        for (int t = 0; ; t++)
        {
            var cell = solution.Cells[t][experience];
            yield return (
                status,
                experience,
                status != Employed ? double.NaN
                : origin == Unemployed ? cell.FromU.Wage
                : cell.FromN.Wage
            );
            if (t == group.Last)
                yield break;
            (origin, experience) = status == Employed ? (origin, experience + 1) : (status, experience);
            status = status switch
            {
                Employed => Pick(person.Uniform(t), group.Flows[t].Stay, group.Flows[t].Eu),
                Unemployed => Pick(person.Uniform(t), cell.OfU.Finding, 1 - cell.OfU.Finding - cell.OfU.Switching),
                _ => Pick(person.Uniform(t), cell.OfN.Finding, cell.OfN.Switching),
            };
        }
    }
}
