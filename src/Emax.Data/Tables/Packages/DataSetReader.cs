using System.Collections.ObjectModel;
using Emax.Native;

namespace Emax.Data;

/// <summary>A file of Stata, SPSS or SAS. Only the columns that were asked for are loaded, at the first row.</summary>
internal sealed class DataSetReader : TableReader
{
    private readonly DataSetFormat format;
    private readonly Stream stream;
    private readonly DataSetText text;
    private readonly IReadOnlyDictionary<double, string>[] labels;
    private readonly List<string> notes;
    private DataSet data;
    private int? rows;
    private int row = -1;

    public DataSetReader(FileContents file, DataSetFormat format, TableOptions options)
        : base(file.Source)
    {
        this.format = format;
        notes = [.. file.Notes];
        Mark = options.Decimal ?? DecimalMark.Point;
        stream = file.OpenSeekable();
        try
        {
            TransportFiles.RequireOneWholeDataSet(stream, format, Source);
            text = new DataSetText(stream, format, options.Encoding);
            // No column is wanted yet, so this reads only names and labels.
            data = LoadWanted();
            Header = [.. data.Variables.Select(variable => variable.Name)];
            var sets = IsSas ? LabelsInCatalog(file, options.Encoding) : data.LabelSets;
            labels = [.. data.Variables.Select(variable => LabelsOf(variable, sets))];
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    public override IReadOnlyList<string> Header { get; }

    public override long Row => row + 1;

    public override IEnumerable<string> Notes => [.. notes, .. GuessNotes(), .. DeclaredMissingNotes()];

    private bool IsSas => format is DataSetFormat.Sas or DataSetFormat.SasTransport;

    public override ReadOnlySpan<char> Chars(int column)
    {
        if (Stored(column) is not { } number)
            return data.Variables[column].Texts[row];
        if (double.IsNaN(number))
            return "";
        return labels[column].GetValueOrDefault(number) ?? Text.Exact(number);
    }

    public override bool IsLabelled(int column) => labels[column].Count > 0;

    public override IReadOnlyDictionary<double, string> ValueLabels(int column) => labels[column];

    public override string DescriptionOf(int column) => data.Variables[column].Description;

    public override DateCount? DatesOf(int column) => DateFormats.CountOf(data.Variables[column].Format, format);

    public override void Dispose() => stream.Dispose();

    protected override bool Advance()
    {
        if (rows is null)
        {
            data = LoadWanted();
            // A variable holds either numbers or texts.
            rows = data.Variables.Max(variable => variable.Numbers.Count + variable.Texts.Count);
        }
        row++;
        return row < rows;
    }

    protected override double? Stored(int column)
    {
        var numbers = data.Variables[column].Numbers;
        return numbers.Count > 0 ? numbers[row] : null;
    }

    private DataSet LoadWanted() => DataSet.Read(stream, format, Wanted, text.Decode);

    private IReadOnlyDictionary<double, string> LabelsOf(
        DataSetVariable variable,
        Dictionary<string, Dictionary<double, string>> sets
    )
    {
        string name = IsSas ? DateFormats.NameOf(variable.Format) : variable.LabelSet;
        return sets.TryGetValue(name, out var set) ? set : ReadOnlyDictionary<double, string>.Empty;
    }

    private Dictionary<string, Dictionary<double, string>> LabelsInCatalog(FileContents file, string? encoding)
    {
        if (SasCatalog.Beside(file) is not { } catalog)
            return [];
        try
        {
            var sets = SasCatalog.LabelsIn(catalog, encoding);
            notes.Add($"Value labels were read from {catalog.Source}.");
            return sets;
        }
        catch (IOException error)
        {
            notes.Add($"The value labels in {catalog.Source} could not be read, and were left out: {error.Message}");
            return [];
        }
    }

    private string[] GuessNotes() => text.HasGuessed ? [TextDecoding.GuessNote(Source)] : [];

    private string[] DeclaredMissingNotes()
    {
        string[] counts =
        [
            .. data
                .Variables.Where(variable => variable.DeclaredMissing > 0)
                .Select(variable => $"{Text.Count(variable.DeclaredMissing, "value")} of {variable.Name}"),
        ];
        if (counts.Length == 0)
            return [];
        return [$"Codes that {Source} declares to be missing were read so: {Text.List(counts, counts.Length)}."];
    }
}
