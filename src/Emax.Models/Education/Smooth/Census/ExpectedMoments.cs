using System.Runtime.Intrinsics;

namespace Emax.Models.Education;

/// <summary>
/// The moments of the whole population, without simulation. A series is asked once what it makes of each cell of a
/// census, so that it has the same definition here as in a panel.
/// </summary>
internal static class ExpectedMoments
{
    /// <summary>Fewer than this share of a sex count as nobody, since their mean would be mostly rounding.</summary>
    private const double LeastMass = 1e-9;

    private static readonly Dictionary<MomentSeries, Term[]> TermsOfSeries = TermsOfAll();

    public static CellMoments Of(SmoothCell cell, string group, MomentSet? data)
    {
        var moments = new EducationMoments(group, cell.LastAge);
        var tally = new MomentTotals(moments, moments.FactorsUnder(data));
        foreach (var census in cell.Censuses())
        {
            foreach (var sex in States.Sexes)
                tally.Observe(sex, census.Age, series => MeanOf(series, census));
        }
        return tally.ToMoments(data, countPerWeight: null);
    }

    /// <summary>The mean and the mass of those who count.</summary>
    private static (double Mean, double Mass) MeanOf(MomentSeries series, YearCensus census)
    {
        var masses = census.Masses[series.Sex];
        var amounts = series.Kind == MomentKind.Wage ? census.Wages[series.Sex] : masses;
        var total = ByChildren.Zero;
        var counted = ByChildren.Zero;
        foreach (ref readonly var term in TermsOfSeries[series].AsSpan())
        {
            total = Lanes.MultiplyAdd(term.Value, amounts[term.Cell], total);
            counted = Lanes.MultiplyAdd(term.Counts, masses[term.Cell], counted);
        }

        double mass = Vector256.Sum(counted);
        double mean = Vector256.Sum(total) / mass;
        if (!double.IsFinite(mass) || (mass > LeastMass && !double.IsFinite(mean)))
            throw new SolveException(
                "Expected values are too large or not numbers. Look for an extreme wage or taste parameter."
            );
        return mass > LeastMass ? (mean, mass) : (0, 0);
    }

    private static Dictionary<MomentSeries, Term[]> TermsOfAll()
    {
        var examples = new BySex<List<(int Cell, LifeYear Year)>[]>(sex =>
            [.. LifeCourse.FamilySizes.Select(children => YearCensus.Examples(sex, children).ToList())]
        );
        return MomentDefinitions.All.ToDictionary(series => series, series => TermsOf(series, examples[series.Sex]));
    }

    private static Term[] TermsOf(MomentSeries series, List<(int Cell, LifeYear Year)>[] examplesByChildren)
    {
        var terms = new List<Term>();
        for (int i = 0; i < YearCensus.Cells; i++)
        {
            var values = Lanes.Of(children => series.Value(examplesByChildren[children][i].Year));
            var counts = ~Vector256.IsNaN(values);
            if (Vector256.AnyWhereAllBitsSet(counts))
                terms.Add(new(examplesByChildren[0][i].Cell, counts & values, counts & ByChildren.One));
        }
        return [.. terms];
    }

    /// <summary>What a cell adds to a series' sum, and to the mass that it is divided by.</summary>
    private readonly record struct Term(int Cell, ByChildren Value, ByChildren Counts);
}
