namespace Emax.Models.Education;

/// <summary>How a panel writes wages, and its codes for each category in the order of the model's enums.</summary>
internal sealed class LifeCoding(TomlNode data)
{
    public Amount Wage { get; } = Amount.From(data.Section("wage", Amount.Keys));

    public Code[][] Sexes { get; } = CodeColumn.Categories(data["sex"], States.SexNames);

    public Code[][] Levels { get; } = CodeColumn.Categories(data["education"], States.LevelNames);

    public Code[][] Marital { get; } = CodeColumn.Categories(data["marital"], States.MaritalNames);

    public Code[][] Hours { get; } = CodeColumn.Categories(data["hours"], States.HoursNames);
}
