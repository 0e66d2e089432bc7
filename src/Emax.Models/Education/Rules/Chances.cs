namespace Emax.Models.Education;

/// <summary>Logit probabilities, and draws from a list of them.</summary>
internal static class Chances
{
    public static double Logit(double index) => 1 / (1 + Math.Exp(-index));

    public static double[] MultinomialLogit(params double[] indices)
    {
        double largest = indices.Max();
        double[] weights = Array.ConvertAll(indices, index => Math.Exp(index - largest));
        double total = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / total);
    }

    /// <summary>The position that a uniform draw falls on.</summary>
    public static int Pick(ReadOnlySpan<double> chances, double draw)
    {
        int last = chances.Length - 1;
        for (int position = 0; position < last; position++)
        {
            draw -= chances[position];
            if (draw <= 0)
                return position;
        }
        return last;
    }
}
