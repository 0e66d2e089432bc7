namespace Emax.Models.Education;

/// <summary>A solved cell's values for people of any experience, between its knots.</summary>
internal sealed class ValueReader(SmoothCell cell)
{
    private readonly LifeTerms life = cell.Life;
    private readonly Couples couples = cell.Life.Couples;

    /// <summary>By age and level.</summary>
    private readonly ExperienceNodes[][] nodes =
    [
        .. Enumerable
            .Range(0, cell.LastAge + 2)
            .Select(age =>
                Array.ConvertAll(States.Levels, level => new ExperienceNodes(level, age, cell.Life.Couples.Knots))
            ),
    ];

    /// <summary>The value of spending this year single.</summary>
    public double Alone(SmoothAdult adult, int age) =>
        OfSingle(cell[age].Alone[adult.Sex], adult.Sex, adult.Kind, Now(adult, age), adult.Children);

    /// <summary>The values of spending this year together, before the match's shock.</summary>
    public CoupleValue Together(SmoothAdult wife, SmoothAdult husband, int age) =>
        OfCouple(cell[age].Together, wife, husband, Now(wife, age), Now(husband, age), wife.Children);

    /// <summary>The discounted expected value of next year.</summary>
    public double AheadAlone(SmoothAdult adult, int age, Activity activity, bool pregnant)
    {
        var kind = couples[adult.Sex].After(adult.Kind, activity, age);
        var states = Next(adult, kind.Level, age, activity, pregnant);
        int children = LifeCourse.ChildrenAfter(adult.Children, pregnant);
        return life.Society.Discount * OfSingle(cell[age + 1].Singles[adult.Sex], adult.Sex, kind, states, children);
    }

    /// <summary>The spouses' discounted expected values of next year.</summary>
    public CoupleValue AheadTogether(
        SmoothAdult wife,
        SmoothAdult husband,
        int age,
        (Activity Hers, Activity His) hours,
        bool pregnant
    )
    {
        var hers = Next(wife, wife.Level, age, hours.Hers, pregnant);
        var his = Next(husband, husband.Level, age, hours.His, pregnant);
        int children = LifeCourse.ChildrenAfter(wife.Children, pregnant);
        var ahead = OfCouple(cell[age + 1].Couples, wife, husband, hers, his, children);
        return new(life.Society.Discount * ahead.Hers, life.Society.Discount * ahead.His);
    }

    private List<State> Now(SmoothAdult adult, int age)
    {
        double[] weights = nodes[age][(int)adult.Level].WeightsAt(adult.Experience);
        return [.. weights.Select((weight, knot) => new State(knot, adult.LastHours, adult.Circumstance, weight))];
    }

    private List<State> Next(SmoothAdult adult, Level level, int age, Activity activity, bool pregnant)
    {
        double[] weights = nodes[age + 1][(int)level].WeightsAt(adult.Experience + activity.WorkShare());
        var tastes = pregnant ? life.TasteAfterBirth : life.Taste;
        var states = new List<State>();
        for (int circumstance = 0; circumstance < couples[adult.Sex].Circumstances; circumstance++)
        {
            var (taste, health) = Math.DivRem(circumstance, Couples.Healths);
            double chance =
                life.Health[(int)adult.Health, health] * (adult.Sex == Sex.Woman ? tastes[adult.Taste, taste] : 1);
            for (int knot = 0; knot < weights.Length && chance > 0; knot++)
                states.Add(new(knot, activity, circumstance, chance * weights[knot]));
        }
        return states;
    }

    private double OfSingle(ByChildren[] table, Sex sex, SingleKind kind, List<State> states, int children)
    {
        var people = couples[sex];
        int first = people.At(kind);
        var sum = ByChildren.Zero;
        foreach (var state in states)
            sum += state.Weight * table[first + people.Within(state.Knot, state.Activity) + state.Circumstance];
        return sum[children];
    }

    private CoupleValue OfCouple(
        CoupleValues table,
        SmoothAdult wife,
        SmoothAdult husband,
        List<State> hers,
        List<State> his,
        int children
    )
    {
        int block = couples.BlockAt(couples.Women.EarnerOf(wife.Kind), couples.Men.EarnerOf(husband.Kind));
        var (mean, gap) = (ByChildren.Zero, ByChildren.Zero);
        foreach (var she in hers)
        {
            foreach (var he in his)
            {
                int unit = block + couples.UnitAt(she.Knot, he.Knot);
                int at =
                    unit
                    + Couples.At(she.Activity, he.Activity)
                    + Couples.Circumstance(she.Circumstance, he.Circumstance);
                mean += she.Weight * he.Weight * table.Mean[at];
                gap += she.Weight * he.Weight * table.Gap[at];
            }
        }
        return new((mean + gap)[children], (mean - gap)[children]);
    }

    private readonly record struct State(int Knot, Activity Activity, int Circumstance, double Weight);
}
