namespace Emax.Models.Custom;

internal enum Statistic
{
    Mean,
    Sd,
    Quantile,

    /// <summary>The expected discounted sum over the whole life.</summary>
    Sum,
}

/// <summary>One of the <c>[moments]</c>.</summary>
/// <param name="Name">In lower case, as a moments file is read.</param>
/// <param name="Statistic">What is taken of the value.</param>
/// <param name="Value">What is measured.</param>
internal sealed record MomentDefinition(string Name, Statistic Statistic, ModelFormula Value)
{
    /// <summary>The cell of a moment that has no <see cref="By"/>.</summary>
    public const string Whole = "all";

    /// <summary>The share below a quantile.</summary>
    public double Share { get; init; }

    public ModelFormula? Among { get; init; }

    public ModelFormula? By { get; init; }

    /// <summary>The periods that make one of its own; null pools them all, as period 0.</summary>
    public int? Pool { get; init; }

    /// <summary>The cell of <see cref="By"/> in which each type's mean is set to a level, and that level.</summary>
    public (double Cell, double Level)? RelativeTo { get; init; }

    /// <summary>What a sum weighs the next period by, in place of the discount factor.</summary>
    public ModelFormula? Discount { get; init; }

    public bool IsSum => Statistic == Statistic.Sum;

    /// <summary>What its formulas depend on.</summary>
    public Inputs Inputs { get; init; }

    public IEnumerable<ModelFormula> Formulas => new[] { Value, Among, By }.OfType<ModelFormula>();

    public bool LooksBack => Inputs.HasFlag(Inputs.Before);

    /// <summary>Values that agree in ten digits are one cell, whatever sums they came from.</summary>
    public static string CellName(double value) => Text.Number(value + 0.0, "g10");

    /// <summary>The moment's period in which one of the model's falls.</summary>
    public int PeriodOf(int period) => Pool is { } pool ? (period - 1) / pool + 1 : 0;

    public MomentKey KeyOf(string group, int period, double cell) =>
        new(group, Name, PeriodOf(period), By is null ? Whole : CellName(cell));

    /// <summary>The place of one of the model's periods among those that are pooled with it, from 0.</summary>
    public int PlaceOf(int period) => Math.Max(0, Pool is { } pool ? (period - 1) % pool : period - 1);
}
