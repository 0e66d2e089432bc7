using System.Numerics;
using static Emax.Models.Education.Schooling;

namespace Emax.Models.Education;

/// <summary>A person in one year, after its choices. What is unknown is -1 or NaN.</summary>
internal readonly record struct LifeYear(
    int Age,
    int Sex,
    int Level,
    LifeYear.Standing Marital,
    int Hours,
    double Wage,
    int Children,
    int Health,
    int Welfare,
    int SpouseLevel,
    double Weight = 1
)
{
    public enum Standing
    {
        Single,
        Married,
        Divorced,
    }

    public bool InSchool { get; init; }

    public bool Pregnant { get; init; }

    /// <summary>For the married, by how much the less willing spouse prefers the marriage.</summary>
    public double Slack { get; init; }
}

/// <summary>Simulates lives under the full rules. Each draws its own partners, with random numbers keyed by age and purpose.</summary>
internal sealed class Lives(SolvedCell cell)
{
    private readonly Society society = cell.Society;
    private readonly TaxYear[] taxes = [.. Enumerable.Range(0, cell.LastAge + 1).Select(cell.Society.TaxAt)];
    private readonly double[] ill =
    [
        .. Enumerable.Range(0, cell.LastAge + 1).Select(age => age < FirstAge ? 0 : cell.Society.IllAt(age)),
    ];

    private enum Purpose
    {
        Background,
        Ability,
        Health,
        Taste,
        PartTime,
        FullTime,
        Wage,
        Support,
        School,
        Pregnancy,
        Match,
        Meeting,
        Level,
    }

    public LifeYear[] Follow(int sex, KeyedRandom person)
    {
        var (self, life, wasMarried) = (
            new Adult(Born(sex, person.For(0)), InSchool, society.Sexes[sex].LogTaste.Mean),
            new LifeYear[cell.LastAge - FirstAge + 1],
            false
        );
        Adult? spouse = null;
        for (int age = FirstAge; age <= cell.LastAge; age++)
        {
            KeyedRandom shared = person.For(age),
                own = shared.For(-1),
                theirs = shared.For(-2);
            bool married = spouse is not null;
            Age(self, age, own);
            if (spouse is not null)
                Age(spouse, age, theirs);
            else if (shared.Uniform((int)Purpose.Meeting) < society.Sexes[sex].Meeting(age, self.Activity == InSchool))
                spouse = Partner(self.Who, age, theirs);

            var woman = sex == Woman ? self : spouse;
            double pregnancy =
                woman is not null && age <= LastFertileAge && woman.Children < MostChildren
                    ? society.Pregnancy(woman.Children, age, woman.Birth, shared.Normal((int)Purpose.Pregnancy))
                    : double.NaN;
            var choice = Alone(self, age, own, pregnancy, mayStudy: !married);
            var (slack, children) = (double.NaN, woman?.Children ?? 0);
            if (spouse is not null)
            {
                double Needs(Adult adult, Choice alone) =>
                    alone.Value
                    + (
                        married
                            ? society.Sexes[adult.Who.Sex].Divorce(children)
                            : -society.Wedding(adult.Who.Background)
                    );
                var needs = (
                    Own: Needs(self, choice),
                    Theirs: Needs(spouse, Alone(spouse, age, theirs, pregnancy, mayStudy: false))
                );
                double match = society.MatchSd * shared.Normal((int)Purpose.Match);
                if (
                    (
                        sex == Woman
                            ? Settle(self, spouse, needs, age, match, pregnancy)
                            : Settle(spouse, self, (needs.Theirs, needs.Own), age, match, pregnancy)
                    )
                    is var (hers, his)
                )
                {
                    var other = sex == Woman ? his : hers;
                    (choice, self.Who, spouse.Who, wasMarried) = (
                        sex == Woman ? hers : his,
                        self.Who.Married,
                        spouse.Who.Married,
                        true
                    );
                    slack = Math.Min(choice.Value - needs.Own, other.Value - needs.Theirs);
                    Live(spouse, other, age);
                }
                else
                {
                    spouse = null;
                }
            }
            bool works = choice.Activity is 1 or FullTime;
            life[age - FirstAge] = new(
                age,
                sex,
                self.Who.Level,
                spouse is not null ? LifeYear.Standing.Married
                    : wasMarried ? LifeYear.Standing.Divorced
                    : LifeYear.Standing.Single,
                works ? choice.Activity : 0,
                works ? self.Wage : double.NaN,
                sex == Woman || spouse is not null ? children : 0,
                self.Who.Health,
                choice.Welfare ? 1 : 0,
                spouse?.Who.Level ?? -1
            )
            {
                InSchool = choice.Activity == InSchool,
                Pregnant = choice.Pregnant,
                Slack = slack,
            };
            Live(self, choice, age);
        }
        return life;
    }

    private Person Born(int sex, KeyedRandom draws)
    {
        int background = Pick(society.Backgrounds, draws.Uniform((int)Purpose.Background));
        return new(
            sex,
            0,
            background,
            Pick(society.AbilityChances(background), draws.Uniform((int)Purpose.Ability)),
            0,
            0
        );
    }

    private Adult Partner(Person who, int age, KeyedRandom draws)
    {
        int level = Pick(society.Sexes[who.Sex].PartnerLevels(who.Level, age), draws.Uniform((int)Purpose.Level));
        var (born, (mean, sd)) = (Born(1 - who.Sex, draws), society.Sexes[1 - who.Sex].LogTaste);
        var partner = new Adult(
            born with
            {
                Years = StandardYears[level],
                Background = born.Background % 2,
                Experience = YearDraws.PartnerExperience(level, age),
                Health = draws.Uniform((int)Purpose.Health) < ill[age] ? 1 : 0,
            },
            YearDraws.PartnerHours(age),
            mean + sd * draws.Normal((int)Purpose.Taste)
        );
        Begin(partner, age, draws);
        return partner;
    }

    private void Age(Adult adult, int age, KeyedRandom draws)
    {
        var own = society.Sexes[adult.Who.Sex];
        while (adult.Children > 0 && age - adult.BirthAges.Peek() >= LeavingHome)
            adult.BirthAges.Dequeue();
        adult.Who.Health =
            age > FirstAge && draws.Uniform((int)Purpose.Health) < society.IllNext(adult.Who.Health) ? 1 : 0;
        adult.LogTaste = own.NextLogTaste(adult.LogTaste, adult.Birth) + own.HomeSd * draws.Normal((int)Purpose.Taste);
        Begin(adult, age, draws);
    }

    /// <summary>Draws the year's offers and wage, and works out what the year's taste implies.</summary>
    private void Begin(Adult adult, int age, KeyedRandom draws)
    {
        var (who, own) = (adult.Who, society.Sexes[adult.Who.Sex]);
        bool Offered(int hours) =>
            adult.Activity is 1 or FullTime
                ? adult.Activity == hours
                    && draws.Uniform((int)Purpose.FullTime) < own.Keep(who.Level, who.Experience, who.Health)
                : draws.Uniform((int)(hours == 1 ? Purpose.PartTime : Purpose.FullTime))
                    < own.Offer(hours, who.Level, who.Experience, who.Health);
        adult.Open = 1 | (Offered(1) ? 2 : 0) | (Offered(FullTime) ? 4 : 0);
        adult.Wage =
            adult.Open == 1 ? 0 : own.Wage(who.Level, who.Ability, who.Experience, draws.Normal((int)Purpose.Wage));
        adult.Taste = Math.Exp(adult.LogTaste);
        if (who.Sex == Man)
            return;
        if (adult.Taste > society.TasteNodes[^1])
            (adult.Taste, adult.LogTaste) = (society.TasteNodes[^1], Math.Log(society.TasteNodes[^1]));
        adult.NextTastes = (
            society.NextTastes(adult.LogTaste, birth: false),
            age <= LastFertileAge ? society.NextTastes(adult.LogTaste, birth: true) : default
        );
    }

    /// <summary><paramref name="pregnancy"/> is its utility, or NaN if there can be none.</summary>
    private Choice Alone(Adult adult, int age, KeyedRandom draws, double pregnancy, bool mayStudy)
    {
        var (who, own, next, regime, children) = (
            adult.Who,
            society.Sexes[adult.Who.Sex],
            cell[age + 1],
            society.WelfareAt(age),
            adult.Children
        );
        var best = new Choice(
            mayStudy && age <= LastSchoolAge && who.Years < YearsCount - 1
                ? own.School(who.Years, who.Background, who.Ability)
                    + society.SchoolSd * draws.Normal((int)Purpose.School)
                    + society.Discount * next.OfSingle(who, InSchool, children, adult.NextTastes.Usual)
                : double.NegativeInfinity,
            InSchool,
            false,
            false
        );
        double support =
            children > 0 && draws.Uniform((int)Purpose.Support) < society.SupportChance ? society.Support : 0;
        for (int hours = 0; hours <= FullTime; hours++)
        {
            if (!adult.CanWork(hours))
                continue;
            double earnings = adult.Wage * hours / 2,
                living = society.SingleLiving(taxes[age], null, who.Sex, children, earnings, hours, support);
            double onWelfare =
                children > 0 && !(regime.HasTimeLimit && adult.WelfareYears >= MostWelfareYears)
                    ? society.SingleLiving(taxes[age], regime, who.Sex, children, earnings, hours, support)
                    : living;
            for (int pregnant = 0; pregnant < (who.Sex == Man || double.IsNaN(pregnancy) ? 1 : 2); pregnant++)
            {
                double value =
                    Math.Max(living, onWelfare)
                    + own.Leisure(who.Level, who.Health, adult.Taste, pregnant, hours)
                    + (pregnant == 1 ? pregnancy + society.UnmarriedPregnancy : 0)
                    + society.Discount
                        * next.OfSingle(
                            who,
                            hours,
                            children + pregnant,
                            pregnant == 1 ? adult.NextTastes.AfterBirth : adult.NextTastes.Usual
                        );
                if (value > best.Value)
                    best = new(value, hours, pregnant == 1, onWelfare > living);
            }
        }
        return best;
    }

    /// <summary>The option with the highest sum among those that give each what they need, if there is one.</summary>
    private (Choice Hers, Choice His)? Settle(
        Adult wife,
        Adult husband,
        (double Hers, double His) needs,
        int age,
        double shock,
        double pregnancy
    )
    {
        var (she, he, next) = (wife.Who, husband.Who, cell[age + 1]);
        double match = society.Match(she.Level, he.Level, she.Health != he.Health) + shock,
            highest = double.NegativeInfinity;
        (Choice, Choice)? best = null;
        for (int pair = 0; pair < 9; pair++)
        {
            var (herHours, hisHours) = Math.DivRem(pair, 3);
            if (!wife.CanWork(herHours) || !husband.CanWork(hisHours))
                continue;
            var living = society.CoupleLiving(
                taxes[age],
                wife.Children,
                wife.Wage * herHours / 2,
                husband.Wage * hisHours / 2,
                herHours,
                hisHours
            );
            for (int pregnant = 0; pregnant < (double.IsNaN(pregnancy) ? 1 : 2); pregnant++)
            {
                var ahead = next.OfCouple(
                    she,
                    he,
                    herHours,
                    hisHours,
                    wife.Children + pregnant,
                    pregnant == 1 ? wife.NextTastes.AfterBirth : wife.NextTastes.Usual
                );
                double shared = match + (pregnant == 1 ? pregnancy : 0);
                double hers =
                    living.Hers
                    + society.Sexes[Woman].Leisure(she.Level, she.Health, wife.Taste, pregnant, herHours)
                    + shared
                    + society.Discount * ahead.Hers;
                double his =
                    living.His
                    + society.Sexes[Man].Leisure(he.Level, he.Health, husband.Taste, 0, hisHours)
                    + shared
                    + society.Discount * ahead.His;
                if (hers >= needs.Hers && his >= needs.His && hers + his > highest)
                    (highest, best) = (
                        hers + his,
                        (new(hers, herHours, pregnant == 1, false), new(his, hisHours, pregnant == 1, false))
                    );
            }
        }
        return best;
    }

    private void Live(Adult adult, Choice choice, int age)
    {
        (adult.Activity, adult.Birth) = (choice.Activity, choice.Pregnant);
        adult.Who.Years += choice.Activity == InSchool ? 1 : 0;
        adult.Who.Experience += choice.Activity == InSchool ? 0 : choice.Activity / 2.0;
        adult.WelfareYears += choice.Welfare && society.WelfareAt(age).HasTimeLimit ? 1 : 0;
        if (choice.Pregnant && adult.Who.Sex == Woman)
            adult.BirthAges.Enqueue(age + 1);
    }

    private readonly record struct Choice(double Value, int Activity, bool Pregnant, bool Welfare);

    /// <summary>A simulated person or their partner. Children stay with the mother.</summary>
    private sealed class Adult(Person who, int activity, double logTaste)
    {
        public Person Who = who;
        public int Activity = activity,
            WelfareYears,
            Open;
        public double LogTaste = logTaste,
            Taste,
            Wage;
        public bool Birth;
        public (Vector3 Usual, Vector3 AfterBirth) NextTastes;

        public Queue<int> BirthAges { get; } = new();

        public int Children => BirthAges.Count;

        public bool CanWork(int hours) => (Open >> hours & 1) == 1;
    }
}
