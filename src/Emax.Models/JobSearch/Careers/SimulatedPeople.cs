namespace Emax.Models.JobSearch;

/// <summary>A random sample of a group: each person draws a type, and then a career.</summary>
internal sealed class SimulatedPeople(JobSearchSolution solution, long seed)
{
    private const int PeoplePerFrame = 1024;

    private static readonly string[] Statuses = ["unemployed", "employed"],
        Reasons = ["layoff", "quit"];

    private readonly CareerSimulator[] simulators =
    [
        .. solution.Types.Select(type => new CareerSimulator(type.Policy, type.Start)),
    ];
    private readonly KeyedRandom random = new KeyedRandom((ulong)seed).For(solution.Group);

    public int Quarters => solution.Solver.Settings.NeededQuarters;

    /// <summary>Fills in a person's career, and returns the position of their type.</summary>
    public int Simulate(int person, Span<Quarter> career)
    {
        var own = random.For(person);
        int type = 0;
        for (
            double draw = own.Uniform(-2);
            type + 1 < simulators.Length && (draw -= solution.Types[type].Type.Share) > 0;

        )
            type++;
        simulators[type].Simulate(own, career);
        return type;
    }

    public IEnumerable<Frame> Frames(int people, long firstId, RunOptions run) =>
        Enumerable
            .Range(0, (people - 1) / PeoplePerFrame + 1)
            .Chunk(run.Threads)
            .SelectMany(round => run.Map(round.Length, i =>
                {
                    int first = round[i] * PeoplePerFrame;
                    return FrameOf(first, Math.Min(PeoplePerFrame, people - first), firstId);
                }));

    /// <summary>What a survey sees of the people, or without one, everything. Only that is held.</summary>
    public CareerPanel Panel(int people, Interviews? survey)
    {
        MemoryLimit.Require(
            32.0 * people * Quarters,
            (double)people * Quarters,
            $"A sample of {people} people",
            "Draw fewer."
        );
        var (career, rows) = (new Quarter[Quarters], new Observation[Quarters]);
        var (seen, interviewDraws) = (new Observation[people][], random.For("interviews"));
        for (int person = 0; person < people; person++)
        {
            Simulate(person, career);
            for (int p = 0; p < career.Length; p++)
            {
                var now = career[p];
                double wage = now.Employed ? now.Income : double.NaN;
                rows[p] = new((short)(p + 1), now.Employed, ReasonOf(now), now.Job, wage, now.Wealth, 1);
            }
            seen[person] = rows[..(survey?.Keep(rows, interviewDraws.For(person)) ?? rows.Length)];
        }
        return new(solution.Group, people, person => seen[person]);
    }

    private static Reason ReasonOf(Quarter quarter) =>
        quarter.Move switch
        {
            Total.LaidOff or Total.ChangedAfterLayoff => Reason.Layoff,
            Total.Quit or Total.ChangedByChoice => Reason.Quit,
            _ => Reason.Unknown,
        };

    private Frame FrameOf(int first, int people, long firstId)
    {
        int quarters = Quarters;
        var (rows, types) = (new Quarter[people * quarters], new int[people]);
        for (int person = 0; person < people; person++)
            types[person] = Simulate(first + person, rows.AsSpan(person * quarters, quarters));
        Column Make(string name, Func<int, double> value, string[]? labels = null) =>
            new(name, Enumerable.Range(0, rows.Length).Select(value).ToArray(), labels);
        return new(
            rows.Length,
            [
                Make("person", row => firstId + first + row / quarters),
                Make("group", _ => 0, [solution.Group]),
                Make("type", row => types[row / quarters], [.. solution.Types.Select(type => type.Type.Label)]),
                Make("quarter", row => row % quarters + 1),
                Make("status", row => rows[row].Employed ? 1 : 0, Statuses),
                Make("wage", row => rows[row].Employed ? rows[row].Income : double.NaN),
                Make("wealth", row => rows[row].Wealth),
                Make("consumption", row => rows[row].Consumption),
                Make("employer", row => rows[row].Employed ? rows[row].Job : double.NaN),
                Make(
                    "reason",
                    row => ReasonOf(rows[row]) is var reason and not Reason.Unknown ? (int)reason - 1 : double.NaN,
                    Reasons
                ),
            ]
        );
    }
}
