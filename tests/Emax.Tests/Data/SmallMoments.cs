namespace Emax.Tests;

/// <summary>A small moments file, and what it must read as however it is saved.</summary>
internal static class SmallMoments
{
    public const string Csv =
        "group,variable,period,cell,value,n\n"
        + "müller,status,3,unemployed,0.342,1622\n"
        + "müller,wealth,3,mean,-1393.5,71\n"
        + "müller,wealth,6,1,,\n";

    public static readonly Moment[] Expected =
    [
        new(new("müller", "status", 3, "unemployed"), 0.342) { N = 1622 },
        new(new("müller", "wealth", 3, "mean"), -1393.5) { N = 71 },
        new(new("müller", "wealth", 6, "1"), null),
    ];
}
