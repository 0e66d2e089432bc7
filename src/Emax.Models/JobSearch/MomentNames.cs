using System.Globalization;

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
    public const string LogWage = "log_wage";

    // The cells that are not shares, besides quantiles.
    public const string Mean = "mean";
    public const string Variance = "variance";
    public const string Autocovariance = "autocovariance";

    /// <summary>The variable of log wages a lag apart: <c>log_wage</c>, or <c>log_wage_4q</c>.</summary>
    public static string AtLag(int lag) => lag == 0 ? LogWage : AtGap(LogWage, lag);

    public static string CellAtLag(int lag) => lag == 0 ? Variance : Autocovariance;

    /// <summary>The lag in such a name, if it is one.</summary>
    public static int? LagOf(string variable)
    {
        if (!variable.StartsWith(LogWage, StringComparison.Ordinal))
            return null;
        return variable == LogWage ? 0 : QuartersAtEnd(variable);
    }

    /// <summary>The cell of a quantile: <c>p50</c>.</summary>
    public static string QuantileCell(double share) => $"p{Math.Round(100 * share):0}";

    /// <summary>The share in such a cell, if it is one.</summary>
    public static double? QuantileOf(string cell) =>
        cell.StartsWith('p')
        && int.TryParse(cell.AsSpan(1), NumberStyles.None, null, out int percent)
        && percent is > 0 and < 100
            ? percent / 100.0
            : null;

    /// <summary>The outcome that is a quantile of true amounts: <c>wealth_p50</c>.</summary>
    public static string QuantileOutcome(string variable, double share) => $"{variable}_{QuantileCell(share)}";

    public static bool IsShareCell(string cell) =>
        cell is not (Mean or Variance or Autocovariance) && QuantileOf(cell) is null;

    /// <summary>The name of a move over some quarters: <c>from_work_4q</c>.</summary>
    public static string AtGap(string variable, int gap) => $"{variable}_{gap}q";

    /// <summary>The gap in such a name, if it has one.</summary>
    public static int? GapOf(string variable) => IsMove(variable) ? QuartersAtEnd(variable) : null;

    /// <summary>The quarters that a move spans: one, unless its name says otherwise.</summary>
    public static int QuartersOf(string move) => GapOf(move) ?? 1;

    public static bool IsMove(string variable) => variable.StartsWith("from_", StringComparison.Ordinal);

    public static bool IsFromUnemployment(string variable) =>
        variable.StartsWith(FromUnemployment, StringComparison.Ordinal);

    public static bool IsFromWork(string variable) => variable.StartsWith(FromWork, StringComparison.Ordinal);

    /// <summary>Whether people must be followed from one quarter to a later one for it.</summary>
    public static bool NeedsCohort(string variable) => GapOf(variable) is not null || LagOf(variable) > 0;

    private static int? QuartersAtEnd(string variable)
    {
        if (!variable.EndsWith('q'))
            return null;
        string digits = variable[(variable.LastIndexOf('_') + 1)..^1];
        return int.TryParse(digits, out int quarters) ? quarters : null;
    }
}
