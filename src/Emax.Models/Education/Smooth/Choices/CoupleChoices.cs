using System.Runtime.CompilerServices;

namespace Emax.Models.Education;

/// <summary>
/// The year of one block of couples who are together in it: offers, hours and pregnancy, in that order. The spouses
/// share each shock, and choose by the mean of their values.
/// </summary>
internal sealed class CoupleChoices(LifeTerms life)
{
    private const int Circumstances = Couples.Circumstances;
    private const int UnitLength = Couples.UnitLength;

    /// <summary>The circumstances at one taste.</summary>
    private const int HealthPairs = Couples.Healths * Couples.Healths;

    /// <summary>By one spouse's hours and health, the entries of a unit.</summary>
    private static readonly BySex<int[][]> EntriesOf = new(sex =>
        [.. from hours in States.Hours from health in States.Healths select Couples.EntriesWith(sex, hours, health)]
    );

    private readonly Couples couples = life.Couples;
    private readonly CoupleHours hours = new(life);

    // By this year's hours. The values leave out consumption and children.
    private readonly CoupleValues values = new(NewBlock(life), NewBlock(life));
    private readonly CoupleValues afterBirth = new(NewBlock(life), NewBlock(life));
    private readonly ByChildren[] conceives = NewBlock(life);

    private readonly HoursChances[] chances = new HoursChances[UnitLength];
    private readonly ByChildren[] byOffers = new ByChildren[UnitLength];

    /// <summary>Writes the values of being together, by last year's hours and before the match's shock.</summary>
    public void Value(YearTerms year, int wife, int husband, CoupleValues next, CoupleValues together)
    {
        ValueHours(year, wife, husband, next);
        int block = couples.BlockAt(wife, husband);
        for (int herKnot = 0; herKnot < couples.Knots; herKnot++)
        {
            for (int hisKnot = 0; hisKnot < couples.Knots; hisKnot++)
            {
                var (hers, his) = (year[Sex.Woman].Work(wife, herKnot), year[Sex.Man].Work(husband, hisKnot));
                int unit = couples.UnitAt(herKnot, hisKnot);
                var means = together.Mean.AsSpan(block + unit, UnitLength);
                var gaps = together.Gap.AsSpan(block + unit, UnitLength);

                hours.Prepare(year.Budget, hers, his, values.Mean.AsSpan(unit, UnitLength));
                hours.Value(values.Mean.AsSpan(unit, UnitLength), values.Gap.AsSpan(unit, UnitLength), means, gaps);
                MoveByOffers(hers, his, means, means, Direction.Backward);
                MoveByOffers(hers, his, gaps, gaps, Direction.Backward);
            }
        }
    }

    /// <summary>Counts those who are together, and takes them to the start of next year.</summary>
    public void Spread(YearTerms year, int wife, int husband, CoupleValues next, YearMasses masses, YearCensus census)
    {
        ValueHours(year, wife, husband, next);
        int block = couples.BlockAt(wife, husband);
        var levels = LevelsOf(wife, husband);
        for (int herKnot = 0; herKnot < couples.Knots; herKnot++)
        {
            for (int hisKnot = 0; hisKnot < couples.Knots; hisKnot++)
            {
                var (hers, his) = (year[Sex.Woman].Work(wife, herKnot), year[Sex.Man].Work(husband, hisKnot));
                int unit = couples.UnitAt(herKnot, hisKnot);
                hours.Prepare(year.Budget, hers, his, values.Mean.AsSpan(unit, UnitLength));
                hours.FindChances(chances);
                foreach (var sex in States.Sexes)
                {
                    var mass = masses.Couples[sex].AsSpan(block + unit, UnitLength);
                    MoveByOffers(hers, his, mass, byOffers, Direction.Forward);
                    SpreadOverHours(mass);
                    Count(sex, levels, census);
                }
            }
        }
        foreach (var sex in States.Sexes)
            MoveOn(year, levels, masses.Couples[sex].AsSpan(block, couples.BlockLength));
    }

    private static ByChildren[] NewBlock(LifeTerms life) => new ByChildren[life.Couples.BlockLength];

    private static void MoveByOffers(
        WorkTerms hers,
        WorkTerms his,
        ReadOnlySpan<ByChildren> source,
        Span<ByChildren> target,
        Direction direction
    )
    {
        const int HerHours = Couples.Hours * Circumstances;
        for (int health = 0; health < Couples.Healths; health++)
        {
            var entries = new Entries(
                health * Couples.Healths,
                HerHours,
                Couples.Healths,
                HerHours / HealthPairs,
                HealthPairs
            );
            hers.Offers[health].In(direction).Apply(source, target, entries);
        }
        for (int health = 0; health < Couples.Healths; health++)
        {
            for (int first = health; first < UnitLength; first += HerHours)
            {
                var entries = new Entries(first, Circumstances, 1, Circumstances / Couples.Healths, Couples.Healths);
                his.Offers[health].In(direction).Apply(target, target, entries);
            }
        }
    }

    private BySex<Level> LevelsOf(int wife, int husband) =>
        new(couples.Women.Earners[wife].Level, couples.Men.Earners[husband].Level);

    private void ValueHours(YearTerms year, int wife, int husband, CoupleValues next)
    {
        var levels = LevelsOf(wife, husband);
        int block = couples.BlockAt(wife, husband);
        LookAhead(year, levels, next.Mean.AsSpan(block, couples.BlockLength), values.Mean, afterBirth.Mean);
        LookAhead(year, levels, next.Gap.AsSpan(block, couples.BlockLength), values.Gap, afterBirth.Gap);
        foreach (var (hers, his) in States.HoursOfCouples)
            AddThisYear(year, levels, hers, his);
    }

    /// <summary>Next year's expected values, without and with a birth.</summary>
    private void LookAhead(
        YearTerms year,
        BySex<Level> levels,
        ReadOnlySpan<ByChildren> next,
        Span<ByChildren> usual,
        Span<ByChildren> withBirth
    )
    {
        MoveByExperienceAndHealth(year, levels, next, usual, Direction.Backward);
        if (year.Conception.IsPossible)
            life.TasteAfterBirth.Apply(usual, withBirth, run: HealthPairs);
        life.Taste.Apply(usual, usual, run: HealthPairs);
    }

    /// <summary>The reverse of <see cref="LookAhead"/>.</summary>
    private void MoveOn(YearTerms year, BySex<Level> levels, Span<ByChildren> masses)
    {
        Births.MoveOn(life, masses, year.Conception.IsPossible ? conceives : [], afterBirth.Mean, run: HealthPairs);
        MoveByExperienceAndHealth(year, levels, masses, masses, Direction.Forward);
    }

    private void MoveByExperienceAndHealth(
        YearTerms year,
        BySex<Level> levels,
        ReadOnlySpan<ByChildren> source,
        Span<ByChildren> target,
        Direction direction
    )
    {
        int knots = couples.Knots;
        foreach (var hers in States.Hours)
        {
            int first = Couples.At(hers, Activity.Home);
            var entries = new Entries(first, knots * UnitLength, Couples.Hours * Circumstances, knots, UnitLength);
            year[Sex.Woman].Move(levels.Women, hers).In(direction).Apply(source, target, entries);
        }
        foreach (var (hers, his) in States.HoursOfCouples)
        {
            var entries = new Entries(Couples.At(hers, his), UnitLength, Circumstances, knots, knots * UnitLength);
            year[Sex.Man].Move(levels.Men, his).In(direction).Apply(target, target, entries);
        }
        life.Health.In(direction).Apply(target, target, run: Couples.Healths);
        life.Health.In(direction).Apply(target, target, run: 1);
    }

    /// <summary>Discounts the future, and adds leisure, the match and the choice of a pregnancy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddThisYear(YearTerms year, BySex<Level> levels, Activity hers, Activity his)
    {
        double discount = life.Society.Discount;
        var conception = year.Conception;
        var (means, gaps) = values;
        var herLeisure = year[Sex.Woman].Leisure(levels.Women, hers);
        var hisLeisure = year[Sex.Man].Leisure(levels.Men, his);

        // Her pregnant leisure is hers alone, so half of it is in the mean and half in the gap.
        var ofPregnancy = Lanes.All(year[Sex.Woman].PregnantLeisure(hers) / 2);
        for (int circumstance = 0; circumstance < Circumstances; circumstance++)
        {
            var (herOwn, hisOwn) = Math.DivRem(circumstance, Couples.Healths);
            double match = life.Society.Match.Of(levels.Women, levels.Men, herOwn % Couples.Healths != hisOwn);
            var meanNow = Lanes.All(match + (herLeisure[herOwn] + hisLeisure[hisOwn]) / 2);
            var gapNow = Lanes.All((herLeisure[herOwn] - hisLeisure[hisOwn]) / 2);
            for (int at = Couples.At(hers, his) + circumstance; at < means.Length; at += UnitLength)
            {
                var mean = Lanes.MultiplyAdd(discount, means[at], meanNow);
                var gap = Lanes.MultiplyAdd(discount, gaps[at], gapNow);
                if (conception.IsPossible)
                {
                    var meanOfBirth = Lanes.ValueAfterBirth(afterBirth.Mean[at]) - means[at];
                    var gapOfBirth = Lanes.ValueAfterBirth(afterBirth.Gap[at]) - gaps[at];
                    mean += conception.Gain(Lanes.MultiplyAdd(discount, meanOfBirth, ofPregnancy), out var chance);
                    gap += chance * Lanes.MultiplyAdd(discount, gapOfBirth, ofPregnancy);
                    conceives[at] = chance;
                }
                means[at] = mean;
                gaps[at] = gap;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SpreadOverHours(Span<ByChildren> byHours)
    {
        byHours.Clear();
        foreach (var (herOffer, hisOffer) in States.HoursOfCouples)
        {
            var (she, he, both) = CoupleHours.OptionsUnder(herOffer, hisOffer);
            for (int home = 0; home < Circumstances; home++)
            {
                var mass = byOffers[both + home];
                ref readonly var chance = ref chances[both + home];
                byHours[she + home] += mass * chance.OnlyShe;
                byHours[he + home] += mass * chance.OnlyHe;
                byHours[both + home] += mass * chance.Both;
                byHours[home] += mass * (Lanes.All(1) - chance.OnlyShe - chance.OnlyHe - chance.Both);
            }
        }
    }

    /// <summary>Each sex's statistics come from its own people, and never from their partners.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Count(Sex sex, BySex<Level> levels, YearCensus census)
    {
        bool isWife = sex == Sex.Woman;
        foreach (var offer in States.Hours)
        {
            foreach (var health in States.Healths)
            {
                var (all, working, wages) = (ByChildren.Zero, ByChildren.Zero, ByChildren.Zero);
                foreach (int at in EntriesOf[sex][(int)offer * Couples.Healths + (int)health])
                {
                    ref readonly var chance = ref chances[at];
                    all += byOffers[at];
                    working += byOffers[at] * (chance.Both + (isWife ? chance.OnlyShe : chance.OnlyHe));
                    wages += byOffers[at] * (isWife ? chance.HerWage : chance.HisWage);
                }
                var who = new Respondent(sex, levels[sex], Marital.Married, levels[sex.Opposite()], health);
                census.Add(who, Activity.Home, all - working, wages: ByChildren.Zero);
                census.Add(who, offer, working, wages);
            }
        }
    }
}
