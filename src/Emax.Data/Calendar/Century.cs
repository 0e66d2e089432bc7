namespace Emax.Data;

/// <summary>The hundred years in which two-digit years are placed.</summary>
internal readonly record struct Century(int FirstYear)
{
    public const int Years = 100;

    /// <summary>From 1940, before any labor survey that follows people, to 2039.</summary>
    public static Century Usual { get; } = new(1940);

    /// <summary>A year of more than two digits stays as it is.</summary>
    public double Expand(double year)
    {
        if (year is < 0 or >= Years)
            return year;
        double inFirstHundred = FirstYear / Years * Years + year;
        return inFirstHundred >= FirstYear ? inFirstHundred : inFirstHundred + Years;
    }
}
