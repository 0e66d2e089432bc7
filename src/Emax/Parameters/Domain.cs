namespace Emax;

/// <summary>The finite values that a parameter may take. An open end is itself excluded.</summary>
public readonly record struct Domain(double Lower, double Upper, bool LowerOpen = false, bool UpperOpen = false)
{
    /// <summary>Any finite number.</summary>
    public static Domain Real => new(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>Above zero.</summary>
    public static Domain Positive => new(0, double.PositiveInfinity, LowerOpen: true);

    /// <summary>Zero or more.</summary>
    public static Domain NonNegative => new(0, double.PositiveInfinity);

    /// <summary>From 0 to 1, both included.</summary>
    public static Domain Probability => new(0, 1);

    /// <summary>Whether <paramref name="value"/> is allowed. NaN and the infinities never are.</summary>
    public bool Contains(double value)
    {
        bool isHighEnough = LowerOpen ? value > Lower : value >= Lower;
        bool isLowEnough = UpperOpen ? value < Upper : value <= Upper;
        return double.IsFinite(value) && isHighEnough && isLowEnough;
    }

    /// <summary>The domain in words, to follow "must be".</summary>
    public override string ToString()
    {
        string lower = $"{(LowerOpen ? "above" : "at least")} {Text.Number(Lower, "G10")}";
        string upper = $"{(UpperOpen ? "below" : "at most")} {Text.Number(Upper, "G10")}";
        return (double.IsFinite(Lower), double.IsFinite(Upper)) switch
        {
            (true, true) => $"{lower} and {upper}",
            (true, false) => lower,
            (false, true) => upper,
            _ => "a finite number",
        };
    }

    /// <summary>The values that both domains allow.</summary>
    internal Domain Within(Domain other)
    {
        var lower = other.Lower > Lower ? other : this;
        var upper = other.Upper < Upper ? other : this;
        return new(lower.Lower, upper.Upper, lower.LowerOpen, upper.UpperOpen);
    }

    internal double Require(string path, double value)
    {
        if (Contains(value))
            return value;
        bool looksLikePercentage = Lower == 0 && Upper == 1 && value > 1 && value <= 100;
        string hint = looksLikePercentage
            ? $" If {Text.Exact(value)}% is meant, write {Text.Number(value / 100, "G12")}."
            : "";
        string finite = double.IsFinite(value) || this == Real ? "" : "a finite number, ";
        throw new InputException($"{path} is {Text.Exact(value)}, but must be {finite}{this}.{hint}") { Path = path };
    }
}
