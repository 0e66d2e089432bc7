namespace Emax.Models.Education;

/// <summary>Reads a panel's current row as a person-year, and counts what it drops or changes.</summary>
internal sealed class LifeRowReader(TableReader table, PanelMapping mapping, LifeCoding coding, DropLog drops)
{
    // Larger numbers are taken for codes that the user forgot to list as missing.
    private const int OldestAge = 150;
    private const int LargestFamily = 50;

    private readonly CodeColumn sexes = new(table, mapping.Column(table, "sex"), coding.Sexes, mapping.Missing);
    private readonly CodeColumn levels = new(table, mapping.Find(table, "education"), coding.Levels, mapping.Missing);
    private readonly CodeColumn maritals = new(table, mapping.Find(table, "marital"), coding.Marital, mapping.Missing);
    private readonly CodeColumn hoursWorked = new(table, mapping.Find(table, "hours"), coding.Hours, mapping.Missing);
    private readonly CodeColumn spouseLevels = new(
        table,
        mapping.Find(table, "spouse_education"),
        coding.Levels,
        mapping.Missing
    );
    private readonly int ageColumn = mapping.Column(table, "age");
    private readonly int childrenColumn = mapping.Find(table, "children");
    private readonly int healthColumn = mapping.Find(table, "poor_health");
    private readonly int welfareColumn = mapping.Find(table, "welfare");
    private readonly int wageColumn = mapping.Find(table, "wage");
    private readonly Func<double> readPrices = mapping.Prices(table);
    private readonly Func<double?> readWeight = mapping.Weights(table, drops);

    private readonly long[] unusableRows = drops.Counter("rows", "age or sex is missing");
    private readonly long[] oddWages = drops.Counter("values", "wage is not positive, or is outside its min and max");
    private readonly long[] largeFamilies = drops.Counter(
        "values",
        $"children counted as {LifeCourse.MostChildren}, the model's most"
    );

    /// <summary>Null drops the row.</summary>
    public LifeYear? Read()
    {
        int? age = ReadCount(ageColumn, OldestAge);
        var sex = (Sex)sexes.ReadListed("data.sex");
        var hours = (Activity)hoursWorked.ReadListed("data.hours");
        double writtenWage = mapping.Missing.Number(table, wageColumn);
        var marital = (Marital)maritals.ReadListed("data.marital");
        if (age is null || sex == Sex.Unknown)
        {
            unusableRows[0]++;
            return null;
        }
        if (readWeight() is not { } weight)
            return null;

        return new LifeYear
        {
            Age = age.Value,
            Sex = sex,
            Marital = marital,
            Hours = hours,
            Wage = RealWage(writtenWage, hours),
            Children = ReadChildren(),
            Level = (Level)levels.ReadListed("data.education"),
            Health = (Health?)ReadCount(healthColumn, most: 1) ?? Health.Unknown,
            OnWelfare = ReadYesOrNo(welfareColumn),
            SpouseLevel = marital == Marital.Married ? (Level)spouseLevels.ReadListed("data.education") : Level.Unknown,
            Weight = weight,
        };
    }

    /// <summary>NaN for someone out of work, and for a wage that is missing or out of bounds.</summary>
    private double RealWage(double written, Activity hours)
    {
        if (hours == Activity.Home || double.IsNaN(written))
            return double.NaN;
        double wage = coding.Wage.Convert(written, readPrices());
        if (wage <= 0 || coding.Wage.Trims(wage))
        {
            oddWages[0]++;
            return double.NaN;
        }
        return wage;
    }

    private int ReadChildren()
    {
        int children = ReadCount(childrenColumn, LargestFamily) ?? LifeYear.UnknownChildren;
        if (children > LifeCourse.MostChildren)
            largeFamilies[0]++;
        return Math.Min(children, LifeCourse.MostChildren);
    }

    private bool? ReadYesOrNo(int column)
    {
        int? answer = ReadCount(column, most: 1);
        return answer is null ? null : answer == 1;
    }

    /// <summary>Null if it is missing.</summary>
    private int? ReadCount(int column, int most)
    {
        double value = mapping.Missing.Number(table, column);
        if (double.IsNaN(value))
            return null;
        if (double.IsInteger(value) && value >= 0 && value <= most)
            return (int)value;
        throw table.Error(
            column,
            $"is {table.Words(column)}, but must be a whole number from 0 to {most}. "
                + "If that is a code, list it in data.missing."
        );
    }
}
