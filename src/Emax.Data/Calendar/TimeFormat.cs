namespace Emax.Data;

/// <summary>
/// How times are written where the text alone does not show it. These are the choices of a model file.
/// </summary>
internal enum TimeFormat
{
    /// <summary>Successive whole numbers, with no calendar.</summary>
    Count,

    /// <summary>Dates that explain themselves, such as 2010q1, or that a file marks as dates.</summary>
    Date,
    Yyyy,
    Yy,
    Yyyyq,
    Yyyymm,
    Yyyyww,
    Yyyymmdd,
    Yyq,
    Yymm,

    /// <summary>2010.25 is the second quarter, as in R.</summary>
    DecimalYear,

    /// <summary>2010.2 is the second quarter, and 2010.02 the second month.</summary>
    YearDotPeriod,

    /// <summary>Weeks, months or quarters since 1960, from 0.</summary>
    Stata,

    /// <summary>Days since 1960, from 0.</summary>
    StataDays,

    /// <summary>Excel's number for a day.</summary>
    Excel,

    /// <summary>15/2/2010.</summary>
    Dmy,

    /// <summary>2/15/2010.</summary>
    Mdy,

    /// <summary>10-02-15.</summary>
    Ymd,
}
