namespace Emax.Models.Education;

/// <summary>
/// The twin of the education kernel: one age's expected values from the next's. In expectations children never leave,
/// last year's pregnancy and the time limit on welfare are forgotten, both offers count as the full-time one, and a
/// man's taste is its mean.
/// </summary>
/// <remarks>
/// The tables are by last year's health. So each state of this year is valued once, and added to the entry of every
/// health that may precede it, times the chance of that move.
/// </remarks>
internal sealed class ManagedYear
{
    private readonly Society society;
    private readonly YearDraws draws;
    private readonly ValueTables now;
    private readonly YearPayoffs year;
    private readonly SingleValues singles;
    private readonly CoupleOptions couples;
    private readonly Meetings meetings;

    public ManagedYear(Society society, YearDraws draws, ValueTables now, ValueTables next)
    {
        this.society = society;
        this.draws = draws;
        this.now = now;
        year = new(society, draws, next, now.Age, shift: now.CentreOn(next, society.Discount));
        singles = new(year);
        couples = new(year);
        meetings = new(year, now.Grid, singles, couples);
    }

    /// <summary>
    /// A wife's couples go with the singles who would be that wife, as they share most of their options.
    /// </summary>
    public void Solve()
    {
        Array.Clear(now.Singles);
        Array.Clear(now.Couples);
        foreach (var (wife, herKnot) in now.Grid.Spouses(Sex.Woman))
        {
            foreach (var (husband, hisKnot) in now.Grid.Spouses(Sex.Man))
                AddCouples(wife, husband, herKnot, hisKnot);
            AddSingles(wife, herKnot);
            couples.Forget();
        }
        foreach (var (husband, knot) in now.Grid.Spouses(Sex.Man))
        {
            AddSingles(husband, knot);
            couples.Forget();
        }
    }

    /// <summary>A man has one taste and no children.</summary>
    private static IEnumerable<(int Taste, Health Health, int Children)> Circumstances(Sex sex) =>
        from taste in sex == Sex.Woman ? TasteGrid.AllNodes : [0]
        from health in States.Healths
        from children in sex == Sex.Woman ? LifeCourse.FamilySizes : [0]
        select (taste, health, children);

    private void AddCouples(Person wife, Person husband, int herKnot, int hisKnot)
    {
        foreach (var (taste, herHealth, children) in Circumstances(Sex.Woman))
        {
            foreach (var hisHealth in States.Healths)
                AddCouple(new(wife.In(herHealth), husband.In(hisHealth), taste, children), herKnot, hisKnot);
        }
    }

    private void AddCouple(Couple couple, int herKnot, int hisKnot)
    {
        var byOffers = MeanOverDraws(couple);
        foreach (var (herLastHours, hisLastHours) in States.HoursOfCouples)
        {
            var value = MeanOverOffers(couple, byOffers, herLastHours, hisLastHours);
            foreach (var herLastHealth in States.Healths)
            {
                foreach (var hisLastHealth in States.Healths)
                {
                    double chance =
                        society.Health.Chance(herLastHealth, couple.Wife.Health)
                        * society.Health.Chance(hisLastHealth, couple.Husband.Health);
                    int at = now.CoupleAt(
                        couple.Wife.In(herLastHealth),
                        couple.Husband.In(hisLastHealth),
                        herKnot,
                        hisKnot,
                        herLastHours,
                        hisLastHours,
                        couple.Taste,
                        couple.Children
                    );
                    now.Couples[at] = (float)(now.Couples[at] + chance * value.Hers);
                    now.Couples[at + 1] = (float)(now.Couples[at + 1] + chance * value.His);
                }
            }
        }
    }

    /// <summary>
    /// What the spouses get, married or divorced, in the order of <see cref="States.HoursOfCouples"/> on offer.
    /// </summary>
    private CoupleValue[] MeanOverDraws(Couple couple)
    {
        double[][] herAlone = singles.Best(couple.Wife, couple.Taste, couple.Children, mayStudy: false);
        double[][] hisAlone = singles.Best(couple.Husband, taste: 0, children: 0, mayStudy: false);
        double herDivorce = society.Women.Divorce(couple.Children);
        double hisDivorce = society.Men.Divorce(couple.Children);

        var means = new CoupleValue[States.HoursOfCouples.Length];
        for (int draw = 0; draw < draws.Count; draw++)
        {
            var options = couples.Of(couple, draw);
            for (int offers = 0; offers < means.Length; offers++)
            {
                var (herOffer, hisOffer) = States.HoursOfCouples[offers];
                var divorced = new CoupleValue(
                    herAlone[(int)herOffer][draw] + herDivorce,
                    hisAlone[(int)hisOffer][draw] + hisDivorce
                );
                var (hers, his) = CoupleOptions.Settle(options, herOffer, hisOffer, divorced);
                means[offers] = new(means[offers].Hers + hers / draws.Count, means[offers].His + his / draws.Count);
            }
        }
        return means;
    }

    private CoupleValue MeanOverOffers(
        Couple couple,
        CoupleValue[] byOffers,
        Activity herLastHours,
        Activity hisLastHours
    )
    {
        double[] herChances = year.OfferChances(couple.Wife, herLastHours);
        double[] hisChances = year.OfferChances(couple.Husband, hisLastHours);
        double hers = 0;
        double his = 0;
        for (int offers = 0; offers < byOffers.Length; offers++)
        {
            var (herOffer, hisOffer) = States.HoursOfCouples[offers];
            double chance = herChances[(int)herOffer] * hisChances[(int)hisOffer];
            hers += chance * byOffers[offers].Hers;
            his += chance * byOffers[offers].His;
        }
        return new(hers, his);
    }

    /// <summary>All singles who would be this spouse if they married.</summary>
    private void AddSingles(Person spouse, int knot)
    {
        foreach (var (who, _) in now.Grid.People(spouse.Sex).Where(person => person.Who.AsSpouse == spouse))
        {
            foreach (var (taste, health, children) in Circumstances(who.Sex))
                AddSingle(who.In(health), knot, taste, children);
        }
    }

    private void AddSingle(Person who, int knot, int taste, int children)
    {
        double[] alone = Array.ConvertAll(singles.Best(who, taste, children, mayStudy: true), Enumerable.Average);
        double[] gains = meetings.Gains(who, taste, children);
        foreach (var lastYear in States.Activities)
        {
            double meeting = society[who.Sex].MarriageMarket.MeetingChance(now.Age, lastYear == Activity.School);
            double[] offerChances = year.OfferChances(who, lastYear);
            double value = 0;
            for (int offer = 0; offer < offerChances.Length; offer++)
                value += offerChances[offer] * (alone[offer] + meeting * gains[offer]);

            foreach (var lastHealth in States.Healths)
            {
                int at = now.SingleAt(who.In(lastHealth), knot, lastYear, taste, children);
                now.Singles[at] += (float)(society.Health.Chance(lastHealth, who.Health) * value);
            }
        }
    }
}
