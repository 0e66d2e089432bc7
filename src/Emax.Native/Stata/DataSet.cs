namespace Emax.Native;

/// <summary>The files of statistical packages that ReadStat parses.</summary>
internal enum DataSetFormat
{
    Stata,
    Spss,
    SpssPortable,
    Sas,
    SasTransport,

    /// <summary>Where SAS keeps value labels. It has no variables.</summary>
    SasCatalog,
}

/// <summary>Turns a file's bytes into text.</summary>
internal delegate string TextDecoder(ReadOnlySpan<byte> bytes);

/// <summary>A variable has either numbers, with NaN for every kind of missing value, or texts.</summary>
/// <param name="Name">The name of its column.</param>
/// <param name="Description">The variable's label.</param>
/// <param name="Format">How its package shows it, such as %tm.</param>
/// <param name="LabelSet">The name under which the labels of its values are kept.</param>
internal sealed record DataSetVariable(string Name, string Description, string Format, string LabelSet)
{
    public List<double> Numbers { get; } = [];

    public List<string> Texts { get; } = [];

    /// <summary>How many of its values are codes that the file declares to be missing, as SPSS can.</summary>
    public int DeclaredMissing { get; set; }
}

/// <summary>A file of Stata, SPSS or SAS, as far as it has been loaded.</summary>
internal sealed class DataSet
{
    public List<DataSetVariable> Variables { get; } = [];

    /// <summary>The labels of numbers, by the name of their set.</summary>
    public Dictionary<string, Dictionary<double, string>> LabelSets { get; } = [];

    /// <summary>The name of the encoding that the file says its text has, or null.</summary>
    public static string? DeclaredEncoding(Stream file, DataSetFormat format)
    {
        ReadStat.Require();
        return DataSetParser.DeclaredEncoding(file, format);
    }

    /// <summary>Names every variable, and loads those at the wanted positions.</summary>
    public static DataSet Read(Stream file, DataSetFormat format, IReadOnlySet<int> wanted, TextDecoder decode)
    {
        ReadStat.Require();
        var longStrings = format == DataSetFormat.Stata ? StataLongStrings.In(file) : null;
        var input = new ParserInput(file, longStrings?.Disguise ?? []);
        var data = new DataSetParser(format, wanted, decode).Parse(input);
        longStrings?.Resolve(data.Variables, decode);
        return data;
    }
}
