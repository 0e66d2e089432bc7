using static Emax.Models.Education.LifeCourse;

namespace Emax.Models.Education;

/// <summary>A couple's state in one year. <paramref name="Taste"/> is the node of her taste for home.</summary>
internal readonly record struct Couple(Person Wife, Person Husband, int Taste, int Children);

/// <summary>One way (c) for a couple to spend a year, and its value to each.</summary>
internal readonly record struct CoupleOption(Activity HerHours, Activity HisHours, bool Pregnant, CoupleValue Value)
{
    public bool IsOpen(Activity herOffer, Activity hisOffer) =>
        (HerHours == Activity.Home || HerHours == herOffer) && (HisHours == Activity.Home || HisHours == hisOffer);
}

/// <summary>
/// The options of one age's couples. The parts of their values that many states share are remembered.
/// </summary>
internal sealed class CoupleOptions(YearPayoffs year)
{
    private readonly Society society = year.Society;
    private readonly YearDraws draws = year.Draws;
    private readonly Dictionary<Couple, CoupleValue[,,]> knownLivings = [];
    private readonly Dictionary<Couple, CoupleOption[]> knownBeforeShocks = [];

    /// <summary>
    /// The open option with the highest sum among those that reach both thresholds; failing any, the thresholds.
    /// </summary>
    public static CoupleValue Settle(
        CoupleOption[] options,
        Activity herOffer,
        Activity hisOffer,
        CoupleValue thresholds
    )
    {
        var best = thresholds;
        foreach (ref readonly var option in options.AsSpan())
        {
            if (option.IsOpen(herOffer, hisOffer) && option.Value.Satisfies(thresholds) && option.Value.Sum >= best.Sum)
                best = option.Value;
        }
        return best;
    }

    /// <summary>Every option in one draw, whether or not its hours are on offer.</summary>
    public CoupleOption[] Of(Couple couple, int draw)
    {
        var livings = Livings(couple);
        double pregnancy = year.Pregnancy(couple.Children, draw);
        CoupleOption[] options = [.. BeforeShocks(couple)];
        foreach (ref var option in options.AsSpan())
        {
            var living = livings[(int)option.HerHours, (int)option.HisHours, draw];
            double shared = draws.Match[draw] + (option.Pregnant ? pregnancy : 0);
            var value = new CoupleValue(
                option.Value.Hers + living.Hers + shared,
                option.Value.His + living.His + shared
            );
            option = option with { Value = value };
        }
        return options;
    }

    /// <summary>Frees what is remembered.</summary>
    public void Forget()
    {
        knownLivings.Clear();
        knownBeforeShocks.Clear();
    }

    /// <summary>
    /// The utility from consumption and children, by her hours, his and the draw. Health and taste do not enter.
    /// </summary>
    private CoupleValue[,,] Livings(Couple couple)
    {
        var key = new Couple(couple.Wife.In(Health.Good), couple.Husband.In(Health.Good), Taste: 0, couple.Children);
        if (knownLivings.TryGetValue(key, out var known))
            return known;

        var livings = new CoupleValue[States.Hours.Length, States.Hours.Length, draws.Count];
        for (int draw = 0; draw < draws.Count; draw++)
        {
            double herWage = year.Wage(couple.Wife, draw);
            double hisWage = year.Wage(couple.Husband, draw);
            foreach (var (hers, his) in States.HoursOfCouples)
            {
                var living = society.CoupleLiving(year.Tax, couple.Children, herWage, hisWage, hers, his);
                livings[(int)hers, (int)his, draw] = living;
            }
        }
        knownLivings[key] = livings;
        return livings;
    }

    /// <summary>The options with what no draw moves: leisure, the match and the future.</summary>
    private CoupleOption[] BeforeShocks(Couple couple)
    {
        if (knownBeforeShocks.TryGetValue(couple, out var known))
            return known;

        double match = society.Match.Of(couple.Wife, couple.Husband);
        var pregnancies = PregnancyOptions(CanConceive(year.Age, couple.Children));
        var options = new CoupleOption[pregnancies.Length * States.HoursOfCouples.Length];
        int count = 0;
        foreach (bool pregnant in pregnancies)
        {
            foreach (var (herHours, hisHours) in States.HoursOfCouples)
            {
                var future = year.FutureTogether(couple, herHours, hisHours, pregnant);
                double hers = year.Leisure(couple.Wife, couple.Taste, pregnant, herHours) + match + future.Hers;
                double his = year.Leisure(couple.Husband, taste: 0, pregnant: false, hisHours) + match + future.His;
                options[count++] = new(herHours, hisHours, pregnant, new(hers, his));
            }
        }
        knownBeforeShocks[couple] = options;
        return options;
    }
}
