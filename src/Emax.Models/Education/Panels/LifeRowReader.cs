namespace Emax.Models.Education;

/// <summary>Reads a panel's current row as a person-year, and counts what it drops or changes.</summary>
internal sealed class LifeRowReader(PanelSource source, LifeCoding coding)
{
    // Larger numbers are taken for codes that the user forgot to list as missing.
    private const int OldestAge = 150;
    private const int LargestFamily = 50;

    private readonly CodeColumn sexes = source.Codes("sex", coding.Sexes, required: true);
    private readonly CodeColumn levels = source.Codes("education", coding.Levels);
    private readonly CodeColumn maritals = source.Codes("marital", coding.Marital);
    private readonly CodeColumn hoursWorked = source.Codes("hours", coding.Hours);
    private readonly CodeColumn spouseLevels = source.Codes("spouse_education", coding.Levels);
    private readonly Cells ageColumn = source.Cells("age", required: true);
    private readonly Cells childrenColumn = source.Cells("children");
    private readonly Cells healthColumn = source.Cells("poor_health");
    private readonly Cells welfareColumn = source.Cells("welfare");
    private readonly MoneyCells wages = source.Money("wage", coding.Wage);
    private readonly Func<double> readPrices = source.Prices();
    private readonly Func<double?> readWeight = source.Weights();

    private readonly long[] unusableRows = source.Drops.Counter("rows", "age or sex is missing");
    private readonly long[] oddWages = source.Drops.Counter(
        "values",
        "wage is not positive, or is outside its min and max"
    );
    private readonly long[] largeFamilies = source.Drops.Counter(
        "values",
        $"children counted as {LifeCourse.MostChildren}, the model's most"
    );

    /// <summary>Null drops the row.</summary>
    public LifeYear? Read()
    {
        int? age = ReadCount(ageColumn, OldestAge);
        var sex = (Sex)sexes.ReadListed("data.sex");
        var hours = (Activity)hoursWorked.ReadListed("data.hours");
        double writtenWage = wages.Written();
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
        return wages.Keep(written, wage);
    }

    private int ReadChildren()
    {
        int children = ReadCount(childrenColumn, LargestFamily) ?? LifeYear.UnknownChildren;
        if (children > LifeCourse.MostChildren)
            largeFamilies[0]++;
        return Math.Min(children, LifeCourse.MostChildren);
    }

    private static bool? ReadYesOrNo(Cells column)
    {
        int? answer = ReadCount(column, most: 1);
        return answer is null ? null : answer == 1;
    }

    /// <summary>Null if it is missing.</summary>
    private static int? ReadCount(Cells column, int most)
    {
        double value = column.Number();
        if (double.IsNaN(value))
            return null;
        if (double.IsInteger(value) && value >= 0 && value <= most)
            return (int)value;
        throw column.Refusal($"be a whole number from 0 to {most}");
    }
}
