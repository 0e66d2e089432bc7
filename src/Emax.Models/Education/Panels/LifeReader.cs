namespace Emax.Models.Education;

/// <summary>
/// From a yearly panel, or repeated cross-sections, to the moments of the education-and-marriage model.
/// </summary>
internal sealed class LifeReader(TomlNode data, EducationModel model, Func<TomlNode, Source> open)
{
    private const string UnitOfPayNote =
        "Wages are taken to be the pay for a full-time year. data.wage.multiply converts any other.";

    public static readonly string[] Keys = [.. PanelMapping.Keys, "wage", "sex", "education", "marital", "hours"];

    private static readonly string[] Roles =
    [
        "age",
        "sex",
        "education",
        "marital",
        "hours",
        "wage",
        "children",
        "poor_health",
        "welfare",
        "spouse_education",
    ];

    private readonly LifeCoding coding = new(data);

    public PanelMapping Mapping { get; } = new(data, model.Groups, open, "year", Roles) { Ungrouped = model.Selected };

    public Targets Read(TableReader table, RunOptions run)
    {
        var source = new PanelSource(table, Mapping);
        var panel = new Panel<LifeYear>(source, new LifeRowReader(source, coding).Read);

        var groups = new List<GroupLives>();
        foreach (var people in panel.People.GroupBy(person => person.Group).OrderBy(people => people.Key))
        {
            string group = Mapping.Groups[people.Key];
            int lastAge = model.Settings.LastAgeOf(model.Parameters[$"{group}.other.cohort"]);
            groups.Add(new(group, lastAge, [.. people.Select(person => KeptYears(panel, person.Person))]));
        }

        var kept = groups.Select(group =>
            new Cell[] { $"kept: {group.Group}", "people", new(group.Lives.Count, "N0") }
        );
        bool assumesUnitOfPay = Mapping.Maps("wage") && !coding.Wage.HasFactor;
        string[] notes = assumesUnitOfPay ? [UnitOfPayNote] : [];
        return source.Account(EducationMoments.ToTargets(groups, run) with { Notes = notes }, kept);
    }

    private static LifeYear[] KeptYears(Panel<LifeYear> panel, int person)
    {
        int[] rows = panel.RowsOf(person).ToArray();
        return [.. rows.Where(row => panel[row].Kept).Select(row => panel[row].Payload)];
    }
}
