using Emax.Native;
using MathNet.Numerics.Distributions;
using static Emax.Models.Education.Schooling;

namespace Emax.Models.Education;

/// <summary>The Latin-hypercube points over which one age's expectations are taken. All states share them, and their order comes from the seed alone.</summary>
internal sealed class YearDraws
{
    public YearDraws(Society society, ValueTables tables, int count, long seed)
    {
        var random = new KeyedRandom((ulong)seed).For("expectations").For(tables.Age);
        double[] Uniforms(string purpose) =>
            [
                .. Enumerable
                    .Range(0, count)
                    .OrderBy(draw => random.For(purpose).Uniform(draw))
                    .Select(draw => (draw + 0.5) / count),
            ];
        double[] Normals(string purpose, double sd = 1)
        {
            double[] scores = [.. Uniforms(purpose).Select(chance => Normal.InvCDF(0, 1, chance))];
            double spread = Math.Sqrt(scores.Average(score => score * score));
            return [.. scores.Select(score => sd * score / spread)];
        }

        (Wages, Match, Pregnancy, School) = (
            [Normals("her wage"), Normals("his wage")],
            Normals("match", society.MatchSd),
            Normals("pregnancy"),
            Normals("school", society.SchoolSd)
        );
        Support = [.. Uniforms("support").Select(chance => chance < society.SupportChance ? society.Support : 0)];
        var (background, ability, health, taste, lottery, ill) = (
            Uniforms("background"),
            Uniforms("ability"),
            Uniforms("health"),
            Uniforms("taste"),
            Uniforms("experience"),
            society.IllAt(tables.Age)
        );
        Partners =
        [
            .. from level in Enumerable.Range(0, LevelCount)
            from draw in Enumerable.Range(0, count)
            let parents = Pick(society.Backgrounds, background[draw])
            let experience = tables.Locate(PartnerExperience(level, tables.Age))
            select new emax_education_partner
            {
                ability = Pick(society.AbilityChances(parents), ability[draw]),
                knot = experience.Knot + (lottery[draw] < experience.Weight ? 1 : 0),
                health = health[draw] < ill ? 1 : 0,
                taste = taste[draw] < 0.5 ? 0 : 1,
                parents_married = parents % 2,
            },
        ];
    }

    public int Count => Match.Length;

    /// <summary>Standard normal, by sex.</summary>
    public double[][] Wages { get; }

    /// <summary>Standard normal.</summary>
    public double[] Pregnancy { get; }

    public double[] Match { get; }

    public double[] School { get; }

    public double[] Support { get; }

    /// <summary>By level and draw.</summary>
    public emax_education_partner[] Partners { get; }

    /// <summary>A new partner has worked full time since school.</summary>
    public static double PartnerExperience(int level, int age) => Math.Max(0, age - FirstAge - StandardYears[level]);

    public static int PartnerHours(int age) => age > 24 ? FullTime : 0;
}
