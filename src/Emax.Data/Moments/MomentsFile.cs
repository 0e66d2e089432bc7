namespace Emax.Data;

/// <summary>
/// Tables of moments: the columns <c>group,variable,period,cell,value,n</c> and perhaps
/// <c>se,timing,people,upper_edge</c>.
/// </summary>
public static class MomentsFile
{
    private const int MostKeysNamed = 4;

    // How far an se, which may have been rounded, may lie from the root of its variance.
    private const double RelativeSeTolerance = 0.01;
    private const double AbsoluteSeTolerance = 1e-12;

    internal static readonly string[] KeyColumns = ["group", "variable", "period", "cell"];

    /// <summary>What follows the names of the key columns for the second moment of a matrix's entry.</summary>
    private const string SecondKey = "2";

    /// <summary>
    /// Reads moments in any table format, with their covariance if <c>NAME_covariance.csv</c> lies beside the file.
    /// </summary>
    public static Targets Read(string path) => Read(new Source(path), new TableOptions(), respell: key => key);

    /// <summary><paramref name="respell"/> turns a key as it is written into the model's spelling of it.</summary>
    internal static Targets Read(
        Source source,
        TableOptions options,
        Func<MomentKey, MomentKey> respell,
        Source? covariance = null,
        MomentLayout? layout = null
    )
    {
        layout ??= MomentLayout.Usual;
        using var table = TableReader.Open(source, options, [.. KeyColumns.Append("value").Select(layout.HeaderOf)]);
        var (moments, rowOf) = new MomentRows(table, respell, layout).ReadAll();
        if (moments.Count == 0)
            throw new InputException($"{source} has a header but no rows.");

        covariance ??= CovarianceBeside(source);
        var matrix = covariance is null ? null : ReadCovariance(covariance, respell, source, moments);
        return new Targets(new MomentSet(moments))
        {
            Covariance = matrix,
            Notes = [.. table.Notes, .. NotesOnEmptyMoments(source, moments)],
            Origin = key => rowOf.TryGetValue(key, out long row) ? $"{source}, row {row}" : source.Name,
        };
    }

    internal static Source? CovarianceBeside(Source moments)
    {
        string path = Path.ChangeExtension(moments.Name, null) + "_covariance.csv";
        return !moments.IsBundled && File.Exists(path) ? new Source(path) : null;
    }

    /// <summary>A symmetric matrix, a row per entry: two moments and a value. Entries left out are zero.</summary>
    internal static MomentMatrix ReadMatrix(Source source, Func<MomentKey, MomentKey> respell)
    {
        using var table = TableReader.Open(source, new TableOptions(), [.. KeyColumns, "value"]);
        var first = new MomentKeyColumns(table, respell, MomentLayout.Usual);
        var second = new MomentKeyColumns(table, respell, MomentLayout.Usual, SecondKey);
        var (keys, values) = MatrixEntries.Read(table, first.Read, second.Read);
        return InputException.At(source.Name, () => new MomentMatrix(keys, values));
    }

    internal static Cell[] Cells(MomentKey key) => [key.Group, key.Variable, key.Period, key.Cell];

    /// <summary>An optional column is written only if some moment has a value in it.</summary>
    internal static Table ToTable(MomentSet moments)
    {
        (string Name, Func<Moment, Cell> Of)[] optional =
        [
            ("se", moment => moment.Se),
            ("timing", moment => moment.Timing?.ToString()),
            ("people", moment => moment.People),
            ("upper_edge", moment => moment.UpperEdge),
        ];
        var used = Array.FindAll(optional, column => moments.Any(moment => column.Of(moment) != default));
        Cell[] Row(Moment moment) =>
            [.. Cells(moment.Key), moment.Value, moment.N, .. used.Select(column => column.Of(moment))];

        string[] columns = [.. KeyColumns, "value", "n", .. used.Select(column => column.Name)];
        return new Table("moments", "Moments", columns, moments.Select(Row));
    }

    internal static Table ToTable(MomentMatrix covariance)
    {
        var keys = covariance.Keys;
        string[] columns = [.. KeyColumns, .. KeyColumns.Select(name => name + SecondKey), "value"];
        var rows = MatrixEntries.Rows(keys.Count, (i, j) => covariance[keys[i], keys[j]], i => Cells(keys[i]));
        return new Table("moments_covariance", "Covariance of the moments", columns, rows);
    }

    /// <summary>A covariance made for other moments would give wrong errors silently, so it is refused.</summary>
    private static MomentMatrix ReadCovariance(
        Source covariance,
        Func<MomentKey, MomentKey> respell,
        Source momentsFile,
        List<Moment> moments
    )
    {
        var matrix = ReadMatrix(covariance, respell);
        var stranger = moments.Find(moment => moment.Value is not null && !Agrees(matrix, moment));
        if (stranger is null)
            return matrix;
        throw new InputException(
            $"{covariance} does not belong to {momentsFile}: it has no variance for {stranger.Key}, "
                + "or another than its se gives."
        );
    }

    private static bool Agrees(MomentMatrix covariance, Moment moment)
    {
        if (!covariance.Contains(moment.Key))
            return false;
        if (moment.Se is not { } se)
            return true;
        double impliedSe = Math.Sqrt(covariance[moment.Key, moment.Key]);
        return Math.Abs(impliedSe - se) <= RelativeSeTolerance * se + AbsoluteSeTolerance;
    }

    private static string[] NotesOnEmptyMoments(Source source, List<Moment> moments)
    {
        MomentKey[] empty = [.. moments.Where(moment => moment.Value is null).Select(moment => moment.Key)];
        if (empty.Length == 0)
            return [];
        string verb = empty.Length == 1 ? "is" : "are";
        return [$"{source} has no value for {Text.List(empty, MostKeysNamed)}, which {verb} left out."];
    }
}
