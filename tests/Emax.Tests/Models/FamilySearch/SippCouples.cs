using Emax.Models.FamilySearch;

namespace Emax.Tests.FamilySearch;

/// <summary>Starting couples drawn from a SIPP sample's joint wage segments and its wealth brackets.</summary>
internal sealed class SippCouples(string sample)
{
    /// <summary>A hundred for each couple of the default sample.</summary>
    private const int Count = 108_200;

    private const int Months = 32;
    private const double TopBracketFloor = 90_000;
    private const double TopBracketMeanExcess = 100_000;

    private readonly Random random = new(11);
    private readonly WageCell[] wageCells = Read(sample, "sipp-wage-cells.csv", WageCell.Parse);
    private readonly WealthBracket[] wealthBrackets = Read(sample, "sipp-wealth-brackets.csv", WealthBracket.Parse);

    public StartingCouple[] Draw() => [.. Enumerable.Range(0, Count).Select(_ => DrawCouple())];

    private static T[] Read<T>(string sample, string file, Func<string[], T> parse)
    {
        var rows = File.ReadLines(Needs.PublicData($"sipp-couples-moments/{file}")).Select(line => line.Split(','));
        return [.. rows.Where(row => row[0] == sample).Select(parse)];
    }

    private StartingCouple DrawCouple()
    {
        var cell = Pick(wageCells, cell => cell.Weight);
        double hisWage = DrawWage(cell.HisSegment);
        double herWage = DrawWage(cell.HerSegment);

        string status = JointStatuses.Of(hisWage > 0, herWage > 0).Name();
        var ofStatus = Array.FindAll(wealthBrackets, bracket => bracket.Status == status);
        double wealth = DrawWealth(Pick(ofStatus, bracket => bracket.Weight).Range);
        return new(wealth, hisWage, herWage, Months, Weight: 1);
    }

    private T Pick<T>(T[] rows, Func<T, double> weight) =>
        rows[new Lottery(rows.Select(weight)).Pick(random.NextDouble())];

    /// <summary>Wages thin out faster in the higher segments.</summary>
    private double DrawWage(string segment) =>
        segment switch
        {
            "nonemployed" => 0,
            "300-1000" => DrawWithin(segment, uniformPower: 1),
            "3500-10000" => DrawWithin(segment, uniformPower: -3),
            _ => DrawWithin(segment, uniformPower: -1),
        };

    /// <summary>Uniform within a bracket, the lowest from 0, and exponential in the top one.</summary>
    private double DrawWealth(string bracket)
    {
        if (bracket == "over_90000")
            return TopBracketFloor - TopBracketMeanExcess * Math.Log(1 - random.NextDouble());
        return DrawWithin(bracket.Replace("to_", "0-", StringComparison.Ordinal), uniformPower: 1);
    }

    /// <summary>An amount in a range such as <c>300-1000</c>, of which some power is uniform.</summary>
    private double DrawWithin(string range, double uniformPower)
    {
        string[] edges = range.Split('-');
        if (edges.Length != 2)
            throw new FormatException(range);
        double low = Math.Pow(Scratch.Number(edges[0]), uniformPower);
        double high = Math.Pow(Scratch.Number(edges[1]), uniformPower);
        return Math.Pow(double.Lerp(low, high, random.NextDouble()), 1 / uniformPower);
    }

    private sealed record WageCell(string HisSegment, string HerSegment, double Weight)
    {
        public static WageCell Parse(string[] row) => new(row[1], row[2], Scratch.Number(row[3]));
    }

    private sealed record WealthBracket(string Status, string Range, double Weight)
    {
        public static WealthBracket Parse(string[] row) => new(row[1], row[2], Scratch.Number(row[3]));
    }
}
