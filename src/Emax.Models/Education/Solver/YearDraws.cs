using Emax.Native;
using MathNet.Numerics.Distributions;

namespace Emax.Models.Education;

/// <summary>
/// The points over which one age's expectations are taken, which all states share. They are a Latin hypercube (McKay,
/// Beckman and Conover 1979): each shock takes the midpoint of every equally likely stratum once, in an order that
/// comes from the seed alone.
/// </summary>
internal sealed class YearDraws
{
    private readonly KeyedRandom random;

    /// <summary>
    /// The points from the worst match to the best. Those at which couples part then share a vector of the kernel.
    /// </summary>
    private readonly int[] byMatch;
    private readonly double[] herWage;
    private readonly double[] hisWage;

    public YearDraws(Society society, ExperienceGrid grid, int count, long seed)
    {
        random = new KeyedRandom((ulong)seed).For("expectations").For(grid.Age);
        Count = count;
        int[] matchStrata = Strata("match");
        byMatch = OrderedBy(point => matchStrata[point]);
        herWage = Normals("her wage");
        hisWage = Normals("his wage");
        Pregnancy = Normals("pregnancy");
        Match = Normals("match", society.Match.ShockSd);
        School = Normals("school", society.SchoolShockSd);
        ChildSupport = Array.ConvertAll(Uniforms("support"), society.DrawChildSupport);
        Partners = DrawPartners(society, grid);
    }

    public int Count { get; }

    /// <summary>Standard normal.</summary>
    public double[] Pregnancy { get; }

    /// <summary>In units of utility.</summary>
    public double[] Match { get; }

    /// <summary>In units of utility.</summary>
    public double[] School { get; }

    /// <summary>In dollars.</summary>
    public double[] ChildSupport { get; }

    /// <summary>By level and draw.</summary>
    public emax_education_partner[] Partners { get; }

    /// <summary>Standard normal.</summary>
    public double[] WageShocks(Sex sex) => sex == Sex.Woman ? herWage : hisWage;

    public emax_education_partner Partner(Level level, int draw) => Partners[(int)level * Count + draw];

    /// <summary>The numbers of the points, in the order of a key of each.</summary>
    private int[] OrderedBy(Func<int, double> key)
    {
        int[] numbers = [.. Enumerable.Range(0, Count)];
        Array.Sort(Array.ConvertAll(numbers, number => key(number)), numbers);
        return numbers;
    }

    private int[] Strata(string purpose)
    {
        var order = random.For(purpose);
        return OrderedBy(stratum => order.Uniform(stratum));
    }

    private double[] Uniforms(string purpose)
    {
        int[] strata = Strata(purpose);
        return Array.ConvertAll(byMatch, point => (strata[point] + 0.5) / Count);
    }

    /// <summary>Midpoints miss the tails, so they are stretched to the right variance.</summary>
    private double[] Normals(string purpose, double sd = 1)
    {
        double[] scores = Array.ConvertAll(Uniforms(purpose), chance => Normal.InvCDF(0, 1, chance));
        double spread = Math.Sqrt(Array.ConvertAll(scores, score => score * score).Sum() / Count);
        return Array.ConvertAll(scores, score => sd * score / spread);
    }

    /// <summary>
    /// A partner's experience is a lottery between the neighbouring knots, and her taste one of the lower two nodes.
    /// </summary>
    private emax_education_partner[] DrawPartners(Society society, ExperienceGrid grid)
    {
        double[] backgrounds = Uniforms("background");
        double[] abilities = Uniforms("ability");
        double[] healths = Uniforms("health");
        double[] tastes = Uniforms("taste");
        double[] lotteries = Uniforms("experience");
        double poorShare = society.Health.PoorShareAt(grid.Age);

        emax_education_partner Draw(Level level, int draw)
        {
            var background = society.DrawBackground(backgrounds[draw]);
            var (knot, upperWeight) = grid.Locate(LifeCourse.PartnerExperience(level, grid.Age));
            return new()
            {
                ability = (int)society.DrawAbility(background, abilities[draw]),
                knot = lotteries[draw] < upperWeight ? knot + 1 : knot,
                health = (int)(healths[draw] < poorShare ? Health.Poor : Health.Good),
                taste = tastes[draw] < 0.5 ? 0 : 1,
                parents_married = background.Dummy(Background.MarriedParents),
            };
        }

        var partners = new emax_education_partner[States.Levels.Length * Count];
        for (int at = 0; at < partners.Length; at++)
            partners[at] = Draw((Level)(at / Count), at % Count);
        return partners;
    }
}
