using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Emax.Models.Education;

/// <summary>
/// Whether one block of couples stays together. They share the match's shock and make no transfers, so the less willing
/// spouse decides.
/// </summary>
internal sealed class Divorces(LifeTerms life)
{
    private readonly Couples couples = life.Couples;
    private readonly BySex<ByChildren> costs = new(sex => Lanes.Of(life.Society[sex].Divorce));

    /// <summary>Writes the couples' values at the start of the year.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Value(int wife, int husband, YearValues now)
    {
        var shock = life.Match;
        var (means, gaps) = now.Together;
        var (herAlone, hisAlone) = now.Alone;
        foreach (var (first, she, he) in Rows(wife, husband))
        {
            for (int circumstance = 0; circumstance < Couples.Circumstances; circumstance++)
            {
                int at = first + circumstance;
                var herApart = herAlone[she + circumstance / Couples.Healths] + costs.Women;
                var hisApart = hisAlone[he + circumstance % Couples.Healths] + costs.Men;
                var meanApart = 0.5 * (herApart + hisApart);
                var gapApart = 0.5 * (herApart - hisApart);

                // The less willing spouse's surplus is the mean one less the difference.
                var gapOfSurplus = gaps[at] - gapApart;
                var difference = Vector256.Abs(gapOfSurplus);
                var gain = shock.Gain(means[at] - meanApart - difference, out var stays);
                now.Couples.Mean[at] = Lanes.MultiplyAdd(stays, difference, meanApart + gain);
                now.Couples.Gap[at] = Lanes.MultiplyAdd(stays, gapOfSurplus, gapApart);
            }
        }
    }

    /// <summary>
    /// Moves those who divorce to <paramref name="divorced"/>, which is a table of singles for each sex.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Spread(int wife, int husband, YearValues now, BySex<ByChildren[]> married, BySex<ByChildren[]> divorced)
    {
        var shock = life.Match;
        var (means, gaps) = now.Together;
        var (herAlone, hisAlone) = now.Alone;
        foreach (var (first, she, he) in Rows(wife, husband))
        {
            for (int circumstance = 0; circumstance < Couples.Circumstances; circumstance++)
            {
                int at = first + circumstance;
                int hers = she + circumstance / Couples.Healths;
                int his = he + circumstance % Couples.Healths;
                var herSurplus = means[at] + gaps[at] - herAlone[hers] - costs.Women;
                var hisSurplus = means[at] - gaps[at] - hisAlone[his] - costs.Men;
                var leaves = shock.Chance(-Vector256.MinNative(herSurplus, hisSurplus));

                var wives = leaves * married.Women[at];
                var husbands = leaves * married.Men[at];
                married.Women[at] -= wives;
                married.Men[at] -= husbands;
                divorced.Women[hers] += wives;
                divorced.Men[his] += husbands;
            }
        }
    }

    /// <summary>For each unit and pair of hours, its first entry, and those of the spouses once divorced.</summary>
    private IEnumerable<(int First, int She, int He)> Rows(int wife, int husband)
    {
        var (women, men) = (couples.Women, couples.Men);
        int she = women.At(People.Divorced(women.Earners[wife]));
        int he = men.At(People.Divorced(men.Earners[husband]));
        int block = couples.BlockAt(wife, husband);
        for (int herKnot = 0; herKnot < couples.Knots; herKnot++)
        {
            for (int hisKnot = 0; hisKnot < couples.Knots; hisKnot++)
            {
                int unit = block + couples.UnitAt(herKnot, hisKnot);
                foreach (var (hers, his) in States.HoursOfCouples)
                    yield return (
                        unit + Couples.At(hers, his),
                        she + women.Within(herKnot, hers),
                        he + men.Within(hisKnot, his)
                    );
            }
        }
    }
}
