namespace Emax.Models.JobSearch;

/// <summary>A random sample of a group: each person draws a type, and then a career.</summary>
internal sealed class SimulatedPeople(JobSearchSolution solution, long seed)
{
    /// <summary>The key of a person's draw of a type, apart from those of <see cref="CareerSimulator"/>.</summary>
    private const int TypeDraw = -2;

    private const int PeoplePerFrame = 1024;
    private const double BytesPerObservation = 32;

    private static readonly string[] Statuses = ["unemployed", "employed"];
    private static readonly string[] Reasons = ["layoff", "quit"];

    private readonly CareerSimulator[] simulators =
    [
        .. solution.Types.Select(solved => new CareerSimulator(solved.Policy, solved.Start)),
    ];
    private readonly KeyedRandom random = new KeyedRandom((ulong)seed).For(solution.Group);

    public int Quarters => solution.Solver.Settings.NeededQuarters;

    /// <summary>Fills in a person's career, and returns the position of their type.</summary>
    public int Simulate(int person, Span<Quarter> career)
    {
        var own = random.For(person);
        int type = TypeAt(own.Uniform(TypeDraw));
        simulators[type].Simulate(own, career);
        return type;
    }

    /// <summary>The rows of a panel file. Only one frame for each thread is held at a time.</summary>
    public IEnumerable<Frame> Frames(int people, long firstId, RunOptions run)
    {
        Frame FrameAt(int frame)
        {
            int first = frame * PeoplePerFrame;
            return FrameOf(first, Math.Min(PeoplePerFrame, people - first), firstId);
        }

        int frames = (people - 1) / PeoplePerFrame + 1;
        foreach (int[] round in Enumerable.Range(0, frames).Chunk(run.Threads))
        {
            foreach (var frame in run.Map(round.Length, i => FrameAt(round[i])))
                yield return frame;
            int done = (int)Math.Min(people, (round[^1] + 1L) * PeoplePerFrame);
            run.OnProgress?.Invoke(new($"Simulating {solution.Group}", done, people));
        }
    }

    /// <summary>What a survey sees of the people, or without one, everything. Only that is held.</summary>
    public CareerPanel Panel(int people, Interviews? survey)
    {
        MemoryLimit.Require(
            bytes: BytesPerObservation * people * Quarters,
            longestArray: (double)people * Quarters,
            $"A sample of {people} people",
            "Draw fewer."
        );
        var career = new Quarter[Quarters];
        var observations = new Observation[Quarters];
        var seen = new Observation[people][];
        var interviewDraws = random.For("interviews");
        for (int person = 0; person < people; person++)
        {
            SimulateReports(person, career);
            for (int p = 0; p < career.Length; p++)
                observations[p] = ObservationOf(career[p], p + 1);
            int kept = survey?.Keep(observations, interviewDraws.For(person)) ?? observations.Length;
            seen[person] = observations[..kept];
        }
        return new(solution.Group, people, person => seen[person]);
    }

    /// <summary>As <see cref="Simulate"/>, but with wages and wealth as the person would report them.</summary>
    private int SimulateReports(int person, Span<Quarter> career)
    {
        int type = Simulate(person, career);
        if (solution.Errors is { HasWageErrors: false, HasWealthErrors: false })
            return type;
        var own = random.For("reports").For(person);
        for (int p = 0; p < career.Length; p++)
            career[p] = solution.Errors.Report(career[p], own.For(p));
        return type;
    }

    private static Observation ObservationOf(in Quarter now, int quarter) =>
        new((short)quarter, now.Employed, now.Reason, Employer: now.Job, now.Wage, now.Wealth, Weight: 1);

    /// <summary>The position in <see cref="Reasons"/>, or NaN for an empty cell.</summary>
    private static double CodeOf(Reason reason) =>
        reason switch
        {
            Reason.Layoff => 0,
            Reason.Quit => 1,
            _ => double.NaN,
        };

    /// <summary>The last type takes whatever the others' shares leave.</summary>
    private int TypeAt(double uniform)
    {
        int last = simulators.Length - 1;
        for (int type = 0; type < last; type++)
        {
            uniform -= solution.Types[type].Type.Share;
            if (uniform <= 0)
                return type;
        }
        return last;
    }

    private Frame FrameOf(int first, int people, long firstId)
    {
        int quarters = Quarters;
        var rows = new Quarter[people * quarters];
        var types = new int[people];
        for (int person = 0; person < people; person++)
            types[person] = SimulateReports(first + person, rows.AsSpan(person * quarters, quarters));

        Column ColumnOf(string name, Func<int, double> valueAt, string[]? labels = null) =>
            new(name, Enumerable.Range(0, rows.Length).Select(valueAt).ToArray(), labels);
        string[] typeLabels = [.. solution.Types.Select(solved => solved.Type.Label)];
        return new(
            rows.Length,
            [
                ColumnOf("person", row => firstId + first + row / quarters),
                ColumnOf("group", _ => 0, [solution.Group]),
                ColumnOf("type", row => types[row / quarters], typeLabels),
                ColumnOf("quarter", row => row % quarters + 1),
                ColumnOf("status", row => rows[row].Employed ? 1 : 0, Statuses),
                ColumnOf("wage", row => rows[row].Wage),
                ColumnOf("wealth", row => rows[row].Wealth),
                ColumnOf("consumption", row => rows[row].Consumption),
                ColumnOf("employer", row => rows[row].Employed ? rows[row].Job : double.NaN),
                ColumnOf("reason", row => CodeOf(rows[row].Reason), Reasons),
            ]
        );
    }
}
