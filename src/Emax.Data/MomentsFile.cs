namespace Emax.Data;

/// <summary>
/// Tables of moments: the columns <c>group,variable,period,cell,value,n</c> and perhaps <c>se,timing,people</c>.
/// </summary>
public static class MomentsFile
{
    internal static readonly string[] KeyColumns = ["group", "variable", "period", "cell"];

    /// <summary>Reads moments in any table format, with their covariance if <c>NAME_covariance.csv</c> lies beside the file.</summary>
    public static Targets Read(string path) => Read(new(path), new(), key => key);

    internal static Targets Read(
        Source source,
        TableOptions options,
        Func<MomentKey, MomentKey> respell,
        Source? covariance = null
    )
    {
        using var table = TableReader.Open(source, options, [.. KeyColumns, "value"]);
        var keyAt = KeyReader(table, "", respell);
        var (value, n, se) = (table.Column("value"), table.Find("n"), table.Find("se"));
        var (timing, people) = (table.Find("timing"), table.Find("people"));
        var (moments, rows) = (new List<Moment>(), new Dictionary<MomentKey, long>());
        while (table.Read())
        {
            var moment = new Moment(keyAt(), table.Optional(value))
            {
                N = table.Optional(n),
                Se = table.Optional(se),
                Timing = TimingAt(table, timing),
                People = table.Optional(people) is null ? null : table.Within(people, Domain.Positive),
            };
            if (!rows.TryAdd(moment.Key, table.Row))
                throw table.Error($"{moment.Key} is also in row {rows[moment.Key]}.");
            if (moment.Value is not null && (moment.N <= 0 || moment.Se < 0))
                throw moment.N <= 0
                    ? table.Error(n, $"is {table.Words(n)}, but must be above 0.")
                    : table.Error(se, $"is {table.Words(se)}, but must be at least 0.");
            moments.Add(moment);
        }
        if (moments.Count == 0)
            throw new InputException($"{source} has a header but no rows.");
        covariance ??= CovarianceBeside(source);
        var matrix = covariance is null ? null : ReadMatrix(covariance, respell);
        if (
            moments.FirstOrDefault(moment =>
                moment.Value is not null && matrix is not null && !Agrees(matrix, moment)
            ) is
            { } other
        )
            throw new InputException(
                $"{covariance} does not belong to {source}: it has no variance for {other.Key}, or another than its se gives."
            );
        MomentKey[] empty = [.. moments.Where(moment => moment.Value is null).Select(moment => moment.Key)];
        string[] notes =
        [
            .. table.Notes,
            .. empty.Length == 0
                ? []
                : new[]
                {
                    $"{source} has no value for {Text.List(empty, 4)}, which {(empty.Length == 1 ? "is" : "are")} left out.",
                },
        ];
        return new(new MomentSet(moments))
        {
            Covariance = matrix,
            Notes = notes,
            Origin = key => rows.TryGetValue(key, out long row) ? $"{source}, row {row}" : source.Name,
        };
    }

    internal static Source? CovarianceBeside(Source moments) =>
        Path.ChangeExtension(moments.Name, null) + "_covariance.csv" is var path
        && !moments.IsBundled
        && File.Exists(path)
            ? new(path)
            : null;

    /// <summary>A symmetric matrix, a row per entry: two moments and a value. Entries left out are zero.</summary>
    internal static MomentMatrix ReadMatrix(Source source, Func<MomentKey, MomentKey> respell)
    {
        using var table = TableReader.Open(source, new(), [.. KeyColumns, "value"]);
        var (keys, values) = MatrixEntries.Read(table, KeyReader(table, "", respell), KeyReader(table, "2", respell));
        return InputException.At(source.Name, () => new MomentMatrix(keys, values));
    }

    internal static Cell[] Cells(MomentKey key) => [key.Group, key.Variable, key.Period, key.Cell];

    internal static Table ToTable(MomentSet moments)
    {
        (string Name, Func<Moment, Cell> Of)[] optional =
        [
            ("se", moment => moment.Se),
            ("timing", moment => moment.Timing?.ToString()),
            ("people", moment => moment.People),
        ];
        var used = Array.FindAll(optional, column => moments.Any(moment => column.Of(moment) != default));
        Cell[] Row(Moment moment) =>
            [.. Cells(moment.Key), moment.Value, moment.N, .. used.Select(column => column.Of(moment))];
        string[] columns = [.. KeyColumns, "value", "n", .. used.Select(column => column.Name)];
        return new("moments", "Moments", columns, moments.Select(Row));
    }

    internal static Table ToTable(MomentMatrix covariance) =>
        new(
            "moments_covariance",
            "Covariance of the moments",
            [.. KeyColumns, .. KeyColumns.Select(name => name + "2"), "value"],
            MatrixEntries.Rows(
                covariance.Keys.Count,
                (i, j) => covariance[covariance.Keys[i], covariance.Keys[j]],
                i => Cells(covariance.Keys[i])
            )
        );

    /// <summary>
    /// A lone number may have been rewritten by a spreadsheet, and so is read as any other number is.
    /// </summary>
    private static Timing? TimingAt(TableReader table, int column)
    {
        string words = table.Words(column);
        if (!words.Contains(' ', StringComparison.Ordinal))
            return table.Optional(column) is null ? null : new([table.Within(column, Domain.Positive)]);
        return Timing.Parse(words)
            ?? throw table.Error(
                column,
                $"is '{words}', but must be shares separated by spaces, none negative and not all 0, such as 0 0 0 1."
            );
    }

    private static bool Agrees(MomentMatrix covariance, Moment moment) =>
        covariance.Contains(moment.Key)
        && (
            moment.Se is not { } se || Math.Abs(Math.Sqrt(covariance[moment.Key, moment.Key]) - se) <= 0.01 * se + 1e-12
        );

    private static Func<MomentKey> KeyReader(TableReader table, string suffix, Func<MomentKey, MomentKey> respell)
    {
        int[] at = [.. KeyColumns.Select(name => table.Column(name + suffix))];
        string Name(int column) =>
            table.Words(column) is { Length: > 0 } name ? name : throw table.Error(column, "is empty.");
        // A spreadsheet may have turned the cell "1" into "1.0".
        string CellName() =>
            Name(at[3]) is var name
            && name.Split('.', ',') is [var whole, var zeros]
            && whole.All(char.IsAsciiDigit)
            && zeros.All(digit => digit == '0')
                ? whole
                : name;
        return () => respell(new(Name(at[0]), Name(at[1]), table.Whole(at[2]), CellName()));
    }
}
