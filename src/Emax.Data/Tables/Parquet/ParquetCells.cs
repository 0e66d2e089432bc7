using System.Buffers.Binary;
using System.Globalization;
using Emax.Native;
using Parquet;
using Parquet.Meta;
using Parquet.Schema;

namespace Emax.Data;

/// <summary>Loads one column of a row group, as an array of doubles or of strings.</summary>
internal sealed class ParquetCells(
    ParquetRowGroupReader group,
    ParquetColumn column,
    Func<SchemaElement, DataField> fieldOf
)
{
    /// <summary>Just below 2^53, beyond which a double cannot tell whole numbers apart.</summary>
    private const double LargestExactNumber = 9e15;

    private const long MillisecondsPerSecond = 1000;
    private const long MicrosecondsPerSecond = 1_000_000;
    private const long NanosecondsPerSecond = 1_000_000_000;

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    private int Rows => (int)group.RowCount;

    private TimeZoneInfo Zone => field ??= column.TimeZone is { } name ? ZoneNamed(name) : TimeZoneInfo.Utc;

    public Array Load(SchemaElement element)
    {
        if (element.Type is null || element.RepetitionType == FieldRepetitionType.REPEATED)
            throw Unreadable("lists or records");
        if (element.LogicalType?.FLOAT16 is not null)
            return Numbers<ReadOnlyMemory<byte>>(Bare(element), HalfOf);
        if (element.LogicalType?.DATE is not null || element.ConvertedType == ConvertedType.DATE)
            return Dates<int>(Bare(element), days => DateTime.UnixEpoch.AddDays(days));
        if (TicksPerSecond(element) is { } perSecond)
            return Dates<long>(Bare(element), ticks => InZone(DateTime.UnixEpoch.AddSeconds(Floor(ticks, perSecond))));
        return LoadPlain(element);
    }

    private static NotSupportedException Unreadable(string what) =>
        new($"It holds {what}, but only numbers, text and dates can be read.");

    private static double HalfOf(ReadOnlyMemory<byte> bytes) =>
        ShownNumber.Of(BinaryPrimitives.ReadHalfLittleEndian(bytes.Span));

    /// <summary>Null if the column is not of timestamps that are stored as a count.</summary>
    private static long? TicksPerSecond(SchemaElement element)
    {
        var unit = element.LogicalType?.TIMESTAMP?.Unit;
        if (unit?.MILLIS is not null || element.ConvertedType == ConvertedType.TIMESTAMP_MILLIS)
            return MillisecondsPerSecond;
        if (unit?.MICROS is not null || element.ConvertedType == ConvertedType.TIMESTAMP_MICROS)
            return MicrosecondsPerSecond;
        return unit?.NANOS is null ? null : NanosecondsPerSecond;
    }

    private static long Floor(long ticks, long perSecond) => ticks / perSecond - (ticks % perSecond < 0 ? 1 : 0);

    private static TimeZoneInfo ZoneNamed(string name)
    {
        if (name is ['+' or '-', ..] && TimeSpan.TryParse(name.TrimStart('+'), Invariant, out var offset))
            return TimeZoneInfo.CreateCustomTimeZone(name, offset, name, name);
        if (TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone))
            return zone;
        throw new NotSupportedException($"This machine does not know its time zone, {name}. Save it without a zone.");
    }

    /// <summary>Midnight on 1 January in Berlin is stored as an hour of the year before.</summary>
    private DateTime InZone(DateTime utc) =>
        TimeZoneInfo.ConvertTimeFromUtc(DateTime.SpecifyKind(utc, DateTimeKind.Utc), Zone);

    private Array LoadPlain(SchemaElement element)
    {
        var field = Field(element);
        if (field.ClrType == typeof(ReadOnlyMemory<char>))
            return Texts(field);
        if (field.ClrType == typeof(Guid))
            return Array.ConvertAll(Values<Guid>(field), id => id?.ToString());
        return System.Type.GetTypeCode(field.ClrType) switch
        {
            TypeCode.Double => Numbers<double>(field),
            TypeCode.Single => Numbers<float>(field, ShownNumber.Of),
            TypeCode.Decimal => Numbers<decimal>(field),
            TypeCode.Int64 => Numbers<long>(field),
            TypeCode.UInt64 => Numbers<ulong>(field),
            TypeCode.Int32 => Numbers<int>(field),
            TypeCode.UInt32 => Numbers<uint>(field),
            // The library decodes every encoding only at the width in which these are stored.
            TypeCode.Int16 or TypeCode.UInt16 or TypeCode.SByte or TypeCode.Byte => Numbers<int>(Bare(element)),
            TypeCode.Boolean => Numbers<bool>(field),
            TypeCode.DateTime => Dates<DateTime>(field, InZone),
            _ => throw Unreadable("binary values"),
        };
    }

    /// <summary>The column as it is stored, without what it stands for.</summary>
    private DataField Bare(SchemaElement element) =>
        Field(
            new SchemaElement
            {
                Name = element.Name,
                Type = element.Type,
                TypeLength = element.TypeLength,
                RepetitionType = element.RepetitionType,
            }
        );

    private DataField Field(SchemaElement element)
    {
        var field = fieldOf(element);
        var chunk = group.GetMetadata(field)?.MetaData;
        // The library decodes the least and greatest value for nothing, and fails at some.
        chunk?.Statistics = null;
        return field;
    }

    private string?[] Texts(DataField field)
    {
        var texts = new string?[Rows];
        group.ReadAsync(field, texts.AsMemory()).AsTask().GetAwaiter().GetResult();
        return texts;
    }

    /// <summary>A panel has few dates in many rows, so each is spelled once.</summary>
    private string?[] Dates<T>(DataField field, Func<T, DateTime> dateOf)
        where T : struct
    {
        var values = Values<T>(field);
        var texts = values.OfType<T>().Distinct().ToDictionary(value => value, value => IsoDate.Of(dateOf(value)));
        return Array.ConvertAll(values, value => value is { } present ? texts[present] : null);
    }

    private Array Numbers<T>(DataField field)
        where T : struct, IConvertible =>
        Numbers<T>(field, value => value.ToDouble(Invariant), value => value.ToString(Invariant));

    private Array Numbers<T>(DataField field, Func<T, double> numberOf, Func<T, string>? textOf = null)
        where T : struct
    {
        var values = Values<T>(field);
        double[] numbers = Array.ConvertAll(values, value => value is { } present ? numberOf(present) : double.NaN);
        if (!numbers.Any(number => Math.Abs(number) >= LargestExactNumber))
            return numbers;
        // Long identifiers would run together as doubles, and an infinity is no number: both stay text.
        textOf ??= value => Text.Exact(numberOf(value));
        return Array.ConvertAll(values, value => value is { } present ? textOf(present) : null);
    }

    private T?[] Values<T>(DataField field)
        where T : struct
    {
        if (field.IsNullable)
        {
            var optional = new T?[Rows];
            group.ReadAsync<T>(field, optional.AsMemory()).AsTask().GetAwaiter().GetResult();
            return optional;
        }
        var required = new T[Rows];
        group.ReadAsync<T>(field, required.AsMemory()).AsTask().GetAwaiter().GetResult();
        return Array.ConvertAll(required, value => (T?)value);
    }
}
