using System.Numerics;
using static Emax.Models.Education.Schooling;

namespace Emax.Models.Education;

/// <summary>
/// The twin of the education kernel: one age's expected values from the next's. In expectations children never leave, last year's
/// pregnancy and the time limit on welfare are forgotten, both offers count as the full-time one, and a man's taste is its mean.
/// </summary>
internal sealed class ManagedYear(Society society, YearDraws draws, ValueTables now, ValueTables next)
{
    private const int Pairs = 9;

    private readonly TaxYear tax = society.TaxAt(now.Age);
    private readonly double shift = now.CentreOn(next, society.Discount);
    private readonly Dictionary<(Person, int Taste, int Children, bool MayStudy), double[,]> alone = [];
    private readonly Dictionary<(Person Wife, Person Husband, int Children), (double Hers, double His)[,]> livings = [];
    private readonly Dictionary<
        (Person Wife, Person Husband, int Taste, int Children),
        (double Hers, double His)[]
    > sure = [];

    public void Solve()
    {
        Array.Clear(now.Singles);
        Array.Clear(now.Couples);
        foreach (var (wife, herKnot) in now.Spouses(Woman))
        {
            foreach (
                var ((husband, hisKnot), state) in now.Spouses(Man)
                    .SelectMany(husband => States(Woman).Select(state => (husband, state)))
            )
            {
                for (int health = 0; health < 2; health++)
                    AddCouple(
                        wife with
                        {
                            Health = state.Health,
                        },
                        husband with
                        {
                            Health = health,
                        },
                        herKnot,
                        hisKnot,
                        state.Taste,
                        state.Children
                    );
            }
            AddSingles(wife, herKnot);
        }
        foreach (var (husband, knot) in now.Spouses(Man))
            AddSingles(husband, knot);
    }

    private static IEnumerable<(int Taste, int Health, int Children)> States(int sex) =>
        from taste in Enumerable.Range(0, sex == Woman ? Tastes : 1)
        from health in Enumerable.Range(0, 2)
        from children in Enumerable.Range(0, sex == Woman ? MostChildren + 1 : 1)
        select (taste, health, children);

    /// <summary>The option with the highest sum among those that neither would walk away from; failing any, what each has apart.</summary>
    private static (double Hers, double His) Settle(
        ReadOnlySpan<(double Hers, double His)> options,
        int herOffer,
        int hisOffer,
        (double Hers, double His) apart
    )
    {
        var best = apart;
        for (int option = 0; option < options.Length; option++)
        {
            var (herHours, hisHours, value) = (option / 3 % 3, option % 3, options[option]);
            bool open = (herHours == 0 || herHours == herOffer) && (hisHours == 0 || hisHours == hisOffer);
            if (
                open
                && value.Hers >= apart.Hers
                && value.His >= apart.His
                && value.Hers + value.His >= best.Hers + best.His
            )
                best = value;
        }
        return best;
    }

    private static TValue Remembered<TKey, TValue>(Dictionary<TKey, TValue> known, TKey key, Func<TValue> make)
        where TKey : notnull => known.TryGetValue(key, out var value) ? value : known[key] = make();

    private int Pregnancies(int sex, int children) =>
        sex == Woman && now.Age <= LastFertileAge && children < MostChildren ? 2 : 1;

    private double Earnings(Person who, int hours, int draw) =>
        hours / 2.0 * society.Sexes[who.Sex].Wage(who.Level, who.Ability, who.Experience, draws.Wages[who.Sex][draw]);

    private double Leisure(Person who, int taste, int pregnant, int hours) =>
        society
            .Sexes[who.Sex]
            .Leisure(
                who.Level,
                who.Health,
                who.Sex == Woman ? society.TasteNodes[taste] : society.HisTaste,
                pregnant,
                hours
            ) - shift;

    private Vector3 NextTastes(int taste, int pregnant) =>
        society.NextTastes(Math.Log(society.TasteNodes[taste]), pregnant == 1);

    private double[] Offers(Person who, int activity) =>
        society.Sexes[who.Sex].MostOnOffer(activity, who.Level, who.Experience, who.Health);

    private double HealthChance(int before, int health) =>
        health == 1 ? society.IllNext(before) : 1 - society.IllNext(before);

    /// <summary>The best single value, by the most on offer and by draw.</summary>
    private double[,] Alone(Person who, int taste, int children, bool mayStudy) =>
        Remembered(alone, (who, taste, children, mayStudy), () =>
        {
            var best = new double[3, draws.Count];
            double school =
                mayStudy && now.Age <= LastSchoolAge && who.Years < YearsCount - 1
                    ? society.Sexes[who.Sex].School(who.Years, who.Background, who.Ability)
                        - shift
                        + society.Discount * next.OfSingle(who, InSchool, children, NextTastes(taste, 0))
                    : double.NegativeInfinity;
            for (int hours = 0; hours <= FullTime; hours++)
            {
                double[] rest =
                [
                    .. Enumerable
                        .Range(0, Pregnancies(who.Sex, children))
                        .Select(p =>
                            Leisure(who, taste, p, hours)
                            + society.Discount * next.OfSingle(who, hours, children + p, NextTastes(taste, p))
                        ),
                ];
                for (int draw = 0; draw < draws.Count; draw++)
                {
                    double Living(WelfareRegime? welfare) =>
                        society.SingleLiving(
                            tax,
                            welfare,
                            who.Sex,
                            children,
                            Earnings(who, hours, draw),
                            hours,
                            draws.Support[draw]
                        );
                    double living =
                        children > 0 ? Math.Max(Living(null), Living(society.WelfareAt(now.Age))) : Living(null);
                    double ahead =
                        rest.Length == 1
                            ? rest[0]
                            : Math.Max(
                                rest[0],
                                rest[1]
                                    + society.Pregnancy(children, now.Age, false, draws.Pregnancy[draw])
                                    + society.UnmarriedPregnancy
                            );
                    best[hours, draw] = Math.Max(
                        living + ahead,
                        hours == 0 ? school + draws.School[draw] : best[0, draw]
                    );
                }
            }
            return best;
        });

    /// <summary>Both spouses' values in one draw, by pregnancy, her hours and his.</summary>
    private (double Hers, double His)[] Options(Person wife, Person husband, int taste, int children, int draw)
    {
        var living = Remembered(livings, (wife with { Health = 0 }, husband with { Health = 0 }, children), () =>
        {
            var values = new (double Hers, double His)[Pairs, draws.Count];
            for (int at = 0; at < values.Length; at++)
            {
                var (pair, each) = Math.DivRem(at, draws.Count);
                values[pair, each] = society.CoupleLiving(
                    tax,
                    children,
                    Earnings(wife, pair / 3, each),
                    Earnings(husband, pair % 3, each),
                    pair / 3,
                    pair % 3
                );
            }
            return values;
        });
        (double Hers, double His)[] options = [.. Remembered(sure, (wife, husband, taste, children), () => [
                    .. Enumerable
                        .Range(0, Pairs * Pregnancies(Woman, children))
                        .Select(option =>
                        {
                            var (pregnant, hers, his, match) = (
                                option / Pairs,
                                option / 3 % 3,
                                option % 3,
                                society.Match(wife.Level, husband.Level, wife.Health != husband.Health)
                            );
                            var ahead = next.OfCouple(
                                wife,
                                husband,
                                hers,
                                his,
                                children + pregnant,
                                NextTastes(taste, pregnant)
                            );
                            return (
                                Leisure(wife, taste, pregnant, hers) + match + society.Discount * ahead.Hers,
                                Leisure(husband, 0, 0, his) + match + society.Discount * ahead.His
                            );
                        }),
                ])];
        double pregnancy = society.Pregnancy(children, now.Age, false, draws.Pregnancy[draw]);
        for (int option = 0; option < options.Length; option++)
        {
            double shared = draws.Match[draw] + option / Pairs * pregnancy;
            options[option] = (
                options[option].Hers + living[option % Pairs, draw].Hers + shared,
                options[option].His + living[option % Pairs, draw].His + shared
            );
        }
        return options;
    }

    private void AddCouple(Person wife, Person husband, int herKnot, int hisKnot, int taste, int children)
    {
        var (herAlone, hisAlone, means) = (
            Alone(wife, taste, children, false),
            Alone(husband, 0, 0, false),
            new (double Hers, double His)[Pairs]
        );
        for (int draw = 0; draw < draws.Count; draw++)
        {
            var options = Options(wife, husband, taste, children, draw);
            for (int offers = 0; offers < Pairs; offers++)
            {
                var divorced = (
                    herAlone[offers / 3, draw] + society.Sexes[Woman].Divorce(children),
                    hisAlone[offers % 3, draw] + society.Sexes[Man].Divorce(children)
                );
                var (hers, his) = Settle(options, offers / 3, offers % 3, divorced);
                means[offers] = (means[offers].Hers + hers / draws.Count, means[offers].His + his / draws.Count);
            }
        }
        for (int last = 0; last < Pairs; last++)
        {
            var (herOffers, hisOffers, hers, his) = (Offers(wife, last / 3), Offers(husband, last % 3), 0.0, 0.0);
            for (int offers = 0; offers < Pairs; offers++)
                (hers, his) = (
                    hers + herOffers[offers / 3] * hisOffers[offers % 3] * means[offers].Hers,
                    his + herOffers[offers / 3] * hisOffers[offers % 3] * means[offers].His
                );
            for (int before = 0; before < 4; before++)
            {
                int at = now.CoupleAt(
                    wife with
                    {
                        Health = before / 2,
                    },
                    husband with
                    {
                        Health = before % 2,
                    },
                    herKnot,
                    hisKnot,
                    last / 3,
                    last % 3,
                    taste,
                    children
                );
                double chance = HealthChance(before / 2, wife.Health) * HealthChance(before % 2, husband.Health);
                (now.Couples[at], now.Couples[at + 1]) = (
                    (float)(now.Couples[at] + chance * hers),
                    (float)(now.Couples[at + 1] + chance * his)
                );
            }
        }
    }

    /// <summary>All singles who would be this spouse if they married.</summary>
    private void AddSingles(Person spouse, int knot)
    {
        foreach (
            var (person, state) in now.People(spouse.Sex)
                .Where(person => person.Who.Married == spouse)
                .SelectMany(person => States(spouse.Sex).Select(state => (person.Who, state)))
        )
        {
            var who = person with { Health = state.Health };
            var (single, gains) = (
                Alone(who, state.Taste, state.Children, true),
                Gains(who, state.Taste, state.Children)
            );
            for (int activity = 0; activity <= InSchool; activity++)
            {
                double meeting = society.Sexes[who.Sex].Meeting(now.Age, activity == InSchool);
                double value = Offers(who, activity)
                    .Select(
                        (chance, offer) =>
                            chance
                            * (
                                Enumerable.Range(0, draws.Count).Average(draw => single[offer, draw])
                                + meeting * gains[offer]
                            )
                    )
                    .Sum();
                for (int before = 0; before < 2; before++)
                    now.Singles[
                        now.SingleAt(who with { Health = before }, knot, activity, state.Taste, state.Children)
                    ] += (float)(HealthChance(before, who.Health) * value);
            }
        }
        livings.Clear();
        sure.Clear();
    }

    /// <summary>What a meeting is worth, by the most on offer.</summary>
    private double[] Gains(Person who, int taste, int children)
    {
        var (single, gains) = (Alone(who, taste, children, true), new double[3]);
        foreach (var (level, levelChance) in society.Sexes[who.Sex].PartnerLevels(who.Level, now.Age).Index())
        {
            for (int draw = 0; draw < draws.Count; draw++)
            {
                var drawn = draws.Partners[level * draws.Count + draw];
                var partner = new Person(
                    1 - who.Sex,
                    StandardYears[level],
                    drawn.parents_married,
                    drawn.ability,
                    now.Experience(drawn.knot),
                    drawn.health
                );
                bool isWoman = who.Sex == Woman;
                var options = isWoman
                    ? Options(who.Married, partner.Married, taste, children, draw)
                    : Options(partner.Married, who.Married, drawn.taste, 0, draw);
                var (partnerAlone, chances) = (
                    Alone(partner, isWoman ? 0 : drawn.taste, 0, false),
                    Offers(partner, YearDraws.PartnerHours(now.Age))
                );
                for (int offers = 0; offers < Pairs; offers++)
                {
                    var (own, theirs) = Math.DivRem(offers, 3);
                    double needs = single[own, draw] - society.Wedding(who.Background),
                        partnerNeeds = partnerAlone[theirs, draw] - society.Wedding(partner.Background);
                    double value = isWoman
                        ? Settle(options, own, theirs, (needs, partnerNeeds)).Hers
                        : Settle(options, theirs, own, (partnerNeeds, needs)).His;
                    gains[own] += levelChance * chances[theirs] * (value - needs) / draws.Count;
                }
            }
        }
        return gains;
    }
}
