namespace Emax.Models.Education;

/// <summary>Someone whom a single may meet.</summary>
/// <param name="Level">Sets the chance of the meeting, together with the single's own level.</param>
/// <param name="Place">What the partner's states add to the position of the couple in its table.</param>
/// <param name="Chance">Among partners of that level.</param>
/// <param name="Threshold">The least that a marriage must be worth to the partner.</param>
internal readonly record struct Suitor(Level Level, int Place, ByChildren Chance, ByChildren Threshold);

/// <summary>
/// The partners of one year. A woman's lanes are her numbers of children. A man has none, nor has a woman whom he
/// meets, so his lanes hold her four backgrounds.
/// </summary>
internal static class Suitors
{
    /// <summary>A new partner's taste for home is one of these lowest nodes, all equally likely.</summary>
    public const int LikelyTastes = 2;

    /// <summary>All who are of one sex.</summary>
    public static Suitor[] Of(Sex sex, YearTerms year, ByChildren[] alone)
    {
        var people = year[sex].People;
        var hours = LifeCourse.PartnerLastActivity(year.Age);
        double poorShare = year.Society.Health.PoorShareAt(year.Age);
        int tastes = sex == Sex.Woman ? LikelyTastes : 1;

        var suitors = new List<Suitor>();
        for (int earner = 0; earner < people.EarnersAt(year.Age); earner++)
        {
            var level = people.Earners[earner].Level;
            var shares = Lanes.Of(background => ShareOf(year.Society, people, earner, (Background)background));
            double[] knotWeights = year[sex].Nodes(level).WeightsAt(LifeCourse.PartnerExperience(level, year.Age));
            foreach (var (knot, weight) in knotWeights.Index().Where(knot => knot.Item != 0))
            {
                for (int circumstance = 0; circumstance < tastes * Couples.Healths; circumstance++)
                {
                    bool isPoor = circumstance % Couples.Healths == (int)Health.Poor;
                    double chance = weight * (isPoor ? poorShare : 1 - poorShare) / tastes;
                    int within = people.Within(knot, hours) + circumstance;
                    var thresholds = Lanes.Of(background =>
                        alone[people.At(People.Settled(people.Earners[earner], (Background)background)) + within][0]
                        - year.Society.Wedding((Background)background)
                    );
                    int place = year.Life.Couples.PlaceOf(sex, earner, knot, hours, circumstance);
                    var suitor = new Suitor(level, place, chance * shares, thresholds);
                    suitors.AddRange(sex == Sex.Woman ? [suitor] : ByParentsMarriage(suitor));
                }
            }
        }
        return [.. suitors];
    }

    /// <summary>The share of a level's partners who have this background and this earner's ability.</summary>
    private static double ShareOf(Society society, People people, int earner, Background background)
    {
        var level = people.Earners[earner].Level;
        var abilities = States.Abilities.Where(ability => people.EarnerOf(level, ability) == earner);
        return society.BackgroundShares[(int)background]
            * abilities.Sum(ability => society.AbilityChances(background)[(int)ability]);
    }

    /// <summary>Frees the lanes for a woman's children. Of his background only his parents' marriage matters.</summary>
    private static Suitor[] ByParentsMarriage(Suitor man)
    {
        Suitor With(Background parents) =>
            man with
            {
                Chance = Lanes.All(man.Chance[(int)parents] + man.Chance[(int)(parents | Background.GraduateMother)]),
                Threshold = Lanes.All(man.Threshold[(int)parents]),
            };
        return [With(Background.Neither), With(Background.MarriedParents)];
    }
}
