using Emax.Data;

namespace Emax.Workflow;

/// <summary>The models that come with Emax, a line each.</summary>
internal static class BundledModels
{
    public static IReadOnlyList<ModelKind> All { get; } =
    [
        new Models.JobSearch.JobSearchKind(),
        new Models.FamilySearch.FamilySearchKind(),
        new Models.Matching.MatchingKind(),
        new Models.Education.EducationKind(),
    ];
}
