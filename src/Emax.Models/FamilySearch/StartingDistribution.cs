using MathNet.Numerics.Distributions;

namespace Emax.Models.FamilySearch;

/// <summary>
/// Starting couples from printed figures alone: the shares of the joint statuses, and in each, independent lognormal
/// wages and wealth. The draws are scrambled Halton points, which cover a distribution more evenly than random ones.
/// </summary>
internal static class StartingDistribution
{
    private const int Couples = 20_000;

    /// <summary>Keeps every draw half a couple away from the ends of the distribution, where it is infinite.</summary>
    private const double LeastTailProbability = 0.5 / Couples;

    private const double ShareScale = 0.1;
    private const double DollarScale = 1000;

    /// <summary>The same for every status.</summary>
    private static readonly Lazy<NormalScores[]> Scores = new(DrawScores);

    /// <summary>The parameters of a group's <c>start</c> block.</summary>
    public static IEnumerable<Parameter> Templates(string group)
    {
        foreach (var status in JointStatuses.All)
        {
            var share = ParameterSheet.Required($"{status.Name()}.share", Domain.Probability, ShareScale);
            yield return share with
            {
                ShareOf = $"{group}'s starting statuses",
            };
            foreach (string amount in AmountsOf(status))
            {
                yield return ParameterSheet.Required($"{status.Name()}.{amount}", Domain.Positive, DollarScale);
                yield return ParameterSheet.Required($"{status.Name()}.{amount}_sd", Domain.NonNegative, DollarScale);
            }
        }
    }

    public static StartingCouple[] Of(ParameterSet parameters, string group, int months)
    {
        var couples = new List<StartingCouple>(Couples + JointStatuses.All.Length);
        foreach (var status in JointStatuses.All)
        {
            string block = $"{group}.start.{status.Name()}";
            double share = parameters[$"{block}.share"];
            int count = (int)Math.Ceiling(share * Couples);
            var wealth = Lognormal.Read(parameters, $"{block}.wealth");
            var wages = Spouses.Each(spouse =>
                status.Employs(spouse) ? Lognormal.Read(parameters, $"{block}.wage_{spouse.Name()}") : Lognormal.Zero
            );
            foreach (var scores in Scores.Value.Take(count))
            {
                double hisWage = wages.Husband.At(scores.HisWage);
                double herWage = wages.Wife.At(scores.HerWage);
                couples.Add(new(wealth.At(scores.Wealth), hisWage, herWage, months, Weight: share / count));
            }
        }
        return [.. couples];
    }

    private static IEnumerable<string> AmountsOf(JointStatus status)
    {
        yield return "wealth";
        foreach (var spouse in Spouses.Both.Where(spouse => status.Employs(spouse)))
            yield return $"wage_{spouse.Name()}";
    }

    private static NormalScores[] DrawScores()
    {
        var halton = new ScrambledHalton(NormalScores.Count, new KeyedRandom(1));
        var scores = new NormalScores[Couples];
        for (int point = 1; point <= Couples; point++)
            scores[point - 1] = new(ScoreOf(halton[point, 0]), ScoreOf(halton[point, 1]), ScoreOf(halton[point, 2]));
        return scores;
    }

    private static double ScoreOf(double uniform) =>
        Normal.InvCDF(0, 1, Math.Clamp(uniform, LeastTailProbability, 1 - LeastTailProbability));

    /// <summary>One couple's standard normal draws.</summary>
    private readonly record struct NormalScores(double Wealth, double HisWage, double HerWage)
    {
        public const int Count = 3;
    }

    private readonly record struct Lognormal(double Mean, double LogSd)
    {
        public static Lognormal Zero => new(0, 0);

        /// <summary>The parameters give the mean and the standard deviation in dollars, not in logs.</summary>
        public static Lognormal Read(ParameterSet parameters, string path)
        {
            double mean = parameters[path];
            double variation = parameters[$"{path}_sd"] / mean;
            return new(mean, Math.Sqrt(Math.Log(1 + Math.Pow(variation, 2))));
        }

        public double At(double score) => Mean * Math.Exp(LogSd * (score - LogSd / 2));
    }
}
