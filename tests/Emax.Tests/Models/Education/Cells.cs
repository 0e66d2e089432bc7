using Emax.Models.Education;

namespace Emax.Tests.Education;

/// <summary>The bundled example's cells, under one of its parameter sets.</summary>
internal static class Cells
{
    public const string Example = "eckstein-keane-lifshitz-2024";
    public const string White = "white_1970";

    /// <summary>A short life on few knots, which still has every kind of year.</summary>
    public static readonly string[] Small = ["solver.knots=2", "settings.retirement_age=42", "solver.people=1500"];

    public static string SmallOptions => string.Join(' ', Small.Select(setting => $"--set {setting}"));

    public static EducationModel Load(string set, params string[] overrides) =>
        (EducationModel)ModelFile.Load(Example, [$"parameter_set={set}", .. overrides]).Model;

    public static Society SocietyOf(this EducationModel model, string group = White) =>
        model.SocietyOf(new(model.Parameters, group));

    public static MomentSet MomentsOf(this EducationModel model, string group = White, int threads = 2) =>
        model.Solve(new(model.Parameters, group), new() { Threads = threads }).Moments;
}
