using System.Text.RegularExpressions;
using Emax.Data;

namespace Emax.Workflow;

/// <summary>A column that may be the one for a role.</summary>
internal sealed record ColumnGuess(ColumnTally Column, bool IsSure)
{
    public string Quoted => TomlWriter.Quoted(Column.Name);
}

/// <summary>
/// A part that a column can play in a panel, and the names under which surveys and researchers keep it. Names are
/// compared in lower case and without separators, so <c>person_id</c> is <c>personid</c>.
/// </summary>
/// <param name="key">Its key in <c>data.columns</c>.</param>
/// <param name="usualNames">Those that leave little doubt, likeliest first, with spaces between.</param>
/// <param name="possibleName">A pattern for those that might do.</param>
/// <param name="description">A pattern for the descriptions that might do.</param>
internal sealed class Role(string key, string usualNames, string possibleName, string description = Role.Nothing)
{
    private const string Nothing = "(?!)";

    private readonly string[] usual = usualNames.Split(' ');
    private readonly Regex possible = new($"^({possibleName})$");
    private readonly Regex described = new(description, RegexOptions.IgnoreCase);

    /// <summary>By these a header is told from a title above it.</summary>
    public static IReadOnlyList<string> CommonestNames { get; } = ["id", "person", "year", "status", "wage"];

    public static Role Person { get; } =
        new(
            "person",
            "person personid pid pidp cpsidp id idcode caseid pubid r0000100 nr individual indid workerid worker "
                + "idpers mergeid hhidpn",
            "(?!firm|emp|job|estab|hh|house|fam|p?aid).*id"
        );

    public static Role Member { get; } = new("person", "pnum epppnum pernum pn lineno member", Nothing);

    /// <summary>It names a person only with the person's number within it.</summary>
    public static Role Household { get; } =
        new("person", "ssuid hhid hid household householdid hh famid familyid serial", Nothing);

    public static Role Year { get; } =
        new("time", "year yr syear surveyyear svyyear intyear interviewyear refyear calyear rhcalyr", Nothing);

    public static Role Month { get; } = new("time", "month mon mo monthcode refmonth rhcalmn", Nothing);

    public static Role Quarter { get; } = new("time", "quarter qtr", Nothing);

    public static Role Time { get; } =
        new("time", "time date period t ym yq yyyymm yyyyq mdate qdate week wave round", Nothing);

    public static Role Group { get; } = new("group", "group", "race.*|ethnic.*|black|sex|gender|female|male");

    public static Role Status { get; } =
        new(
            "status",
            "status empstat employmentstatus employed emp working lfstat lfstatus lfs esr rmesr jbstat",
            "(emp|employment|work|job|lf|labou?r|labou?rforce)(stat|status|state)?|inlf|activity",
            "(employment|labou?r force) status"
        );

    public static Role Wage { get; } =
        new(
            "wage",
            "wage wages hourlywage hrwage hourwage realwage rwage lwage lnwage logwage earnings earn pay salary",
            ".*(wage|earn|salary).*|(l|ln|log)?inc(ome)?",
            @"\b(wages?|earnings|salary)\b"
        );

    public static Role Hours { get; } = new("hours", "", "(usual|weekly|u)?(hours|hrs|hrswork).*");

    public static Role Wealth { get; } =
        new(
            "wealth",
            "wealth networth netwealth assets netassets",
            ".*(wealth|worth|asset).*|tw|nw",
            "wealth|net worth"
        );

    public static Role Weight { get; } =
        new(
            "weight",
            "weight wgt perwt wtfinl wpfinwgt sampwt sampweight sampleweight pweight wt",
            "(?!birth|body).*(weight|wgt)",
            "(sampl|survey|person).* weight"
        );

    public static Role Employer { get; } =
        new("employer", "employer employerid firm firmid estabid", "empid|jobid|establishment|plant(id)?");

    public static Role Reason { get; } =
        new("reason", "reason", "whyleft|reason(left|forleaving)|(sep|leave|end)reason");

    public string Key => key;

    /// <summary>Whether a column of this name may say whose a row is, or of when.</summary>
    public static bool MayIndexRows(string name) =>
        new[] { Person, Member, Household, Year, Month, Quarter, Time }.Any(role => role.MayBeNamed(name));

    /// <summary>Whether a column of this name may say something that a model reads.</summary>
    public static bool MayBeObserved(string name) =>
        new[] { Group, Status, Wage, Hours, Wealth, Weight, Employer, Reason }.Any(role => role.MayBeNamed(name));

    public static string Plain(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>The likeliest of some columns, or null.</summary>
    public ColumnGuess? Among(IEnumerable<ColumnTally> columns)
    {
        var filled = columns.Where(column => column.Distinct > 0).ToList();
        var usuallyNamed = filled.Where(column => RankOf(column.Name) >= 0);
        if (usuallyNamed.MinBy(column => RankOf(column.Name)) is { } best)
            return new(best, IsSure: true);
        var other = filled.Find(column => MayBeNamed(column.Name))
            ?? filled.Find(column => described.IsMatch(column.Description));
        return other is null ? null : new(other, IsSure: false);
    }

    private int RankOf(string name) => Plain(name) is { Length: > 0 } plain ? Array.IndexOf(usual, plain) : -1;

    private bool MayBeNamed(string name) => RankOf(name) >= 0 || possible.IsMatch(Plain(name));
}
