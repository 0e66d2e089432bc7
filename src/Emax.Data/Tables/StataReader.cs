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
        (encoding, Mark) = (options.Encoding, options.Decimal ?? DecimalMark.Point);
        Header = [.. StataFile.Read(source.Name, Wanted, encoding).Variables.Select(variable => variable.Name)];
    }

    public override IReadOnlyList<string> Header { get; }

    public override long Row => row + 1;

    public override ReadOnlySpan<char> Chars(int column) =>
        file!.Variables[column] is var variable && Stored(column) is { } number
            ? double.IsNaN(number)
                ? ""
                : file.Labels.GetValueOrDefault((variable.LabelSet, number)) ?? Text.Exact(number)
            : variable.Texts[row];

    public override bool IsLabelled(int column) => file!.Variables[column].LabelSet.Length > 0;

    public override void Dispose() { }

    protected override bool Advance()
    {
        file ??= StataFile.Read(Source.Name, Wanted, encoding);
        return Wanted.Count > 0
            && file.Variables[Wanted.First()] is var any
            && ++row < any.Numbers.Count + any.Texts.Count;
    }

    protected override double? Stored(int column) =>
        file!.Variables[column].Numbers is { Count: > 0 } numbers ? numbers[row] : null;
}
