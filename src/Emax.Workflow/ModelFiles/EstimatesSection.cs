namespace Emax.Data;

/// <summary>A model file's <c>[estimates]</c>: the uncertainty of the parameters that were estimated.</summary>
internal static class EstimatesSection
{
    public const string CovarianceName = "covariance";

    public static EstimateHistory Read(TomlNode root, ParameterSet parameters, Func<TomlNode, Source> open)
    {
        var section = root.Section("estimates", "covariance", "unidentified", "separate", "without_errors");
        string[] Paths(string key) => section[key]?.AllWords ?? [];
        string[] unidentified = Paths("unidentified");
        var history = new EstimateHistory { Separate = Paths("separate"), WithoutErrors = Paths("without_errors") };
        if (section["covariance"] is { } file)
            return history with { Covariance = ReadCovariance(open(file), parameters, unidentified) };
        if (unidentified.Length == 0)
            return history;
        return history with { Covariance = new([], new double[0, 0]) { Unidentified = unidentified } };
    }

    /// <summary>For the folder that also holds the table of <see cref="CovarianceTable"/>.</summary>
    public static void Write(TomlNode root, EstimateHistory history)
    {
        void List(string key, IReadOnlyList<string> paths)
        {
            if (paths.Count > 0)
                root.SetList($"estimates.{key}", paths);
        }

        root.Drop("estimates");
        if (CovarianceTable(history) is not null)
            root.Set("estimates.covariance", $"{CovarianceName}.csv");
        List("unidentified", history.Unidentified);
        List("separate", history.Separate);
        List("without_errors", history.WithoutErrors);
    }

    /// <summary>Null where no estimate has a standard error.</summary>
    public static Table? CovarianceTable(EstimateHistory history)
    {
        if (history.Covariance is not { Paths: { Count: > 0 } paths } covariance)
            return null;
        var rows = MatrixEntries.Rows(paths.Count, (i, j) => covariance[i, j], i => [paths[i]]);
        return new(CovarianceName, "", ["parameter", "parameter2", "value"], rows);
    }

    private static ParameterCovariance ReadCovariance(Source source, ParameterSet parameters, string[] unidentified)
    {
        using var table = TableReader.Open(source, new(), "parameter", "parameter2", "value");
        int first = table.Column("parameter");
        int second = table.Column("parameter2");
        string Known(int column)
        {
            int index = InputException.At($"{table.Source}, row {table.Row}", () =>
                parameters.IndexOf(table.Words(column))
            );
            return parameters.PathAt(index);
        }
        var (paths, values) = MatrixEntries.Read(table, () => Known(first), () => Known(second));
        return InputException.At(table.Source.Name, () =>
            new ParameterCovariance(paths, values) { Unidentified = unidentified }
        );
    }
}
