namespace Emax.Models.Education;

/// <summary>Simulated lives as the columns of a panel, which <see cref="LifeReader"/> can read back.</summary>
internal static class LifeColumns
{
    public static Frame Of(IEnumerable<LifeYear[]> lives, long firstId, string group, double cohort)
    {
        var rows = lives
            .SelectMany((life, person) => life.Select(year => (Id: firstId + person, Year: year)))
            .ToArray();
        Column Column(string name, Func<LifeYear, double> value, string[]? labels = null) =>
            new(name, Array.ConvertAll(rows, row => value(row.Year)), labels);

        Column[] columns =
        [
            new("person", Array.ConvertAll(rows, row => (double)row.Id)),
            Column("group", _ => 0, [group]),
            Column("year", year => cohort + year.Age),
            Column("age", year => year.Age),
            Column("sex", year => (int)year.Sex, States.SexNames),
            Column("education", year => (int)year.Level, States.LevelNames),
            Column("in_school", year => year.InSchool ? 1 : 0),
            Column("marital", year => (int)year.Marital, States.MaritalNames),
            Column("hours", year => (int)year.Hours, States.HoursNames),
            Column("wage", year => year.Wage),
            Column("children", year => year.Children),
            Column("pregnant", year => year.Pregnant ? 1 : 0),
            Column("poor_health", year => year.Health == Health.Poor ? 1 : 0),
            Column("welfare", year => year.OnWelfare == true ? 1 : 0),
            Column("spouse_education", year => year.IsMarried ? (int)year.SpouseLevel : double.NaN, States.LevelNames),
        ];
        return new(rows.Length, columns);
    }
}
