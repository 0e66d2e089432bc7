namespace Emax.Models.FamilySearch;

/// <summary>A simulated couple: its number in the sample, the position of its type, and its months.</summary>
internal readonly record struct DrawnCouple(int Number, int Type, CoupleMonth[] History);

/// <summary>Samples of a group's couples, each drawn from the starting ones by weight, with a type by share.</summary>
internal sealed class SimulatedPanel(string group, StartingCouple[] starts, SolvedType[] types, WageGrid wages)
{
    private const int CouplesPerFrame = 1024;

    // The keys of a couple's first draws. Its months have the positive ones.
    private const int TypeDraw = -1;
    private const int StartDraw = -2;

    public IEnumerable<DrawnCouple> Draw(int couples, long seed)
    {
        var random = new KeyedRandom((ulong)seed).For(group);
        var simulators = Array.ConvertAll(types, solved => new CoupleSimulator(solved.Rules, wages));
        var byWeight = new Lottery(starts.Select(start => start.Weight));
        var byShare = new Lottery(types.Select(solved => solved.Type.Share));
        for (int number = 0; number < couples; number++)
        {
            var draws = random.For(number);
            int type = byShare.Pick(draws.Uniform(TypeDraw));
            var start = starts[byWeight.Pick(draws.Uniform(StartDraw))] with { Weight = 1 };
            yield return new(number, type, simulators[type].Follow(start, draws));
        }
    }

    /// <summary>A sample as a panel, with a row per couple and month.</summary>
    public IEnumerable<Frame> Frames(int couples, long seed, long firstId, RunOptions run)
    {
        var drawn = run.Counting(Draw(couples, seed), couples, $"Simulating {group}");
        return drawn.Chunk(CouplesPerFrame).Select(batch => FrameOf(batch, firstId));
    }

    private Frame FrameOf(DrawnCouple[] couples, long firstId)
    {
        var rows = new List<Row>(couples.Sum(couple => couple.History.Length));
        foreach (var couple in couples)
        {
            foreach (var month in couple.History)
                rows.Add(new(firstId + couple.Number, couple.Type, month));
        }

        Column ColumnOf(string name, Func<Row, double> value, string[]? labels = null) =>
            new(name, rows.Select(value).ToArray(), labels);

        string[] typeLabels = Array.ConvertAll(types, solved => solved.Type.Label);
        Column[] columns =
        [
            ColumnOf("person", row => row.Id),
            ColumnOf("group", _ => 0, [group]),
            ColumnOf("type", row => row.Type, typeLabels),
            ColumnOf("month", row => row.State.Month),
            ColumnOf("status", row => (int)row.State.Status, JointStatuses.Names),
            ColumnOf("wage_husband", row => row.State.Husband.Wage),
            ColumnOf("wage_wife", row => row.State.Wife.Wage),
            ColumnOf("wealth", row => row.State.Wealth),
            ColumnOf("consumption", Consumption),
            ColumnOf("layoff_husband", row => LayoffFlag(row.State.Husband)),
            ColumnOf("layoff_wife", row => LayoffFlag(row.State.Wife)),
        ];
        return new(rows.Count, columns);
    }

    /// <summary>A couple saves as at the middles of its cells, and consumes any pay that it has above them.</summary>
    private double Consumption(Row row)
    {
        var rules = types[row.Type].Rules;
        var (_, husband, wife, wealth, _) = row.State;
        int his = FamilySettings.JobOf(wages, husband.Wage);
        int hers = FamilySettings.JobOf(wages, wife.Wage);
        double aboveMiddles = (husband.Wage - rules.WageOf(his)) + (wife.Wage - rules.WageOf(hers));
        return rules.Consumption(rules.PositionOf(wealth), his, hers) + (1 - rules.Household.TaxRate) * aboveMiddles;
    }

    private static double LayoffFlag(SpouseMonth spouse) =>
        spouse.LaidOff switch
        {
            true => 1,
            false => 0,
            null => double.NaN,
        };

    private readonly record struct Row(long Id, int Type, CoupleMonth State);
}
