using static Emax.Models.ParameterSheet;

namespace Emax.Models.JobSearch;

/// <summary>Where one group's <see cref="ReportingErrors"/> stand in the parameter set. Each is optional.</summary>
internal sealed class SurveyBlock
{
    private const string Name = "survey";

    private readonly int? wageErrorSdAt;
    private readonly int? wageErrorShareAt;
    private readonly int? smallWealthAt;

    /// <summary>The block may be a table, or like the other blocks a list, but then of one variant.</summary>
    public SurveyBlock(string group, ParameterSheet sheet)
    {
        string path = $"{group}.{Name}";
        string[] parts = sheet.PartsAfter($"{path}.");
        Checks.That(!parts.Contains("2"), path, "has several variants, but a group reports in only one way.");
        string prefix = parts.Contains("1") ? $"{path}.1." : $"{path}.";
        wageErrorSdAt = sheet.TakeIfGiven(prefix, Required("wage_error_sd", new(0, 5), 0.25));
        wageErrorShareAt = sheet.TakeIfGiven(prefix, Required("wage_error_share", Domain.Probability, 0.5));
        smallWealthAt = sheet.TakeIfGiven(prefix, Required("small_wealth", new(0, 1e12), 1000));
    }

    public bool IsGiven => wageErrorSdAt is not null || smallWealthAt is not null;

    public static bool Holds(string path) => path.Split('.') is [_, Name, ..];

    public ReportingErrors Errors(ParameterSet parameters)
    {
        double? ValueAt(int? index) => index is { } at ? parameters.ValueAt(at) : null;
        return new(ValueAt(wageErrorSdAt) ?? 0, ValueAt(wageErrorShareAt) ?? 1, ValueAt(smallWealthAt) ?? 0);
    }
}
