using System.Runtime.Intrinsics;

namespace Emax.Models.Education;

/// <summary>
/// One cell's values under smooth choices, solved backwards from retirement. Each choice has a logistic shock, so its
/// expected value and its chance have closed forms.
/// </summary>
internal sealed class SmoothCell : ISolvedCell
{
    private readonly BufferPool<ByChildren> pool;
    private readonly Dictionary<int, YearValues> valuesByAge = [];
    private readonly Dictionary<int, YearTerms> termsByAge = [];
    private readonly BySex<SingleChoices> singles;
    private readonly CoupleChoices couples;
    private readonly Divorces divorces;

    /// <summary>It keeps the values that choices up to <paramref name="lastAge"/> need.</summary>
    public SmoothCell(LifeTerms life, int retirementAge, int lastAge, BufferPool<ByChildren> pool)
    {
        string grid = $"A grid of {life.Couples.Knots} experience knots for each spouse";
        MemoryLimit.Require(
            Bytes(life.Couples, lastAge),
            life.Couples.TableLength,
            grid,
            "Lower solver.knots.",
            "solver.knots"
        );

        Life = life;
        LastAge = lastAge;
        this.pool = pool;
        singles = new(sex => new(life, sex));
        couples = new(life);
        divorces = new(life);

        RetiredValues.Fill(life, retirementAge + 1, Rent(retirementAge + 1));
        for (int age = retirementAge; age >= LifeCourse.FirstAge; age--)
        {
            termsByAge[age] = new(life, age);
            SolveYear(termsByAge[age], Rent(age), this[age + 1]);
            if (age > lastAge)
                Release(age + 1);
        }
    }

    public LifeTerms Life { get; }

    public Society Society => Life.Society;

    public int LastAge { get; }

    public YearValues this[int age] => valuesByAge[age];

    /// <summary>The values of each age that is kept, and room for two more ages and for the masses.</summary>
    public static double Bytes(Couples couples, int lastAge) =>
        YearValues.Bytes(couples) * (lastAge - LifeCourse.FirstAge + 4);

    public YearTerms TermsAt(int age) => termsByAge[age];

    public ILifeSimulator Simulator() => new SmoothLives(this);

    /// <summary>Moves the whole population forwards, and counts it at each age from the first to the last.</summary>
    public IEnumerable<YearCensus> Censuses()
    {
        using var masses = new YearMasses(Life.Couples, pool);
        foreach (var sex in States.Sexes)
            StartLives(sex, masses.Singles[sex]);
        for (int age = LifeCourse.FirstAge; age <= LastAge; age++)
        {
            var census = new YearCensus(age);
            SpreadByMarriage(TermsAt(age), masses);
            SpreadByWork(TermsAt(age), masses, census);
            masses.StartNextYear();
            yield return census;
        }
    }

    public void Dispose()
    {
        foreach (int age in valuesByAge.Keys.ToList())
            Release(age);
    }

    private IEnumerable<SingleKind> KindsAt(Sex sex, int age) =>
        Life.Couples[sex].Kinds.Where(kind => kind.ExistsAt(age));

    private void SolveYear(YearTerms year, YearValues now, YearValues next)
    {
        foreach (var sex in States.Sexes)
        {
            foreach (var kind in KindsAt(sex, year.Age))
                singles[sex].Value(year, kind, next.Singles[sex], now.Alone[sex]);
        }
        foreach (var (wife, husband) in Life.Couples.BlocksAt(year.Age))
        {
            couples.Value(year, wife, husband, next.Couples, now.Together);
            divorces.Value(wife, husband, now);
        }
        foreach (var sex in States.Sexes)
            new Weddings(year, sex, now).Value();
    }

    /// <summary>Everyone is well, has just been at school and has no experience.</summary>
    private void StartLives(Sex sex, ByChildren[] masses)
    {
        var people = Life.Couples[sex];
        double[] tastes = sex == Sex.Woman ? Society.Tastes.FirstChances() : [1];
        foreach (var kind in KindsAt(sex, LifeCourse.FirstAge).Where(kind => kind.Stage == Stage.Young))
        {
            double share =
                Society.BackgroundShares[(int)kind.Background]
                * Society.AbilityChances(kind.Background)[(int)kind.Ability];
            int first = people.At(kind) + people.Within(knot: 0, Activity.School);
            for (int taste = 0; taste < tastes.Length; taste++)
                masses[first + taste * Couples.Healths] = Vector256.CreateScalar(share * tastes[taste]);
        }
    }

    /// <summary>The newly divorced meet nobody this year, and the newly married do not divorce in it.</summary>
    private void SpreadByMarriage(YearTerms year, YearMasses masses)
    {
        // Next year's singles are still empty, and so can hold the divorced while the others meet.
        var divorced = masses.NextSingles;
        foreach (var (wife, husband) in Life.Couples.BlocksAt(year.Age))
            divorces.Spread(wife, husband, this[year.Age], masses.Couples, divorced);

        foreach (var sex in States.Sexes)
        {
            new Weddings(year, sex, this[year.Age]).Spread(masses.Singles[sex], masses.Couples[sex]);
            for (int at = 0; at < divorced[sex].Length; at++)
                masses.Singles[sex][at] += sex == Sex.Woman ? divorced.Women[at] : Lanes.Childless(divorced.Men[at]);
            Array.Clear(divorced[sex]);
        }
    }

    private void SpreadByWork(YearTerms year, YearMasses masses, YearCensus census)
    {
        var next = this[year.Age + 1];
        foreach (var sex in States.Sexes)
        {
            foreach (var kind in KindsAt(sex, year.Age))
                singles[sex].Spread(year, kind, next.Singles[sex], masses, census);
        }
        foreach (var (wife, husband) in Life.Couples.BlocksAt(year.Age))
            couples.Spread(year, wife, husband, next.Couples, masses, census);
    }

    private YearValues Rent(int age) => valuesByAge[age] = new(Life.Couples, pool);

    private void Release(int age)
    {
        this[age].Dispose();
        valuesByAge.Remove(age);
    }
}
