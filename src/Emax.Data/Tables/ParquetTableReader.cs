using System.Globalization;
using Parquet;
using Parquet.Schema;

namespace Emax.Data;

/// <summary>A Parquet file, a row group at a time and only in the columns that were asked for.</summary>
internal sealed class ParquetTableReader : TableReader
{
    /// <summary>The memory allowed for a cell while its column is loaded and converted.</summary>
    private const double BytesPerCell = 32;

    /// <summary>Just below 2^53, beyond which a double cannot tell whole numbers apart.</summary>
    private const double LargestExactNumber = 9e15;

    private readonly ParquetReader reader;
    private readonly DataField[] fields;

    /// <summary>Each wanted column of the current row group, as an array of doubles or of strings.</summary>
    private readonly Array[] columns;

    private int nextGroup;
    private long rowsBeforeGroup;
    private int rowsInGroup;
    private int row;

    public ParquetTableReader(Source source, TableOptions options)
        : base(source)
    {
        reader = ParquetReader.CreateAsync(source.Open(), leaveStreamOpen: false).GetAwaiter().GetResult();
        fields = [.. reader.Schema.Fields.OfType<DataField>()];
        columns = new Array[fields.Length];
        Header = [.. fields.Select(field => field.Name)];
        Mark = options.Decimal ?? DecimalMark.Point;
    }

    public override IReadOnlyList<string> Header { get; }

    public override long Row => rowsBeforeGroup + row + 1;

    public override ReadOnlySpan<char> Chars(int column)
    {
        if (Stored(column) is { } number)
            return double.IsNaN(number) ? "" : Text.Exact(number);
        var texts = (string?[])columns[column];
        return texts[row].AsSpan().Trim();
    }

    public override void Dispose() => reader.DisposeAsync().AsTask().GetAwaiter().GetResult();

    protected override bool Advance()
    {
        row++;
        while (row >= rowsInGroup)
        {
            if (nextGroup == reader.RowGroupCount)
                return false;
            LoadNextGroup();
            row = 0;
        }
        return true;
    }

    protected override double? Stored(int column) => columns[column] is double[] numbers ? numbers[row] : null;

    private void LoadNextGroup()
    {
        using var group = reader.OpenRowGroupReader(nextGroup);
        nextGroup++;
        MemoryLimit.Require(
            BytesPerCell * group.RowCount * Wanted.Count,
            group.RowCount,
            $"A row group of {Source}",
            "Write it with smaller row groups."
        );
        rowsBeforeGroup += rowsInGroup;
        rowsInGroup = (int)group.RowCount;
        foreach (int column in Wanted)
            columns[column] = LoadColumn(group, fields[column]).GetAwaiter().GetResult();
    }

    private Task<Array> LoadColumn(ParquetRowGroupReader group, DataField field)
    {
        if (field.IsArray)
            throw Unreadable(field);
        if (field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>))
            return LoadTexts(group, field);
        return Type.GetTypeCode(field.ClrType) switch
        {
            TypeCode.Double => LoadNumbers<double>(group, field),
            TypeCode.Single => LoadNumbers<float>(group, field),
            TypeCode.Decimal => LoadNumbers<decimal>(group, field),
            TypeCode.Int64 => LoadNumbers<long>(group, field),
            TypeCode.UInt64 => LoadNumbers<ulong>(group, field),
            TypeCode.Int32 => LoadNumbers<int>(group, field),
            TypeCode.UInt32 => LoadNumbers<uint>(group, field),
            TypeCode.Int16 => LoadNumbers<short>(group, field),
            TypeCode.UInt16 => LoadNumbers<ushort>(group, field),
            TypeCode.SByte => LoadNumbers<sbyte>(group, field),
            TypeCode.Byte => LoadNumbers<byte>(group, field),
            TypeCode.Boolean => LoadNumbers<bool>(group, field),
            _ => throw Unreadable(field),
        };
    }

    private async Task<Array> LoadTexts(ParquetRowGroupReader group, DataField field)
    {
        var texts = new string?[rowsInGroup];
        await group.ReadAsync(field, texts.AsMemory());
        return texts;
    }

    private async Task<Array> LoadNumbers<T>(ParquetRowGroupReader group, DataField field)
        where T : struct, IConvertible
    {
        var invariant = CultureInfo.InvariantCulture;
        var values = await LoadValues<T>(group, field);
        double[] numbers = Array.ConvertAll(values, value => value?.ToDouble(invariant) ?? double.NaN);
        // Long identifiers would run together as doubles, and an infinity is no number: both stay text.
        if (numbers.Any(number => Math.Abs(number) >= LargestExactNumber))
            return Array.ConvertAll(values, value => value?.ToString(invariant));
        return numbers;
    }

    private async Task<T?[]> LoadValues<T>(ParquetRowGroupReader group, DataField field)
        where T : struct
    {
        if (field.IsNullable)
        {
            var optional = new T?[rowsInGroup];
            await group.ReadAsync<T>(field, optional.AsMemory());
            return optional;
        }
        var required = new T[rowsInGroup];
        await group.ReadAsync<T>(field, required.AsMemory());
        return Array.ConvertAll(required, value => (T?)value);
    }

    private InputException Unreadable(DataField field) =>
        new(
            $"{Source}: the column {field.Name} holds {field.ClrType.Name}, but only numbers and text can be read. "
                + "Turn a date into a year or a count of periods."
        );
}
