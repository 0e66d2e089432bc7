namespace Emax.Models.Education;

/// <summary>The values at retirement, which depend only on levels, experience, marriage and children.</summary>
internal static class RetiredValues
{
    public static void Fill(LifeTerms life, int age, YearValues values)
    {
        var couples = life.Couples;
        var nodes = Array.ConvertAll(States.Levels, level => new ExperienceNodes(level, age, couples.Knots));
        Person Retiree(Sex sex, Level level, int knot) =>
            new(
                sex,
                Schooling.StandardYears(level),
                Background.Neither,
                Ability.Middle,
                nodes[(int)level].Years[knot],
                Health.Good
            );

        foreach (var sex in States.Sexes)
            FillSingles(life.Society[sex].Retirement, couples[sex], values.Singles[sex], (level, knot) =>
                Retiree(sex, level, knot)
            );

        var knots = Enumerable.Range(0, couples.Knots);
        foreach (var (wife, husband) in couples.BlocksAt(age))
        {
            foreach (var (herKnot, hisKnot) in knots.SelectMany(_ => knots, (hers, his) => (hers, his)))
            {
                var she = Retiree(Sex.Woman, couples.Women.Earners[wife].Level, herKnot);
                var he = Retiree(Sex.Man, couples.Men.Earners[husband].Level, hisKnot);
                var hers = Lanes.Of(children => life.Society.Women.Retirement.Married(she, he, children));
                var his = Lanes.Of(children => life.Society.Men.Retirement.Married(he, she, children));

                int unit = couples.BlockAt(wife, husband) + couples.UnitAt(herKnot, hisKnot);
                values.Couples.Mean.AsSpan(unit, Couples.UnitLength).Fill((hers + his) / 2);
                values.Couples.Gap.AsSpan(unit, Couples.UnitLength).Fill((hers - his) / 2);
            }
        }
    }

    private static void FillSingles(
        Retirement retirement,
        People people,
        ByChildren[] values,
        Func<Level, int, Person> retiree
    )
    {
        foreach (var kind in people.Kinds)
        {
            for (int knot = 0; knot < people.Knots; knot++)
            {
                var who = retiree(kind.Level, knot);
                var value = Lanes.Of(children => retirement.Alone(who, who.Sex == Sex.Woman ? children : 0));
                values.AsSpan(people.At(kind) + people.Within(knot, Activity.Home), people.KnotLength).Fill(value);
            }
        }
    }
}
