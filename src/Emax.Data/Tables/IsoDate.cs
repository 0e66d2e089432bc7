using System.Globalization;

namespace Emax.Data;

/// <summary>The text of a date that its file does not store as a count.</summary>
internal static class IsoDate
{
    /// <summary>2010-01-15, or 2010-01-15T09:30:00 if it has a time of day.</summary>
    public static string Of(DateTime time)
    {
        bool isMidnight = time.TimeOfDay < TimeSpan.FromSeconds(1);
        return time.ToString(isMidnight ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture);
    }
}
