using Emax.Native;

namespace Emax.Data;

/// <summary>A Stata file. Only the columns that were asked for are loaded, at the first row.</summary>
internal sealed class StataReader : TableReader
{
    private readonly string? encoding;
    private StataFile? file;
    private int row = -1;

    public StataReader(Source source, TableOptions options)
        : base(source)
    {
        encoding = options.Encoding;
        Mark = options.Decimal ?? DecimalMark.Point;
        // No column is wanted yet, so this reads only their names.
        Header = [.. LoadWanted().Variables.Select(variable => variable.Name)];
    }

    public override IReadOnlyList<string> Header { get; }

    public override long Row => row + 1;

    public override ReadOnlySpan<char> Chars(int column)
    {
        var variable = file!.Variables[column];
        if (Stored(column) is not { } number)
            return variable.Texts[row];
        if (double.IsNaN(number))
            return "";
        return file.Labels.GetValueOrDefault((variable.LabelSet, number)) ?? Text.Exact(number);
    }

    public override bool IsLabelled(int column) => file!.Variables[column].LabelSet.Length > 0;

    public override void Dispose() { }

    protected override bool Advance()
    {
        file ??= LoadWanted();
        if (Wanted.Count == 0)
            return false;
        row++;
        // A variable holds either numbers or texts.
        var loaded = file.Variables[Wanted.First()];
        return row < loaded.Numbers.Count + loaded.Texts.Count;
    }

    protected override double? Stored(int column)
    {
        var numbers = file!.Variables[column].Numbers;
        return numbers.Count > 0 ? numbers[row] : null;
    }

    private StataFile LoadWanted() => StataFile.Read(Source.Name, Wanted, encoding);
}
