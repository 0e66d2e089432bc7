namespace Emax.Models.JobSearch;

/// <summary>What <c>[data]</c> says of the quarter in which a yearly survey sees people.</summary>
internal sealed class InterviewQuarter
{
    public const string Key = "interview_quarter";

    private const int PerYear = QuarterWeights.PerYear;

    private static readonly Timing Evenly = new(Enumerable.Repeat(1.0 / PerYear, PerYear));

    private readonly TomlNode? columns;
    private readonly int? quarter;
    private readonly bool isEven;

    public InterviewQuarter(TomlNode? data)
    {
        columns = data?["columns"];
        IsYearly = data?["period"]?.Choice<TimeUnit>() == TimeUnit.Year;
        var (stated, column) = (data?[Key], columns?[Key]);
        if ((stated ?? column) is { } given && !IsYearly)
            throw given.Error($"{given.Path} is for yearly data, and needs data.period = \"year\".");
        if (stated is null)
            return;
        if (column is not null)
            throw stated.Error($"Give data.{Key} or data.columns.{Key}, but not both.");
        string? words = stated.Value is long or string ? stated.Words : null;
        isEven = "even".Equals(words, StringComparison.OrdinalIgnoreCase);
        quarter = words is "1" or "2" or "3" or "4" ? stated.Whole : null;
        if (!isEven && quarter is null)
        {
            throw stated.Error(
                $"data.{Key} is {TomlWriter.Inline(stated)}, but must be 1, 2, 3, 4 or \"even\". "
                    + $"A column is named in data.columns.{Key}."
            );
        }
    }

    public bool IsYearly { get; }

    /// <summary>The share of interviews in each quarter, if the model file gives it.</summary>
    private Timing? Stated =>
        isEven ? Evenly
        : quarter is null ? null
        : new(Enumerable.Range(1, PerYear).Select(each => each == quarter ? 1.0 : 0));

    /// <summary>
    /// Reads the current row's quarter from a column; null, and counted as dropped, where it is missing.
    /// </summary>
    public static Func<int?> Reader(TableReader table, int column, MissingCodes missing, DropLog drops)
    {
        long[] unknown = drops.Counter("rows", "interview quarter is missing");
        return () =>
        {
            double value = missing.Number(table, column);
            if (value is 1 or 2 or 3 or 4)
                return (int)value;
            if (!double.IsNaN(value))
            {
                throw table.Error(
                    column,
                    $"is {table.Words(column)}, but must be 1, 2, 3 or 4. If that is a code, list it in data.missing."
                );
            }
            unknown[0]++;
            return null;
        };
    }

    /// <summary>The survey that the file describes, for samples drawn without data; null unless it is yearly.</summary>
    public Interviews? Survey(JobSearchSettings settings)
    {
        if (!IsYearly)
            return null;
        bool Has(string role) => columns is null || columns.Entries.Count == 0 || columns[role] is not null;
        string[] moves = ["from_unemployment", Has("employer") ? "from_employment" : "from_work"];
        string[] amounts = ["wage", "wealth"];
        string[] variables =
        [
            "status",
            .. amounts.Where(Has),
            .. moves.Select(move => YearlyMoments.AtGap(move, PerYear)),
        ];
        return Interviews.Yearly(columns?[Key] is null ? Stated : Evenly, variables, settings);
    }

    /// <summary>
    /// Places the moments whose quarters are not known as the file states, or else says what is assumed.
    /// </summary>
    public Targets Place(Targets data)
    {
        Moment[] unplaced = [.. data.Moments.Where(moment => moment.Value is not null && !IsPlaced(moment))];
        if (unplaced.Length == 0)
            return data;
        if (Stated is { } stated)
            return Placed(data, stated);
        if (IsYearly || unplaced.Any(IsFromYearlySurvey))
        {
            string warning =
                "The data does not say in which quarter people are interviewed, so the interviews are "
                + "taken to be spread evenly over each year of a career. If they fall in one quarter, the offer and "
                + $"layoff rates can be far off. With data.period = \"year\", set data.{Key} to 1, 2, 3, 4 or "
                + $"\"even\", or name a panel's column in data.columns.{Key}.";
            return data with { Warnings = [.. data.Warnings, warning] };
        }
        string note = "Moments without a timing are compared with the model's over all four quarters of their year.";
        return data with { Notes = [.. data.Notes, note] };
    }

    private static bool IsPlaced(Moment moment) => moment.Timing is { Count: > 1 };

    private static bool IsFromYearlySurvey(Moment moment) =>
        moment.Timing is not null || YearlyMoments.GapOf(moment.Key.Variable) > 1;

    private static Targets Placed(Targets data, Timing stated)
    {
        Timing Spread(double share) => new(Enumerable.Range(0, PerYear).Select(time => share * stated[time]));
        var moments = data.Moments.Select(moment =>
            IsPlaced(moment) ? moment : moment with { Timing = Spread(moment.Timing?[0] ?? 1) }
        );
        return data with
        {
            Moments = new(moments),
            ResamplePeople = data.ResamplePeople is { } resample ? random => Placed(resample(random), stated) : null,
        };
    }
}
