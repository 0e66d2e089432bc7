using System.Globalization;
using Parquet;
using Parquet.Schema;

namespace Emax.Data;

/// <summary>A Parquet file, a row group at a time and only in the columns that were asked for.</summary>
internal sealed class ParquetTableReader : TableReader
{
    private readonly ParquetReader reader;
    private readonly DataField[] fields;
    private readonly Array[] loaded;
    private int group,
        row,
        rows;
    private long before;

    public ParquetTableReader(Source source, TableOptions options)
        : base(source)
    {
        reader = ParquetReader.CreateAsync(source.Open(), leaveStreamOpen: false).GetAwaiter().GetResult();
        fields = [.. reader.Schema.Fields.OfType<DataField>()];
        (Header, loaded, Mark) = (
            [.. fields.Select(field => field.Name)],
            new Array[fields.Length],
            options.Decimal ?? DecimalMark.Point
        );
    }

    public override IReadOnlyList<string> Header { get; }

    public override long Row => before + row + 1;

    public override ReadOnlySpan<char> Chars(int column) =>
        Stored(column) is { } number
            ? double.IsNaN(number)
                ? ""
                : Text.Exact(number)
            : ((string?[])loaded[column])[row].AsSpan().Trim();

    public override void Dispose() => reader.DisposeAsync().AsTask().GetAwaiter().GetResult();

    protected override bool Advance()
    {
        for (row++; row >= rows; row = 0)
        {
            if (group == reader.RowGroupCount)
                return false;
            using var part = reader.OpenRowGroupReader(group++);
            MemoryLimit.Require(
                32.0 * part.RowCount * Wanted.Count,
                part.RowCount,
                $"A row group of {Source}",
                "Write it with smaller row groups."
            );
            (before, rows) = (before + rows, (int)part.RowCount);
            foreach (int column in Wanted)
                loaded[column] = Load(part, fields[column]).GetAwaiter().GetResult();
        }
        return true;
    }

    protected override double? Stored(int column) => loaded[column] is double[] numbers ? numbers[row] : null;

    private async Task<Array> Load(ParquetRowGroupReader part, DataField field)
    {
        async Task<Array> Numbers<T>()
            where T : struct, IConvertible
        {
            var values = new T?[rows];
            if (field.IsNullable)
            {
                await part.ReadAsync<T>(field, values.AsMemory());
            }
            else
            {
                var plain = new T[rows];
                await part.ReadAsync<T>(field, plain.AsMemory());
                values = Array.ConvertAll(plain, value => (T?)value);
            }
            double[] numbers = Array.ConvertAll(values, value =>
                value?.ToDouble(CultureInfo.InvariantCulture) ?? double.NaN
            );
            // Long identifiers would run together as doubles, and an infinity is no number: both stay text.
            return numbers.Any(number => Math.Abs(number) >= 9e15)
                ? Array.ConvertAll(values, value => value?.ToString(CultureInfo.InvariantCulture))
                : numbers;
        }

        async Task<Array> Texts()
        {
            var texts = new string?[rows];
            await part.ReadAsync(field, texts.AsMemory());
            return texts;
        }

        var reading = field.IsArray
            ? null
            : Type.GetTypeCode(field.ClrType) switch
            {
                TypeCode.Double => Numbers<double>(),
                TypeCode.Single => Numbers<float>(),
                TypeCode.Decimal => Numbers<decimal>(),
                TypeCode.Int64 => Numbers<long>(),
                TypeCode.UInt64 => Numbers<ulong>(),
                TypeCode.Int32 => Numbers<int>(),
                TypeCode.UInt32 => Numbers<uint>(),
                TypeCode.Int16 => Numbers<short>(),
                TypeCode.UInt16 => Numbers<ushort>(),
                TypeCode.SByte => Numbers<sbyte>(),
                TypeCode.Byte => Numbers<byte>(),
                TypeCode.Boolean => Numbers<bool>(),
                _ => field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>) ? Texts() : null,
            };
        return await (
            reading
            ?? throw new InputException(
                $"{Source}: the column {field.Name} holds {field.ClrType.Name}, but only numbers and text can be read. Turn a date into a year or a count of periods."
            )
        );
    }
}
