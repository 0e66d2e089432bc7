namespace Emax.Data;

/// <summary>A length of time.</summary>
internal enum TimeUnit
{
    Hour,
    Week,
    Month,
    Quarter,
    Year,
}
