using Emax.Native;

namespace Emax.Models.FamilySearch;

/// <summary>What a couple's jobs give it. Job 0 is nonemployment, and the others are wage cells.</summary>
internal static class JobPairs
{
    /// <summary>The jobs of an entry of a table.</summary>
    public static BySpouse<int> JobsAt(this FamilyProblem problem, int state)
    {
        var (his, hers) = Math.DivRem(state / problem.Stride, problem.Jobs);
        return new(his, hers);
    }

    /// <summary>A month's utility of leisure, in the solver's units.</summary>
    public static double Leisure(this FamilyProblem problem, int his, int hers)
    {
        double ofHusband = his == 0 ? problem.Husband.Leisure : 0;
        double ofWife = hers == 0 ? problem.Wife.Leisure : 0;
        double joint = his == 0 && hers == 0 ? problem.JointLeisure : 0;
        return ofHusband + ofWife + joint;
    }
}
