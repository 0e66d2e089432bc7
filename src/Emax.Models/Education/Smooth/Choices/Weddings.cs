using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Emax.Models.Education;

/// <summary>
/// Whether the singles of one sex marry in one year. A pair who meet share the match's shock, and the less willing one
/// decides.
/// </summary>
internal sealed class Weddings
{
    private readonly YearTerms year;
    private readonly Sex sex;
    private readonly People people;
    private readonly YearValues now;
    private readonly Suitor[] suitors;
    private readonly Prospect[] prospects;
    private readonly double meetingChance;
    private readonly double meetingChanceAfterSchool;

    public Weddings(YearTerms year, Sex sex, YearValues now)
    {
        this.year = year;
        this.sex = sex;
        this.now = now;
        people = year[sex].People;
        suitors = Suitors.Of(sex.Opposite(), year, now.Alone[sex.Opposite()]);
        prospects = new Prospect[suitors.Length];
        meetingChance = year.Society[sex].MarriageMarket.MeetingChance(year.Age, wasInSchool: false);
        meetingChanceAfterSchool = year.Society[sex].MarriageMarket.MeetingChance(year.Age, wasInSchool: true);
    }

    /// <summary>Writes the singles' values at the start of the year.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Value()
    {
        var alone = now.Alone[sex];
        var values = now.Singles[sex];
        foreach (var (kinds, within, hours) in WithProspects())
        {
            foreach (var (first, wedding) in kinds)
            {
                int at = first + within;
                var gain = GainFromMeeting(alone[at] - Lanes.All(wedding));
                values[at] = Lanes.MultiplyAdd(meetingChance, gain, alone[at]);
                if (hours == Activity.Home)
                    values[AfterSchool(at)] = Lanes.MultiplyAdd(meetingChanceAfterSchool, gain, alone[at]);
            }
        }
    }

    /// <summary>
    /// Moves those who marry to the couples. Those who were at school have the offers of those who were at home, and
    /// join them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Spread(ByChildren[] singles, ByChildren[] couples)
    {
        var alone = now.Alone[sex];
        foreach (var (kinds, within, hours) in WithProspects())
        {
            foreach (var (first, wedding) in kinds)
            {
                int at = first + within;
                var meeting = meetingChance * singles[at];
                if (hours == Activity.Home)
                {
                    meeting += meetingChanceAfterSchool * singles[AfterSchool(at)];
                    singles[at] += singles[AfterSchool(at)];
                }
                if (meeting != ByChildren.Zero)
                    singles[at] -= Marry(meeting, alone[at] - Lanes.All(wedding));
            }
            foreach (ref readonly var prospect in prospects.AsSpan())
                couples[prospect.Couple] += sex == Sex.Woman ? prospect.Married : Lanes.Childless(prospect.Married);
        }
    }

    private int AfterSchool(int atHome) => atHome + people.Within(0, Activity.School);

    /// <summary>
    /// Goes through the states of each earner, with <see cref="prospects"/> set for each. They serve all kinds of
    /// single who would be that earner as a spouse.
    /// </summary>
    private IEnumerable<((int First, double Wedding)[] Kinds, int Within, Activity Hours)> WithProspects()
    {
        foreach (var ofEarner in people.Kinds.Where(kind => kind.ExistsAt(year.Age)).GroupBy(people.EarnerOf))
        {
            (int, double)[] kinds =
            [
                .. ofEarner.Select(kind => (people.At(kind), year.Society.Wedding(kind.Background))),
            ];
            double[] levelChances = year.Society[sex]
                .MarriageMarket.PartnerLevels(people.Earners[ofEarner.Key].Level, year.Age);
            for (int knot = 0; knot < people.Knots; knot++)
            {
                foreach (var hours in States.Hours)
                {
                    for (int circumstance = 0; circumstance < people.Circumstances; circumstance++)
                    {
                        SetProspects(
                            year.Life.Couples.PlaceOf(sex, ofEarner.Key, knot, hours, circumstance),
                            levelChances
                        );
                        yield return (kinds, people.Within(knot, hours) + circumstance, hours);
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetProspects(int ownPlace, double[] levelChances)
    {
        var (means, gaps) = now.Together;
        for (int i = 0; i < suitors.Length; i++)
        {
            ref readonly var suitor = ref suitors[i];
            ref var prospect = ref prospects[i];
            int couple = ownPlace + suitor.Place;
            var mean = sex == Sex.Woman ? means[couple] : Lanes.All(means[couple][0]);
            var ownGap = sex == Sex.Woman ? gaps[couple] : Lanes.All(-gaps[couple][0]);
            prospect.Couple = couple;
            prospect.Chance = levelChances[(int)suitor.Level] * suitor.Chance;
            prospect.OwnValue = mean + ownGap;
            prospect.PartnersSurplus = mean - ownGap - suitor.Threshold;
            prospect.Married = ByChildren.Zero;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ByChildren GainFromMeeting(ByChildren threshold)
    {
        var shock = year.Life.Match;
        var gain = ByChildren.Zero;
        foreach (ref readonly var prospect in prospects.AsSpan())
        {
            var surplus = prospect.OwnValue - threshold;
            var lesser = Vector256.MinNative(surplus, prospect.PartnersSurplus);
            var gainOfLessWilling = shock.Gain(lesser, out var marries);
            gain = Lanes.MultiplyAdd(
                prospect.Chance,
                Lanes.MultiplyAdd(marries, surplus - lesser, gainOfLessWilling),
                gain
            );
        }
        return sex == Sex.Woman ? gain : Lanes.All(Vector256.Sum(gain));
    }

    /// <summary>Adds those who marry to the prospects, and returns their mass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ByChildren Marry(ByChildren meeting, ByChildren threshold)
    {
        var shock = year.Life.Match;
        var mass = sex == Sex.Woman ? meeting : Lanes.All(meeting[0]);
        var total = ByChildren.Zero;
        foreach (ref var prospect in prospects.AsSpan())
        {
            var lesser = Vector256.MinNative(prospect.OwnValue - threshold, prospect.PartnersSurplus);
            var married = mass * prospect.Chance * shock.Chance(lesser);
            prospect.Married += married;
            total += married;
        }
        return sex == Sex.Woman ? total : Lanes.Childless(total);
    }

    /// <summary>A suitor, as the singles in one state see them.</summary>
    private struct Prospect
    {
        public int Couple;
        public ByChildren Chance;
        public ByChildren OwnValue;
        public ByChildren PartnersSurplus;

        /// <summary>The mass that has married this suitor so far.</summary>
        public ByChildren Married;
    }
}
