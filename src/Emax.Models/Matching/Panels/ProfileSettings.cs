namespace Emax.Models.Matching;

/// <summary>The matching model's own keys in <c>[data]</c>, checked.</summary>
internal sealed class ProfileSettings
{
    private const int UsualFirstAge = 25;
    private const int UsualLastAge = 64;

    private static readonly Domain Bandwidths = new(0, 50);

    public ProfileSettings(TomlNode data, PanelMapping mapping)
    {
        StatusCodes = CodeColumn.Categories(data["status"], [.. LaborStatuses.Names, "drop"]);
        Wage = Amount.From(data.Section("wage", Amount.Keys));
        Groups = GroupConditions.In(data);
        IsMonthly = ReadIsMonthly(data, mapping);
        (FirstAge, Ages) = ReadAges(data["ages"]);
        Bandwidth = InputException.At(data.Place, () =>
            Bandwidths.Require("data.smoothing", data["smoothing"]?.Number ?? 0)
        );
    }

    /// <summary>The codes of each <see cref="LaborStatus"/>, and then those of the rows to drop.</summary>
    public Code[][] StatusCodes { get; }

    public Amount Wage { get; }

    /// <summary>Null if the groups are those of a column.</summary>
    public GroupConditions? Groups { get; }

    public bool IsMonthly { get; }

    public int FirstAge { get; }

    /// <summary>The number of ages.</summary>
    public int Ages { get; }

    /// <summary>Of the Gaussian kernel that smooths over age, in years. Zero leaves each age to itself.</summary>
    public double Bandwidth { get; }

    private static bool ReadIsMonthly(TomlNode data, PanelMapping mapping)
    {
        var period = data["period"];
        if (period is null && mapping.Maps("time"))
            throw data.Error("With data.columns.time, say what it counts: data.period is month or year.");
        return period?.Choice<TimeUnit>() switch
        {
            null or TimeUnit.Year => false,
            TimeUnit.Month => true,
            _ => throw period.Error("data.period must be month or year."),
        };
    }

    private static (int First, int Count) ReadAges(TomlNode? ages)
    {
        if (ages is null)
            return (UsualFirstAge, UsualLastAge - UsualFirstAge + 1);
        if (ages.Wholes is [int first, int last] && IsWorkingLife(first, last))
            return (first, last - first + 1);
        throw ages.Error("data.ages must be the first and the last age, such as [25, 64].");
    }

    private static bool IsWorkingLife(int first, int last) =>
        first >= 0 && last > first && last - first < Profile.MostAges;
}
