namespace Emax;

/// <summary>A model's words for its results, and its choice of those that come first.</summary>
internal sealed record Vocabulary
{
    public string MomentPeriod { get; init; } = "period";

    public string OutcomePeriod { get; init; } = "period";

    /// <summary>The outcomes shown in summaries; all of them if empty.</summary>
    public IReadOnlyList<OutcomeKey> Headlines { get; init; } = [];

    /// <summary>The outcomes by which experiments are summed up; the first few if empty.</summary>
    public IReadOnlyList<OutcomeKey> PolicyHeadlines { get; init; } = [];

    /// <summary>By outcome name, or by <c>VARIABLE.CELL</c> of a moment.</summary>
    public IReadOnlyDictionary<string, Measure> Measures { get; init; } = new Dictionary<string, Measure>();

    /// <summary>The moments, as <c>VARIABLE.CELL</c>, whose paths are drawn; the first few if empty.</summary>
    public IReadOnlyList<string> DrawnMoments { get; init; } = [];

    /// <summary>
    /// By variable whose cells are numbers, what those numbers are. Such moments are drawn along them.
    /// </summary>
    public IReadOnlyDictionary<string, string> CellAxes { get; init; } = new Dictionary<string, string>();

    /// <summary>By outcome name, the moment that shows it in data, as <c>VARIABLE.CELL</c>.</summary>
    public IReadOnlyDictionary<string, string> Counterparts { get; init; } = new Dictionary<string, string>();

    /// <summary>How many of the outcomes' periods make one of the moments'.</summary>
    public int OutcomePeriodsPerMoment { get; init; } = 1;

    /// <summary>By the last part of its path, what a parameter is called in a table.</summary>
    public IReadOnlyDictionary<string, string> ParameterNames { get; init; } = new Dictionary<string, string>();

    /// <summary>By block, what it stands for in a sentence.</summary>
    public IReadOnlyDictionary<string, string> BlockNames { get; init; } = new Dictionary<string, string>();

    /// <summary>What the members of a group are; null if the groups' names may be any kind of word.</summary>
    public string? Members { get; init; } = "people";

    /// <summary>
    /// How grave a warning is, if it is of a kind that many solutions raise and a report gives only once; else null.
    /// </summary>
    public Func<string, double?> GravityOfRecurring { get; init; } = _ => null;

    /// <summary>What every output must say, such as the solver's mode.</summary>
    public string? Label { get; init; }

    /// <summary>
    /// A choice on which results depend so much that every result file has a column for it, and every table and figure
    /// a note.
    /// </summary>
    public (string Column, string Value)? Tag { get; init; }

    public Measure this[string name] => Measures.GetValueOrDefault(name) ?? Measure.FromName(name);

    /// <summary>"black workers"</summary>
    public string Whom(string group) => Members is null ? $"the group {group}" : $"{group.Replace('_', ' ')} {Members}";

    public string BlockName(string block) =>
        BlockNames.GetValueOrDefault(block) ?? $"the {block.Replace('_', ' ')} block";

    /// <summary>The moment that shows an outcome in data. One that is named as a moment is its own.</summary>
    public (string Variable, string Cell)? CounterpartOf(string outcome) =>
        Counterparts.GetValueOrDefault(outcome, outcome).Split('.', 2) is [var variable, var cell]
            ? (variable, cell)
            : null;

    /// <summary>"Mean wealth, year 3"</summary>
    public string LabelOf(MomentKey key) =>
        this[$"{key.Variable}.{key.Cell}"].Label + (key.Period == 0 ? "" : $", {MomentPeriod} {key.Period}");

    public string When(int period) => period == 0 ? "" : $"{OutcomePeriod} {period}";

    /// <summary>" in quarter 4" or " at age 30", to go in a sentence.</summary>
    public string During(int period) => period == 0 ? "" : $" {(OutcomePeriod == "age" ? "at" : "in")} {When(period)}";

    /// <summary>
    /// "Mean wealth, quarter 40 ($)". A name with a dot is a moment's, and counts time as moments do.
    /// </summary>
    public string Heading(OutcomeKey key, bool difference = false)
    {
        var measure = this[key.Name];
        bool isMoment = key.Name.Contains('.', StringComparison.Ordinal);
        string when = key.Period == 0 ? "" : $", {(isMoment ? MomentPeriod : OutcomePeriod)} {key.Period}";
        string unit = difference ? measure.DifferenceUnit : measure.Unit;
        return (measure with { Label = measure.Label + when, Unit = unit }).Heading;
    }
}

/// <summary>A quantity's name, unit and number format. A unit of "%" shows a share as a percentage.</summary>
internal sealed record Measure(string Label, string Unit, string Format)
{
    public double Factor => Unit == "%" ? 100 : 1;

    public string Heading => Unit.Length == 0 ? Label : $"{Label} ({Unit})";

    /// <summary>Whether it is itself a proportional change, and so is not counted in points.</summary>
    public bool IsChange { get; init; }

    public string DifferenceUnit => Unit == "%" && !IsChange ? "points" : Unit;

    /// <summary>For a quantity that a model gives no words for.</summary>
    public static Measure FromName(string name) =>
        name.Split('.') is ["chi_square", var variable]
            ? new($"Chi-square of {variable.Replace('_', ' ')}", "", "F1")
            : new(name.Replace('_', ' '), "", "G4");

    public static Measure Share(string label) => new(label, "%", "F1");

    public static Measure Money(string label, string unit = "$") => new(label, unit, "N0");

    public Cell Cell(double? value) => new(value * Factor, Format);

    /// <summary>The label as it stands within a sentence.</summary>
    public string InSentence => Label.Length == 0 ? "" : char.ToLowerInvariant(Label[0]) + Label[1..];

    /// <summary>A difference with its sign: "+$1,200 a quarter", "-3.5 points".</summary>
    public string SignedDifference(double size) => (size < 0 ? "-" : "+") + Difference(Math.Abs(size));

    /// <summary>A difference in a sentence: "$1,200 a quarter", "3.5 points".</summary>
    public string Difference(double size)
    {
        if (Unit.StartsWith('$'))
            return $"${Cell(size)}{Unit[1..]}";
        return DifferenceUnit is "%" or "" ? $"{Cell(size)}{DifferenceUnit}" : $"{Cell(size)} {DifferenceUnit}";
    }
}
