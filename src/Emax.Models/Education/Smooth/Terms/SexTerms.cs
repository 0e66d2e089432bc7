namespace Emax.Models.Education;

/// <summary>One year's terms for one sex.</summary>
internal sealed class SexTerms
{
    private readonly ExperienceNodes[] nodes;
    private readonly ExperienceNodes[] nextNodes;
    private readonly Transition[][] workMoves;
    private readonly WorkTerms[][] work;
    private readonly double[][] leisure;
    private readonly double[] pregnantLeisure;

    public SexTerms(LifeTerms life, Sex sex, int age)
    {
        People = life.Couples[sex];
        nodes = Array.ConvertAll(States.Levels, level => new ExperienceNodes(level, age, People.Knots));
        nextNodes = Array.ConvertAll(States.Levels, level => new ExperienceNodes(level, age + 1, People.Knots));
        workMoves = Array.ConvertAll(States.Levels, level =>
            Array.ConvertAll(States.Hours, hours => Nodes(level).MoveTo(nextNodes[(int)level], hours))
        );
        work = Array.ConvertAll(People.Earners[..People.EarnersAt(age)], earner =>
            Array.ConvertAll(Nodes(earner.Level).Years, years => new WorkTerms(life, sex, age, earner, years))
        );

        var rules = life.Society[sex].Leisure;
        double Utility(Level level, int circumstance, bool pregnant, Activity hours)
        {
            var (taste, health) = Math.DivRem(circumstance, Couples.Healths);
            return rules.Utility(level, (Health)health, life.Society.Tastes.At(sex, taste), pregnant, hours);
        }
        double[] ByHoursAndCircumstance(Level level) =>
            [
                .. from hours in States.Hours
                from circumstance in Enumerable.Range(0, People.Circumstances)
                select Utility(level, circumstance, pregnant: false, hours),
            ];
        leisure = Array.ConvertAll(States.Levels, ByHoursAndCircumstance);
        pregnantLeisure = Array.ConvertAll(States.Hours, hours =>
            Utility(Level.Dropout, 0, pregnant: true, hours) - Utility(Level.Dropout, 0, pregnant: false, hours)
        );
    }

    public People People { get; }

    public ExperienceNodes Nodes(Level level) => nodes[(int)level];

    /// <summary>From this year's knots to next year's.</summary>
    public Transition Move(Level level, Activity hours) => workMoves[(int)level][(int)hours];

    /// <summary>From this year's knots to next year's, which may be those of a higher level.</summary>
    public Transition Move(Level level, Activity activity, Level next) =>
        next == level
            ? Move(level, activity == Activity.School ? Activity.Home : activity)
            : Nodes(level).MoveTo(nextNodes[(int)next], activity);

    public WorkTerms Work(int earner, int knot) => work[earner][knot];

    /// <summary>The utility of time at home without a pregnancy, by a single's circumstance.</summary>
    public ReadOnlySpan<double> Leisure(Level level, Activity hours) =>
        leisure[(int)level].AsSpan((int)hours * People.Circumstances, People.Circumstances);

    /// <summary>What a pregnancy adds to it.</summary>
    public double PregnantLeisure(Activity hours) => pregnantLeisure[(int)hours];
}

/// <summary>All that one year's choices depend on, apart from the next year's values.</summary>
internal sealed class YearTerms(LifeTerms life, int age)
{
    private readonly BySex<SexTerms> bySex = new(sex => new(life, sex, age));

    public LifeTerms Life => life;

    public Society Society => life.Society;

    public int Age => age;

    public Budget Budget { get; } = life.BudgetAt(age);

    public Conception Conception { get; } = new(life.Society.Pregnancy, age);

    public SexTerms this[Sex sex] => bySex[sex];
}
