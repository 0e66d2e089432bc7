namespace Emax.Models.JobSearch;

/// <summary>The names of the moments' variables, which the model and the data must share.</summary>
internal static class MomentNames
{
    public const string Status = "status";
    public const string FromUnemployment = "from_unemployment";
    public const string FromEmployment = "from_employment";

    /// <summary>Stands in for <see cref="FromEmployment"/> where a new job cannot be told from the old one.</summary>
    public const string FromWork = "from_work";

    public const string SeparationReason = "separation_reason";
    public const string JobChangeReason = "job_change_reason";
    public const string Wealth = "wealth";
    public const string Wage = "wage";

    /// <summary>The name of a move over some quarters: <c>from_work_4q</c>.</summary>
    public static string AtGap(string variable, int gap) => $"{variable}_{gap}q";

    /// <summary>The gap in such a name, if it has one.</summary>
    public static int? GapOf(string variable)
    {
        if (!IsMove(variable) || !variable.EndsWith('q'))
            return null;
        string digits = variable[(variable.LastIndexOf('_') + 1)..^1];
        return int.TryParse(digits, out int gap) ? gap : null;
    }

    /// <summary>The quarters that a move spans: one, unless its name says otherwise.</summary>
    public static int QuartersOf(string move) => GapOf(move) ?? 1;

    public static bool IsMove(string variable) => variable.StartsWith("from_", StringComparison.Ordinal);

    public static bool IsFromUnemployment(string variable) =>
        variable.StartsWith(FromUnemployment, StringComparison.Ordinal);

    public static bool IsFromWork(string variable) => variable.StartsWith(FromWork, StringComparison.Ordinal);
}
