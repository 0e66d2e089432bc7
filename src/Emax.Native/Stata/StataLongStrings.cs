using System.Globalization;

namespace Emax.Native;

/// <summary>
/// Stata's long strings (strL). A cell of one is a reference to a text that is stored after the rows. ReadStat reads
/// them as empty in format 119 or when they are out of order, and gives up a file that has a binary one. So it is
/// shown the references as doubles, and no texts, and they are looked up here.
/// </summary>
internal sealed class StataLongStrings
{
    private const ushort LongStringType = 32768;
    private const ushort DoubleType = 65526;

    // Where the header has its facts: <stata_dta><header><release>118</release><byteorder>LSF</byteorder><K>...
    private const int ReleaseAt = 28;
    private const int ByteOrderAt = 52;
    private const int VariableCountAt = 70;
    private const int LongestHeader = 1024;

    private const int EntriesInMap = 14;
    private const int MapEntryOfTexts = 10;

    private readonly Stream file;
    private readonly int release;
    private readonly bool isBigEndian;
    private readonly long textsAt;
    private readonly List<int> columns = [];

    private StataLongStrings(Stream file, ReadOnlySpan<byte> header, long mapAt)
    {
        this.file = file;
        release = int.Parse(header.Slice(ReleaseAt, 3), CultureInfo.InvariantCulture);
        isBigEndian = header[ByteOrderAt..].StartsWith("MSF"u8);
        file.Position = VariableCountAt;
        ulong variables = ReadWhole(release >= 119 ? 4 : 2);
        file.Position = mapAt + MapEntryOfTexts * sizeof(long);
        textsAt = (long)ReadWhole(sizeof(long)) + "<strls>".Length;

        long typesAt = mapAt + EntriesInMap * sizeof(long) + "</map><variable_types>".Length;
        file.Position = typesAt;
        var types = new Patch(typesAt, ReadTypesAndDisguise(variables));
        Disguise = [types, new Patch(textsAt, [.. "</strls>"u8])];
    }

    public Patch[] Disguise { get; }

    /// <summary>Null if the file has none.</summary>
    public static StataLongStrings? In(Stream file)
    {
        byte[] header = new byte[LongestHeader];
        file.Position = 0;
        file.ReadAtLeast(header, header.Length, throwOnEndOfStream: false);
        var beforeMap = "</header><map>"u8;
        int found = header.AsSpan().IndexOf(beforeMap);
        if (!header.AsSpan().StartsWith("<stata_dta>"u8) || found < 0)
            return null;
        var strings = new StataLongStrings(file, header, mapAt: found + beforeMap.Length);
        return strings.columns.Count > 0 ? strings : null;
    }

    /// <summary>Replaces the references that were loaded by their texts.</summary>
    public void Resolve(List<DataSetVariable> variables, TextDecoder decode)
    {
        var loaded = columns.Select(column => variables[column]).Where(variable => variable.Numbers.Count > 0).ToList();
        if (loaded.Count == 0)
            return;
        var stored = FindTexts();
        var references = loaded.SelectMany(variable => variable.Numbers).Select(BitConverter.DoubleToUInt64Bits);
        var textOf = TextsOf([.. references.Distinct()], stored, decode);
        foreach (var variable in loaded)
        {
            variable.Texts.AddRange(variable.Numbers.Select(cell => textOf[BitConverter.DoubleToUInt64Bits(cell)]));
            variable.Numbers.Clear();
        }
    }

    private byte[] ReadTypesAndDisguise(ulong variables)
    {
        var types = new List<byte>();
        for (int column = 0; (ulong)column < variables; column++)
        {
            ulong type = ReadWhole(sizeof(ushort));
            if (type == LongStringType)
            {
                columns.Add(column);
                type = DoubleType;
            }
            byte high = (byte)(type >> 8);
            byte low = (byte)type;
            types.Add(isBigEndian ? high : low);
            types.Add(isBigEndian ? low : high);
        }
        return [.. types];
    }

    /// <summary>Each is "GSO", the variable and row that first had it, its kind, its length and its bytes.</summary>
    private Dictionary<Owner, Extent> FindTexts()
    {
        var stored = new Dictionary<Owner, Extent> { [new Owner(0, 0)] = new Extent(0, 0) };
        Span<byte> tag = stackalloc byte[3];
        file.Position = textsAt;
        for (file.ReadExactly(tag); tag.SequenceEqual("GSO"u8); file.ReadExactly(tag))
        {
            ulong variable = ReadWhole(4);
            ulong row = ReadWhole(release >= 118 ? 8 : 4);
            file.ReadByte();
            long length = (long)ReadWhole(4);
            stored[new Owner(variable, row)] = new Extent(file.Position, length);
            file.Position += length;
        }
        return stored;
    }

    private Dictionary<ulong, string> TextsOf(ulong[] references, Dictionary<Owner, Extent> stored, TextDecoder decode)
    {
        foreach (int variableBits in BitsOfVariable())
        {
            if (references.All(reference => stored.ContainsKey(OwnerOf(reference, variableBits))))
            {
                return references.ToDictionary(
                    reference => reference,
                    reference => ReadText(stored[OwnerOf(reference, variableBits)], decode)
                );
            }
        }
        throw new InvalidDataException("A long string (strL) refers to a text that is not in the file.");
    }

    /// <summary>How many bits of a reference name the variable. Some programs write 119 as they do 118.</summary>
    private int[] BitsOfVariable() =>
        release switch
        {
            117 => [32],
            118 => [16],
            _ => [24, 16],
        };

    private Owner OwnerOf(ulong reference, int variableBits)
    {
        int lowBits = isBigEndian ? 64 - variableBits : variableBits;
        ulong low = reference & ((1UL << lowBits) - 1);
        ulong high = reference >> lowBits;
        return isBigEndian ? new Owner(Variable: high, Row: low) : new Owner(Variable: low, Row: high);
    }

    private string ReadText(Extent extent, TextDecoder decode)
    {
        byte[] bytes = new byte[extent.Length];
        file.Position = extent.Position;
        file.ReadExactly(bytes);
        return decode(bytes.AsSpan().TrimEnd((byte)0)).Trim();
    }

    private ulong ReadWhole(int length)
    {
        Span<byte> bytes = stackalloc byte[length];
        file.ReadExactly(bytes);
        if (!isBigEndian)
            bytes.Reverse();
        ulong whole = 0;
        foreach (byte next in bytes)
            whole = whole << 8 | next;
        return whole;
    }

    private readonly record struct Owner(ulong Variable, ulong Row);

    private readonly record struct Extent(long Position, long Length);
}
