using System.Runtime.CompilerServices;

namespace Emax.Models.Education;

/// <summary>
/// The year of one kind of single who has not married in it: offers, school, hours and pregnancy, in that order. All
/// tables here are by knot, activity and circumstance.
/// </summary>
internal sealed class SingleChoices(LifeTerms life, Sex sex)
{
    private readonly People people = life.Couples[sex];
    private readonly ByChildren[] usual = new ByChildren[life.Couples[sex].KindLength];
    private readonly ByChildren[] afterBirth = new ByChildren[life.Couples[sex].KindLength];

    // By offer: its value, the chance of school, and else the chance of taking it and the wage times that chance.
    private readonly ByChildren[] values = new ByChildren[life.Couples[sex].KindLength];
    private readonly ByChildren[] studies = new ByChildren[life.Couples[sex].KindLength];
    private readonly ByChildren[] works = new ByChildren[life.Couples[sex].KindLength];
    private readonly ByChildren[] earns = new ByChildren[life.Couples[sex].KindLength];
    private readonly ByChildren[] worksOnWelfare = new ByChildren[life.Couples[sex].KindLength];

    /// <summary>By hours.</summary>
    private readonly ByChildren[] conceives = new ByChildren[life.Couples[sex].KindLength];

    /// <summary>Writes the value of staying single, by last year's hours.</summary>
    public void Value(YearTerms year, SingleKind kind, ByChildren[] next, ByChildren[] alone)
    {
        Choose(year, kind, next);
        MoveByOffers(year, kind, values, alone.AsSpan(people.At(kind), people.KindLength), Direction.Backward);
    }

    /// <summary>
    /// Counts those who stay single, given by last year's hours, and adds them to next year's singles.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Spread(YearTerms year, SingleKind kind, ByChildren[] next, YearMasses masses, YearCensus census)
    {
        Choose(year, kind, next);
        var alone = masses.Singles[sex].AsSpan(people.At(kind), people.KindLength);
        MoveByOffers(year, kind, alone, alone, Direction.Forward);

        Array.Clear(usual);
        for (int knot = 0; knot < people.Knots; knot++)
        {
            var homeOnWelfare = year[sex].Work(people.EarnerOf(kind), knot).Livings(Activity.Home)[0].OnWelfare;
            for (int circumstance = 0; circumstance < people.Circumstances; circumstance++)
            {
                var who = new Respondent(sex, kind.Level, kind.Marital, Level.Unknown, HealthOf(circumstance));
                SpreadOverActivities(alone, knot * people.KnotLength + circumstance, homeOnWelfare, who, census);
            }
        }
        MoveOn(year, kind, masses.NextSingles[sex]);
    }

    private static Health HealthOf(int circumstance) => (Health)(circumstance % Couples.Healths);

    private int Offset(Activity activity) => (int)activity * people.Circumstances;

    private static Activity[] ActivitiesOf(SingleKind kind) =>
        kind.Stage == Stage.Young ? States.Activities : States.Hours;

    private bool CanConceive(YearTerms year) => sex == Sex.Woman && year.Conception.IsPossible;

    private Entries OverKnots(Activity activity) => new(Offset(activity), people.KnotLength, people.Circumstances);

    private void Choose(YearTerms year, SingleKind kind, ByChildren[] next)
    {
        LookAhead(year, kind, next);
        for (int knot = 0; knot < people.Knots; knot++)
        {
            int first = knot * people.KnotLength;
            ValueHours(year, kind.Level, first);
            ValueOffers(year[sex].Work(people.EarnerOf(kind), knot), first);
            AddSchool(kind, year.Age, first);
        }
    }

    /// <summary>Next year's expected values, without and with a birth.</summary>
    private void LookAhead(YearTerms year, SingleKind kind, ByChildren[] next)
    {
        foreach (var activity in ActivitiesOf(kind))
        {
            var then = people.After(kind, activity, year.Age);
            var source = next.AsSpan(people.At(then), people.KindLength);
            year[sex].Move(kind.Level, activity, then.Level).Apply(source, usual, OverKnots(activity));
        }
        life.Health.Apply(usual, usual, run: 1);
        if (CanConceive(year))
            life.TasteAfterBirth.Apply(usual, afterBirth, run: Couples.Healths);
        if (sex == Sex.Woman)
            life.Taste.Apply(usual, usual, run: Couples.Healths);
    }

    /// <summary>Leisure, the future and the choice of a pregnancy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ValueHours(YearTerms year, Level level, int first)
    {
        double discount = life.Society.Discount;
        bool canConceive = CanConceive(year);
        foreach (var hours in States.Hours)
        {
            var leisure = year[sex].Leisure(level, hours);
            var ofPregnancy = Lanes.All(year[sex].PregnantLeisure(hours) + life.Society.Pregnancy.IfUnmarried);
            for (int circumstance = 0; circumstance < leisure.Length; circumstance++)
            {
                int at = first + Offset(hours) + circumstance;
                values[at] = Lanes.MultiplyAdd(discount, usual[at], Lanes.All(leisure[circumstance]));
                if (!canConceive)
                    continue;
                var ofBirth = Lanes.ValueAfterBirth(afterBirth[at]) - usual[at];
                values[at] += year.Conception.Gain(
                    Lanes.MultiplyAdd(discount, ofBirth, ofPregnancy),
                    out conceives[at]
                );
            }
        }
    }

    /// <summary>With an offer in hand, someone sees the wage and chooses between it and home.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ValueOffers(WorkTerms work, int first)
    {
        var shock = life.Hours;
        for (int home = first; home < first + people.Circumstances; home++)
            values[home] += work.Livings(Activity.Home)[0].Utility;

        for (var offer = Activity.PartTime; offer <= Activity.FullTime; offer++)
        {
            var livings = work.Livings(offer);
            for (int home = first; home < first + people.Circumstances; home++)
            {
                int at = home + Offset(offer);
                var beforeLiving = values[at] - values[home];
                var (value, taken, earned, onWelfare) = (
                    values[home],
                    ByChildren.Zero,
                    ByChildren.Zero,
                    ByChildren.Zero
                );
                for (int node = 0; node < livings.Length; node++)
                {
                    double weight = life.WageShocks[node].Weight;
                    value += weight * shock.Gain(beforeLiving + livings[node].Utility, out var chance);
                    taken += weight * chance;
                    earned += weight * work.Wages[node] * chance;
                    onWelfare += weight * chance * livings[node].OnWelfare;
                }
                (values[at], works[at], earns[at], worksOnWelfare[at]) = (value, taken, earned, onWelfare);
            }
        }
    }

    /// <summary>School is chosen knowing the offer but not its wage.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSchool(SingleKind kind, int age, int first)
    {
        if (kind.Stage != Stage.Young)
        {
            Array.Clear(studies, first, people.KnotLength);
            return;
        }
        var shock = life.School;
        var utility = Lanes.All(life.SchoolUtility(sex, kind, age));
        for (int home = first; home < first + people.Circumstances; home++)
        {
            var school = Lanes.MultiplyAdd(life.Society.Discount, usual[home + Offset(Activity.School)], utility);
            foreach (var offer in States.Hours)
            {
                int at = home + Offset(offer);
                values[at] += shock.Gain(school - values[at], out studies[at]);
            }
        }
    }

    private void MoveByOffers(
        YearTerms year,
        SingleKind kind,
        ReadOnlySpan<ByChildren> source,
        Span<ByChildren> target,
        Direction direction
    )
    {
        int tastes = people.Circumstances / Couples.Healths;
        for (int knot = 0; knot < people.Knots; knot++)
        {
            var offers = year[sex].Work(people.EarnerOf(kind), knot).Offers;
            for (int health = 0; health < offers.Length; health++)
            {
                var entries = new Entries(
                    knot * people.KnotLength + health,
                    people.Circumstances,
                    1,
                    tastes,
                    Couples.Healths
                );
                offers[health].In(direction).Apply(source, target, entries);
            }
        }
    }

    /// <summary>
    /// From one state's masses by offer to its masses by activity, which it leaves in <see cref="usual"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SpreadOverActivities(
        ReadOnlySpan<ByChildren> byOffer,
        int home,
        ByChildren homeOnWelfare,
        Respondent who,
        YearCensus census
    )
    {
        int school = home + Offset(Activity.School);
        foreach (var offer in States.Hours)
        {
            int at = home + Offset(offer);
            var outOfSchool = byOffer[at] * (Lanes.All(1) - studies[at]);
            usual[school] += byOffer[at] - outOfSchool;
            usual[home] += outOfSchool;
            if (!offer.IsWork())
                continue;
            usual[at] = outOfSchool * works[at];
            usual[home] -= usual[at];
            census.Add(who, offer, usual[at], outOfSchool * earns[at]);
            census.PutOnWelfare(who, offer, outOfSchool * worksOnWelfare[at]);
        }
        census.Add(who, Activity.Home, usual[home] + usual[school], wages: ByChildren.Zero);
        census.PutOnWelfare(who, Activity.Home, usual[home] * homeOnWelfare);
    }

    /// <summary>The reverse of <see cref="LookAhead"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveOn(YearTerms year, SingleKind kind, ByChildren[] next)
    {
        if (sex == Sex.Woman)
            Births.MoveOn(life, usual, CanConceive(year) ? conceives : [], afterBirth, run: Couples.Healths);
        life.Health.Reversed.Apply(usual, usual, run: 1);

        foreach (var activity in ActivitiesOf(kind))
        {
            var then = people.After(kind, activity, year.Age);
            year[sex].Move(kind.Level, activity, then.Level).Reversed.Apply(usual, usual, OverKnots(activity));
            int target = people.At(then);
            for (int first = Offset(activity); first < usual.Length; first += people.KnotLength)
            {
                for (int at = first; at < first + people.Circumstances; at++)
                    next[target + at] += usual[at];
            }
        }
    }
}
