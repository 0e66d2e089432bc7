namespace Emax.Models.Education;

/// <summary>
/// The years of experience at which people of one level and age are solved. In between, values are a polynomial over a
/// power of experience plus a constant. That holds any straight line exactly, and follows the flattening of wages and
/// of job security with few knots.
/// </summary>
internal sealed class ExperienceNodes
{
    /// <summary>The constant, in years.</summary>
    private const double Offset = 20;

    /// <summary>The knots of those who have only just left school must still lie apart.</summary>
    private const double LeastRange = 3;

    /// <summary>
    /// Few have hardly worked, so the first knot is at this share of the most experience, divided by the number of
    /// knots.
    /// </summary>
    private const double FirstKnot = 0.75;

    /// <summary>
    /// Chebyshev's extreme points, up to the experience of someone who has worked full time since school.
    /// </summary>
    public ExperienceNodes(Level level, int age, int knots)
    {
        double potential = LifeCourse.PartnerExperience(level, age);
        double first = FirstKnot / knots * potential;
        double last = Math.Max(LeastRange, potential);
        double Share(int knot) => (1 - Math.Cos(Math.PI * knot / (knots - 1))) / 2;
        Years = [.. Enumerable.Range(0, knots).Select(knot => double.Lerp(first, last, Share(knot)))];
    }

    public double[] Years { get; }

    /// <summary>They sum to one. Some are negative, and at a knot all others are exactly zero.</summary>
    public double[] WeightsAt(double experience) =>
        experience > Years[^1] ? MirroredWeights(experience - Years[^1]) : LagrangeWeights(experience);

    /// <summary>From these knots, after an activity, to next year's.</summary>
    public Transition MoveTo(ExperienceNodes next, Activity activity) =>
        Transition.OfRows(Array.ConvertAll(Years, years => next.WeightsAt(years + activity.WorkShare())));

    private double[] LagrangeWeights(double experience)
    {
        double[] weights = new double[Years.Length];
        for (int knot = 0; knot < weights.Length; knot++)
        {
            weights[knot] = Math.Pow((Years[knot] + Offset) / (experience + Offset), Years.Length - 2);
            for (int other = 0; other < weights.Length; other++)
            {
                if (other != knot)
                    weights[knot] *= (experience - Years[other]) / (Years[knot] - Years[other]);
            }
        }
        return weights;
    }

    /// <summary>
    /// Someone who left school early in a level is up to a year beyond the last knot. A polynomial would swing wildly
    /// there, so values go on rising as they rose before that knot.
    /// </summary>
    private double[] MirroredWeights(double beyond)
    {
        double[] weights = Array.ConvertAll(LagrangeWeights(Years[^1] - beyond), weight => -weight);
        weights[^1] += 2;
        return weights;
    }
}
