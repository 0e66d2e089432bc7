using Emax.Native;

namespace Emax.Models.FamilySearch;

/// <summary>One spouse's events, and a table's columns for that spouse's jobs, beside one job of the other.</summary>
internal readonly record struct JobAxis(emax_family_events[] Events, int FirstColumn, int Step)
{
    public static JobAxis OfHusband(FamilyProblem problem, int hers) =>
        new(problem.Husband.Events, problem.Column(0, hers), Step: problem.Column(1, 0));

    public static JobAxis OfWife(FamilyProblem problem, int his) =>
        new(problem.Wife.Events, problem.Column(his, 0), Step: problem.Column(0, 1));

    public int Column(int job) => FirstColumn + job * Step;
}
