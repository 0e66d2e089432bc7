using Emax.Models.Custom;

namespace Emax.Tests.Models.Custom;

/// <summary>
/// A custom model's tangents along each of its parameters, and the differences that they should equal.
/// </summary>
internal sealed class TangentCheck(CustomModel model, ParameterSet at = null)
{
    /// <summary>Of the distance from central differences, as a share of their length.</summary>
    private const double Tolerance = 1e-3;

    /// <summary>
    /// A derivative that moves moments by less than this of their size, per scale, is mostly rounding.
    /// </summary>
    private const double LeastSlope = 0.01;

    /// <summary>In scales. The shorter is for where the longer spans one of the solver's kinks.</summary>
    private static readonly double[] DifferenceSteps = [1e-7, 1e-8];

    private readonly ParameterSet centre = at ?? model.Parameters;

    private string Group => model.Groups[0];

    /// <summary>The last share of a block makes up for a change of the others.</summary>
    private int[] Moved => [.. Enumerable.Range(0, centre.Count).Except(centre.ShareSets.Select(set => set[^1]))];

    /// <summary>Even where differences would be cheaper.</summary>
    public Tangents Tangents(int threads = 1)
    {
        ParameterSet[] nearby = [.. Moved.Select(parameter => Beside(parameter, TangentPredictor.Step))];
        return model.TangentsOf(new(centre, Group), nearby, new() { Threads = threads })?.Find();
    }

    /// <summary>The parameters whose tangents are not their differences, each with its error.</summary>
    public IEnumerable<string> Mismatches()
    {
        var tangents = Tangents();
        Assert.That(tangents, Is.Not.Null);
        Assert.That(Compare.Largest(tangents.AtCentre, MomentsAt(centre)), Is.LessThan(1e-10));
        foreach (var (parameter, nearby) in Moved.Zip(tangents.Nearby))
        {
            double[] carried = Slopes(nearby, tangents.AtCentre, TangentPredictor.Step, tangents.AtCentre);
            var errors = DifferenceSteps.Select(step => ErrorOf(carried, parameter, step, tangents.AtCentre));
            if (!errors.Any(error => error < Tolerance))
                yield return $"{centre.PathAt(parameter)}: {errors.Min()}";
        }
    }

    private static double Length(IEnumerable<double> slopes) => Math.Sqrt(slopes.Average(slope => slope * slope));

    /// <summary>Each relative to the largest moment of its name.</summary>
    private static double[] Slopes(MomentSet end, MomentSet start, double step, MomentSet atCentre) =>
        [
            .. from byName in atCentre.Where(moment => moment.Value is not null).GroupBy(moment => moment.Key.Variable)
            let size = Math.Max(0.01, byName.Max(moment => Math.Abs(moment.Value.Value)))
            from moment in byName
            select (end.Find(moment.Key).Value - start.Find(moment.Key).Value).Value / (step * size),
        ];

    private double ErrorOf(double[] carried, int parameter, double step, MomentSet atCentre)
    {
        var (above, below) = (MomentsAt(Beside(parameter, step)), MomentsAt(Beside(parameter, -step)));
        double[] differenced = Slopes(above, below, 2 * step, atCentre);
        return Length(carried.Zip(differenced, (a, b) => a - b)) / Math.Max(LeastSlope, Length(differenced));
    }

    private MomentSet MomentsAt(ParameterSet parameters) => model.Moments(parameters, new() { Threads = 1 });

    private ParameterSet Beside(int parameter, double scales)
    {
        double[] values = centre.CopyValues();
        double change =
            scales * (centre[parameter].Scale ?? (values[parameter] == 0 ? 1 : Math.Abs(values[parameter])));
        values[parameter] += change;
        if (centre.ShareSets.FirstOrDefault(set => set.Contains(parameter)) is { } shares)
            values[shares[^1]] -= change;
        return centre.WithValues(values);
    }
}
