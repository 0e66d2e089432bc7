namespace Emax.Models.Education;

/// <summary>
/// The years of experience at which people of one level and age are solved. In between, values are a polynomial in the
/// log of experience plus a constant, which follows the flattening of wages and of job security with few nodes.
/// </summary>
internal sealed class ExperienceNodes
{
    /// <summary>The years that are added before the log is taken.</summary>
    private const double Offset = 8;

    /// <summary>The young can be a year beyond the last node, which is safe only if that is not much of the range.</summary>
    private const double LeastRange = 3;

    private readonly double[] positions;

    /// <summary>Chebyshev's extreme points, from none to that of someone who has worked full time since school.</summary>
    public ExperienceNodes(Level level, int age, int knots)
    {
        double most = Math.Max(LeastRange, LifeCourse.PartnerExperience(level, age));
        double Share(int knot) => (1 - Math.Cos(Math.PI * knot / (knots - 1))) / 2;
        positions = [.. Enumerable.Range(0, knots).Select(knot => Share(knot) * Position(most))];
        Years = Array.ConvertAll(positions, position => Offset * (Math.Exp(position) - 1));
    }

    public double[] Years { get; }

    /// <summary>Lagrange's weights, which sum to one. Some are negative, and at a node all others are exactly zero.</summary>
    public double[] WeightsAt(double experience)
    {
        double position = Position(experience);
        double[] weights = new double[positions.Length];
        for (int knot = 0; knot < weights.Length; knot++)
        {
            weights[knot] = 1;
            for (int other = 0; other < weights.Length; other++)
            {
                if (other != knot)
                    weights[knot] *= (position - positions[other]) / (positions[knot] - positions[other]);
            }
        }
        return weights;
    }

    /// <summary>From these nodes, after an activity, to next year's.</summary>
    public Transition MoveTo(ExperienceNodes next, Activity activity) =>
        Transition.OfRows(Array.ConvertAll(Years, years => next.WeightsAt(years + activity.WorkShare())));

    private static double Position(double experience) => Math.Log(1 + experience / Offset);
}
