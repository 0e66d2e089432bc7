namespace Emax.Models.Education;

/// <summary>
/// The moments of the paper's Table G.2, and those that its tables of fit print, in the order of the results.
/// </summary>
internal static class MomentDefinitions
{
    private const double NotCounted = double.NaN;

    /// <summary>22-26, 27-31 and so on, as far as anyone can work.</summary>
    private static readonly AgeBand[] Adulthood =
    [
        .. Enumerable.Range(0, 11).Select(band => new AgeBand(22 + 5 * band, 26 + 5 * band)),
    ];
    private static readonly AgeBand[] WelfareAges = Adulthood[..4];
    private static readonly AgeBand[] SchoolAges = [new(18, 22), new(23, 27), new(28, 30)];
    private static readonly AgeBand[] MotherhoodAges = [new(25, 29), new(30, 34), new(35, 39)];
    private static readonly AgeBand[] SpouseAges = [new(30, 40)];

    private static readonly Standing Married = new("married", IsMarried: true);
    private static readonly Standing Unmarried = new("unmarried", IsMarried: false);

    public static IReadOnlyList<MomentSeries> All { get; } =
    [
        .. OfSex(Sex.Woman),
        .. OfSex(Sex.Man),
        .. Motherhood(Married),
        .. Motherhood(Unmarried),
        MaritalShare(Marital.Married),
        MaritalShare(Marital.Divorced),
        WelfareTakeUp(works: true),
        WelfareTakeUp(works: false),
        .. from wife in States.Levels from husband in States.Levels select Mating(wife, husband),
    ];

    private static Dictionary<(string Variable, string Cell), MomentKind> Kinds { get; } =
        All.DistinctBy(series => (series.Variable, series.Cell))
            .ToDictionary(series => (series.Variable, series.Cell), series => series.Kind);

    private static Dictionary<MomentKey, (MomentSeries Series, AgeBand Band)> ByKeyWithoutGroup { get; } =
        All.SelectMany(series => series.Bands, (series, band) => (Series: series, Band: band))
            .ToDictionary(own => new MomentKey("", own.Series.Variable, own.Band.First, own.Series.Cell));

    /// <summary>Null if the model has no such moment.</summary>
    public static (MomentSeries Series, AgeBand Band)? Find(MomentKey key) =>
        ByKeyWithoutGroup.TryGetValue(key with { Group = "" }, out var found) ? found : null;

    /// <summary>The miss that counts as one.</summary>
    public static double ScaleOf(Moment moment, EducationSettings settings)
    {
        var kind = Kinds.GetValueOrDefault((moment.Key.Variable, moment.Key.Cell));
        return kind?.ScaleOf(moment, settings) ?? 1;
    }

    private static IEnumerable<MomentSeries> OfSex(Sex sex) =>
        [
            .. WorkByStanding(sex, Married),
            .. WorkByStanding(sex, Unmarried),
            .. States.Levels.SelectMany(level => WorkAndSchoolingByLevel(sex, level)),
            PoorHealth(sex),
            .. CollegeDegrees(sex),
        ];

    private static IEnumerable<MomentSeries> WorkByStanding(Sex sex, Standing standing)
    {
        string cell = $"{standing.Name}_{sex.Name()}";
        bool Counts(in LifeYear year) => year.KnowsHours && standing.Includes(year);
        MomentSeries Work(string variable, Func<LifeYear, double> value) =>
            new(variable, cell, MomentKind.Employment, sex, Adulthood, Answers.Hours | Answers.Marital, value);
        double Wage(LifeYear year) => standing.Includes(year) ? year.Wage : NotCounted;

        yield return Work("full_time", year => Share(Counts(year), year.Hours == Activity.FullTime));
        yield return Work("part_time", year => Share(Counts(year), year.Hours == Activity.PartTime));
        yield return new("wage", cell, MomentKind.Wage, sex, Adulthood, Answers.Wage | Answers.Marital, Wage);
        yield return OutsideTableG2(Work("employment", year => Share(Counts(year), year.Works)));
    }

    private static IEnumerable<MomentSeries> WorkAndSchoolingByLevel(Sex sex, Level level)
    {
        string cell = $"{level.Name()}_{sex.Name()}";
        double Works(LifeYear year) => Share(among: year.KnowsHours && year.Level == level, year.Works);
        double Wage(LifeYear year) => year.Level == level ? year.Wage : NotCounted;
        double HasLevel(LifeYear year) => Share(among: year.KnowsLevel, year.Level == level);

        yield return new(
            "employment",
            cell,
            MomentKind.Employment,
            sex,
            Adulthood,
            Answers.Hours | Answers.Level,
            Works
        );
        yield return new("wage", cell, MomentKind.Wage, sex, Adulthood, Answers.Wage | Answers.Level, Wage);

        // The share of dropouts follows from the others.
        var schooling = new MomentSeries(
            "schooling",
            cell,
            MomentKind.Schooling,
            sex,
            SchoolAges,
            Answers.Level,
            HasLevel
        );
        yield return schooling with
        {
            InTableG2 = level != Level.Dropout,
        };
        yield return OutsideTableG2(schooling with { Bands = [new(30, 30)] });
    }

    private static MomentSeries PoorHealth(Sex sex)
    {
        Func<LifeYear, double> isIll = year => Share(among: year.KnowsHealth, year.Health == Health.Poor);
        return new("poor_health", sex.Name(), MomentKind.Health, sex, Adulthood, Answers.Health, isIll);
    }

    private static IEnumerable<MomentSeries> CollegeDegrees(Sex sex)
    {
        MomentSeries College(string cell, AgeBand[] bands, Answers needs, Func<LifeYear, double> value) =>
            OutsideTableG2(new("college", cell, MomentKind.Schooling, sex, bands, needs, value));

        yield return College(sex.Name(), [new(27, 31), new(30, 30)], Answers.Level, year =>
            Share(among: year.KnowsLevel, year.Level >= Level.College)
        );

        string spouses = sex == Sex.Woman ? "wives" : "husbands";
        yield return College(spouses, SpouseAges, Answers.Level | Answers.Marital, year =>
            Share(among: year.KnowsLevel && year.IsMarried, year.Level >= Level.College)
        );
    }

    private static IEnumerable<MomentSeries> Motherhood(Standing standing)
    {
        const Answers Needs = Answers.Children | Answers.Marital;
        bool Counts(in LifeYear year) => year.KnowsChildren && standing.Includes(year);
        MomentSeries Employment(string who, bool hasChildren)
        {
            double Works(LifeYear year)
            {
                bool isMother = year.Children > 0;
                return Share(among: Counts(year) && year.KnowsHours && isMother == hasChildren, year.Works);
            }

            string cell = $"{standing.Name}_{who}";
            return new("employment", cell, MomentKind.Employment, Sex.Woman, Adulthood, Needs | Answers.Hours, Works);
        }
        MomentSeries Fertility(string variable, MomentKind kind, Func<LifeYear, double> value) =>
            new(variable, standing.Name, kind, Sex.Woman, MotherhoodAges, Needs, value);

        var childless = Fertility("childless", MomentKind.Childless, year => Share(Counts(year), year.Children == 0));
        var children = Fertility("children", MomentKind.Children, year => Counts(year) ? year.Children : NotCounted);
        return
        [
            Employment("mothers", hasChildren: true),
            Employment("childless", hasChildren: false),
            childless,
            children,
            OutsideTableG2(childless with { Variable = "childless_at", Bands = [new(35, 35)] }),
            OutsideTableG2(children with { Variable = "children_at", Bands = [new(35, 35)] }),
        ];
    }

    /// <summary>A stock among women: the divorced were once married and are now single.</summary>
    private static MomentSeries MaritalShare(Marital marital)
    {
        double Holds(LifeYear year) => Share(among: year.KnowsMarital, year.Marital == marital);
        return new("marital", marital.Name(), MomentKind.Marital, Sex.Woman, Adulthood, Answers.Marital, Holds);
    }

    /// <summary>Among unmarried mothers who work, or who do not.</summary>
    private static MomentSeries WelfareTakeUp(bool works)
    {
        double TakesWelfare(LifeYear year)
        {
            bool isSingleMother = year.Children > 0 && Unmarried.Includes(year);
            bool answers = year.KnowsHours && year.OnWelfare is not null;
            return Share(among: isSingleMother && answers && year.Works == works, year.OnWelfare == true);
        }

        const Answers Needs = Answers.Hours | Answers.Children | Answers.Welfare | Answers.Marital;
        string cell = works ? "employed" : "not_employed";
        return new("welfare", cell, MomentKind.Welfare, Sex.Woman, WelfareAges, Needs, TakesWelfare);
    }

    /// <summary>
    /// The chance of the husband's level, given the wife's. That of dropouts follows from the others.
    /// </summary>
    private static MomentSeries Mating(Level wife, Level husband)
    {
        double HasHusband(LifeYear year) =>
            Share(among: year.KnowsSpouseLevel && year.Level == wife, year.SpouseLevel == husband);

        const Answers Needs = Answers.Level | Answers.SpouseLevel;
        string cell = $"{wife.Name()}_wife_{husband.Name()}_husband";
        return new("mating", cell, MomentKind.Mating, Sex.Woman, SpouseAges, Needs, HasHusband)
        {
            InTableG2 = husband != Level.Dropout,
        };
    }

    private static MomentSeries OutsideTableG2(MomentSeries series) => series with { InTableG2 = false };

    /// <summary>1 or 0 for a year that falls under a moment, so that the mean is a share.</summary>
    private static double Share(bool among, bool holds)
    {
        if (!among)
            return NotCounted;
        return holds ? 1 : 0;
    }

    /// <summary>The married, or the single and divorced together.</summary>
    private sealed record Standing(string Name, bool IsMarried)
    {
        public bool Includes(in LifeYear year) => year.KnowsMarital && year.IsMarried == IsMarried;
    }
}
