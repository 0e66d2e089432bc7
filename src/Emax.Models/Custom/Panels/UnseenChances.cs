namespace Emax.Models.Custom;

/// <summary>One type's chances of getting through the periods in which a panel does not see its people.</summary>
internal sealed class UnseenChances
{
    private readonly StateSpace space;
    private readonly Rules[] rules;

    /// <param name="policy">The type's.</param>
    /// <param name="rules">Its rules, by stage.</param>
    /// <param name="people">The panel's.</param>
    public UnseenChances(Policy policy, Rules[] rules, History[] people)
    {
        space = policy.Life.Space;
        this.rules = rules;
        OfFirstRow = new double[people.Length];
        LogOfGaps = new double[people.Length];

        using var pass = new ForwardPass(policy);
        var firstRows = people
            .Index()
            .SelectMany(person => person.Item.Seen.Take(1).Select(row => (Person: person.Index, Row: row)));
        bool isStationary = policy.Life.Model.Horizon.IsStationary;
        if (isStationary)
            pass.Settle();
        Follow(
            pass,
            from: 0,
            firstRows.Select(first => (first.Person, isStationary ? 0 : first.Row.Period, first.Row)),
            (person, chance) => OfFirstRow[person] = chance
        );

        // Without an end, gaps that start in the same state are alike whenever they start.
        var gaps = people
            .Index()
            .SelectMany(person => person.Item.Gaps.Select(gap => (Person: person.Index, gap.From, gap.To)));
        foreach (var alike in gaps.GroupBy(gap => (Stage: space.StageOf(gap.From.Period + 1), gap.From.State)))
        {
            pass.Entering.Span.Clear();
            pass.Entering.Span[space.Layers[alike.Key.Stage].Entering.BinarySearch(alike.Key.State)] = 1;
            var ends = alike.Select(gap => (gap.Person, gap.To.Period - gap.From.Period, gap.To));
            Follow(pass, alike.First().From.Period, ends, (person, chance) => LogOfGaps[person] += Math.Log(chance));
        }
    }

    /// <summary>By person, the chance of being in the state of their first row.</summary>
    public double[] OfFirstRow { get; }

    /// <summary>By person, the log chance of coming out of all their gaps as they did.</summary>
    public double[] LogOfGaps { get; }

    /// <summary>
    /// Moves the mass that enters the period after <paramref name="from"/> on, and reads it off at each row.
    /// </summary>
    private void Follow(
        ForwardPass pass,
        int from,
        IEnumerable<(int Person, int Steps, Sighting Row)> ends,
        Action<int, double> note
    )
    {
        int steps = 0;
        foreach (var (person, wanted, row) in ends.OrderBy(end => end.Steps))
        {
            for (; steps < wanted; steps++)
                pass.Step(rules[space.StageOf(from + steps + 1)], from + steps + 1);
            note(person, pass.Entering.Span[space.Layers[space.StageOf(row.Period)].Lived.BinarySearch(row.State)]);
        }
    }
}
