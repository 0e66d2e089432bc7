namespace Emax.Models.Education;

/// <summary>
/// Moments that share a scale, the miss that counts as one where the data has no errors, and a way to be shown.
/// </summary>
/// <param name="Name">Its key in <c>settings.scales</c>.</param>
/// <param name="UsualScale">The scale unless the model file gives another.</param>
/// <param name="MeasureNamed">Its unit and format, given a label.</param>
internal sealed record MomentKind(string Name, double UsualScale, Func<string, Measure> MeasureNamed)
{
    public static readonly MomentKind Wage = new("wage", 0.15, label => Measure.Money(label))
    {
        ScaleIsRelative = true,
    };
    public static readonly MomentKind Employment = Share("employment", 0.06);
    public static readonly MomentKind Childless = Share("childless", 0.06);
    public static readonly MomentKind Marital = Share("marital", 0.04);
    public static readonly MomentKind Schooling = Share("schooling", 0.04);
    public static readonly MomentKind Welfare = Share("welfare", 0.12);
    public static readonly MomentKind Children = new("children", 0.15, label => new(label, "", "F2"));
    public static readonly MomentKind Mating = Share("mating", 0.15);
    public static readonly MomentKind Health = Share("health", 0.04);

    public static IReadOnlyList<MomentKind> All { get; } =
    [Wage, Employment, Childless, Marital, Schooling, Welfare, Children, Mating, Health];

    /// <summary>Whether the scale is a share of the data's value.</summary>
    private bool ScaleIsRelative { get; init; }

    public double ScaleOf(Moment moment, EducationSettings settings)
    {
        double scale = settings.Scales[Name];
        return ScaleIsRelative ? scale * Math.Max(1, moment.Value ?? 0) : scale;
    }

    private static MomentKind Share(string name, double scale) => new(name, scale, label => Measure.Share(label));
}
