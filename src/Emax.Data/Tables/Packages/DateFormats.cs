using System.Text.RegularExpressions;
using Emax.Native;

namespace Emax.Data;

/// <summary>What the display format of a variable says about the dates that it holds.</summary>
internal static partial class DateFormats
{
    /// <summary>Where Stata and SAS start counting.</summary>
    private static readonly DateOnly Year1960 = new(1960, 1, 1);

    /// <summary>Where SPSS does: the eve of the Gregorian calendar.</summary>
    private static readonly DateOnly GregorianEve = new(1582, 10, 14);

    /// <summary>Null if the format is not that of a date. Times of day and durations are not.</summary>
    public static DateCount? CountOf(string format, DataSetFormat package) =>
        package switch
        {
            DataSetFormat.Stata => OfStata(format),
            DataSetFormat.Spss or DataSetFormat.SpssPortable => OfSpss(NameOf(format)),
            _ => OfSas(NameOf(format)),
        };

    /// <summary>A format of SAS or SPSS without its width and decimals: DATE for DATE9.</summary>
    public static string NameOf(string format) => Width().Replace(format, "").ToUpperInvariant();

    /// <summary>%tC also counts leap seconds, which make a date late by under a minute.</summary>
    private static DateCount? OfStata(string format) =>
        StataKind().Match(format).Groups["kind"].Value switch
        {
            "tc" or "tC" => new(DateStep.Millisecond, Year1960),
            "td" or "d" => new(DateStep.Day, Year1960),
            "tw" => new(DateStep.WeekOfYear, Year1960),
            "tm" => new(DateStep.Month, Year1960),
            "tq" => new(DateStep.Quarter, Year1960),
            "th" => new(DateStep.HalfYear, Year1960),
            "ty" => DateCount.CalendarYears,
            _ => null,
        };

    /// <summary>Even those that show a month or a quarter count seconds.</summary>
    private static DateCount? OfSpss(string name) =>
        SpssDate().IsMatch(name) ? new(DateStep.Second, GregorianEve) : null;

    /// <summary>Even those that show a month or a quarter count days.</summary>
    private static DateCount? OfSas(string name)
    {
        if (SasDateTime().IsMatch(name))
            return new(DateStep.Second, Year1960);
        return SasDate().IsMatch(name) ? new(DateStep.Day, Year1960) : null;
    }

    [GeneratedRegex(@"[0-9]*(\.[0-9]*)?$")]
    private static partial Regex Width();

    [GeneratedRegex("^%-?(?<kind>t[cCdwmqhy]|d)")]
    private static partial Regex StataKind();

    [GeneratedRegex("^([AEJS]?DATE|DATETIME|YMDHMS|MOYR|QYR|WKYR)$")]
    private static partial Regex SpssDate();

    [GeneratedRegex(
        "^(DATETIME|DATEAMPM|MDYAMPM|DT(DATE|MONYY|WKDATX|YEAR|YYQC)|(B|E|IS)8601(DT|DN|DX|DZ|LX)"
            + "|NLDATM[A-Z]*|EURDFDT)$"
    )]
    private static partial Regex SasDateTime();

    [GeneratedRegex(
        "^(DATE|DAY|DOWNAME|JULDAY|JULIAN|MONNAME|MONTH|MONYY|QTRR?|YEAR|YYMON|MINGUO|NENGO|WEEKDAY|WEEK[UVW]"
            + "|(WEEK|WORD)DAT[EX]|(DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPS]?|YYWEEK[UVW]"
            + "|(B|E|IS)8601DA|NLDATE[A-Z]*|EURDF(DD|DE|DN|DWN|MN|MY|WDX|WKX))$"
    )]
    private static partial Regex SasDate();
}
