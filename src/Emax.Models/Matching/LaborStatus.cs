namespace Emax.Models.Matching;

/// <summary>The three states, E, U and N. Arrays by state are in this order.</summary>
internal enum LaborStatus
{
    Employed,
    Unemployed,
    Nonparticipant,
}

/// <summary>What files call the states.</summary>
internal static class LaborStatuses
{
    public const int Count = 3;

    /// <summary>In a panel's status column.</summary>
    public static readonly string[] Names = ["employed", "unemployed", "nonparticipant"];

    /// <summary>In the names of shares.</summary>
    public static readonly string[] Letters = ["e", "u", "n"];
}
