namespace Emax.Models.JobSearch;

/// <summary>What <c>[data]</c> says of the quarter in which a yearly survey sees people.</summary>
internal sealed class InterviewQuarter
{
    public const string Key = "interview_quarter";

    private const int PerYear = QuarterWeights.PerYear;

    private const string EvenSpreadWarning =
        "The data does not say in which quarter people are interviewed, so the interviews are "
        + "taken to be spread evenly over each year of a career. If they fall in one quarter, the offer and "
        + $"layoff rates can be far off. With data.period = \"year\", set data.{Key} to 1, 2, 3, 4 or "
        + $"\"even\", or name a panel's column in data.columns.{Key}.";

    private const string WholeYearNote =
        "Moments without a timing are compared with the model's over all four quarters of their year.";

    private static readonly Timing Evenly = new(Enumerable.Repeat(1.0 / PerYear, PerYear));

    private readonly TomlNode? columns;

    /// <summary>The share of interviews in each quarter, if the model file gives it.</summary>
    private readonly Timing? stated;

    public InterviewQuarter(TomlNode? data)
    {
        columns = data?["columns"];
        IsYearly = data?["period"]?.Choice<TimeUnit>() == TimeUnit.Year;
        var statement = data?[Key];
        var column = columns?[Key];
        var given = statement ?? column;
        if (given is not null && !IsYearly)
            throw given.Error($"{given.Path} is for yearly data, and needs data.period = \"year\".");
        if (statement is null)
            return;
        if (column is not null)
            throw statement.Error($"Give data.{Key} or data.columns.{Key}, but not both.");
        stated = Parse(statement);
    }

    public bool IsYearly { get; }

    /// <summary>
    /// Reads the current row's quarter from a column; null, and counted as dropped, where it is missing.
    /// </summary>
    public static Func<int?> Reader(Cells quarters, DropLog drops)
    {
        long[] unknown = drops.Counter("rows", "interview quarter is missing");
        int? Read()
        {
            double value = quarters.Number();
            if (value is 1 or 2 or 3 or 4)
                return (int)value;
            if (!double.IsNaN(value))
                throw quarters.Refusal("be 1, 2, 3 or 4");
            unknown[0]++;
            return null;
        }

        return Read;
    }

    /// <summary>The survey that the file describes, for samples drawn without data; null unless it is yearly.</summary>
    public Interviews? Survey(JobSearchSettings settings)
    {
        if (!IsYearly)
            return null;
        List<string> variables = [MomentNames.Status];
        if (MayHave("wage"))
            variables.Add(MomentNames.Wage);
        if (MayHave("wealth"))
            variables.Add(MomentNames.Wealth);
        string fromJob = MayHave("employer") ? MomentNames.FromEmployment : MomentNames.FromWork;
        variables.Add(MomentNames.AtGap(MomentNames.FromUnemployment, PerYear));
        variables.Add(MomentNames.AtGap(fromJob, PerYear));

        bool isInColumn = columns?[Key] is not null;
        return Interviews.Yearly(isInColumn ? Evenly : stated, variables, settings);
    }

    /// <summary>
    /// Places the moments whose quarters are not known as the file states, or else says what is assumed.
    /// </summary>
    public Targets Place(Targets data)
    {
        Moment[] unplaced = [.. data.Moments.Where(moment => moment.Value is not null && !IsPlaced(moment))];
        if (unplaced.Length == 0)
            return data;
        if (stated is not null)
            return Placed(data, stated);
        if (IsYearly || unplaced.Any(IsFromYearlySurvey))
            return data with { Warnings = [.. data.Warnings, EvenSpreadWarning] };
        return data with { Notes = [.. data.Notes, WholeYearNote] };
    }

    private static Timing Parse(TomlNode statement)
    {
        string? words = statement.Value is long or string ? statement.Words : null;
        if ("even".Equals(words, StringComparison.OrdinalIgnoreCase))
            return Evenly;
        if (words is "1" or "2" or "3" or "4")
        {
            var shares = new double[PerYear];
            shares[statement.Whole - 1] = 1;
            return new(shares);
        }
        throw statement.Error(
            $"data.{Key} is {TomlWriter.Inline(statement)}, but must be 1, 2, 3, 4 or \"even\". "
                + $"A column is named in data.columns.{Key}."
        );
    }

    /// <summary>A timing of one number is the share seen in the year, and says nothing of quarters.</summary>
    private static bool IsPlaced(Moment moment) => moment.Timing is { Count: > 1 };

    private static bool IsFromYearlySurvey(Moment moment) =>
        moment.Timing is not null || MomentNames.GapOf(moment.Key.Variable) > 1;

    private static Targets Placed(Targets data, Timing interviews)
    {
        var resample = data.ResamplePeople;
        return data with
        {
            Moments = new(data.Moments.Select(moment => Placed(moment, interviews))),
            ResamplePeople = resample is null ? null : random => Placed(resample(random), interviews),
        };
    }

    private static Moment Placed(Moment moment, Timing interviews)
    {
        if (IsPlaced(moment))
            return moment;
        double seenInYear = moment.Timing?[0] ?? 1;
        var seenByQuarter = Enumerable.Range(0, PerYear).Select(quarter => seenInYear * interviews[quarter]);
        return moment with { Timing = new(seenByQuarter) };
    }

    /// <summary>A file that maps no column at all leaves every one to be found by its usual name.</summary>
    private bool MayHave(string role) => columns is null || columns.Entries.Count == 0 || columns[role] is not null;
}
