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
        new Models.Custom.CustomKind(),
    ];

    /// <summary>The bundled kinds and then a user's own. Files name a kind in any letter case.</summary>
    public static IReadOnlyList<ModelKind> With(IEnumerable<ModelKind> ownKinds)
    {
        List<ModelKind> kinds = [.. All];
        foreach (var own in ownKinds)
        {
            if (kinds.Exists(kind => kind.Name.Equals(own.Name, StringComparison.OrdinalIgnoreCase)))
                throw new InputException($"Two kinds of model are named '{own.Name}'. Give yours a name of its own.");
            kinds.Add(own);
        }
        return kinds;
    }
}
