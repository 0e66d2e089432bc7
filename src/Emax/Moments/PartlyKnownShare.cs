namespace Emax;

/// <summary>
/// A yes or no that is known for only some observations, such as whether a worker changed employer. Leaving out the
/// others would take them from every share that they count in. They stay, at the mean of those that are known, and
/// each known one's distance from that mean is scaled up to stand for them. Sums of these values are unbiased if
/// answers are missing at random, and their spread gives the right errors (Robins, Rotnitzky and Zhao 1994).
/// </summary>
internal sealed class PartlyKnownShare
{
    private double known;
    private double unknown;
    private double yes;

    /// <summary>
    /// Notes an observation: 1, 0, or NaN if it is not known. All come before any value is asked for.
    /// </summary>
    public void Add(double answer, double weight)
    {
        if (double.IsNaN(answer))
        {
            unknown += weight;
            return;
        }
        known += weight;
        yes += weight * answer;
    }

    /// <summary>What an observation counts as; NaN if none is known.</summary>
    public double ValueOf(double answer)
    {
        if (unknown == 0)
            return answer;
        double mean = yes / known;
        return double.IsNaN(answer) ? mean : mean + (answer - mean) * (known + unknown) / known;
    }
}
