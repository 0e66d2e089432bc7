using System.Runtime.InteropServices;
using System.Text;
using static Emax.Native.ReadStat;

namespace Emax.Native;

/// <summary>A variable of a Stata file. It has either numbers, with NaN for every kind of missing value, or texts.</summary>
internal sealed record StataVariable(string Name, string LabelSet)
{
    public List<double> Numbers { get; } = [];

    public List<string> Texts { get; } = [];
}

/// <summary>Reads and writes Stata's .dta through ReadStat.</summary>
internal sealed unsafe class StataFile
{
    private const int LongestText = 2045;

    private readonly Dictionary<string, string> texts = [];
    private IReadOnlySet<int> wanted = new HashSet<int>();

    public List<StataVariable> Variables { get; } = [];

    /// <summary>By the name of a label set and a value.</summary>
    public Dictionary<(string, double), string> Labels { get; } = [];

    /// <summary>Names every variable, and loads those at the wanted positions.</summary>
    public static StataFile Read(string path, IReadOnlySet<int> wanted, string? encoding)
    {
        Require();
        var file = new StataFile { wanted = wanted };
        var (parser, handle) = (readstat_parser_init(), GCHandle.Alloc(file));
        try
        {
            Check(readstat_set_variable_handler(parser, &OnVariable));
            if (wanted.Count > 0)
                Check(
                    readstat_set_value_handler(parser, &OnValue) | readstat_set_value_label_handler(parser, &OnLabel)
                );
            // The parser keeps the pointer.
            fixed (byte* name = encoding is null ? null : Encoding.UTF8.GetBytes(encoding + "\0"))
                Check(
                    readstat_set_file_character_encoding(parser, name)
                        | readstat_parse_dta(parser, path, GCHandle.ToIntPtr(handle))
                );
            return file;
        }
        finally
        {
            readstat_parser_free(parser);
            handle.Free();
        }
    }

    /// <summary>Writes format 118. <paramref name="widths"/> has the bytes of each column's longest text, or 0 for numbers.</summary>
    public static void Write(Stream to, Table table, long rows, int[] widths)
    {
        Require();
        if (widths.Max() > LongestText)
            throw new InputException(
                $"A Stata file takes text of at most {LongestText} bytes, but {table.Name} has longer."
            );
        var (writer, handle) = (readstat_writer_init(), GCHandle.Alloc(to));
        try
        {
            Check(readstat_set_data_writer(writer, &OnBytes) | readstat_writer_set_file_format_version(writer, 118));
            nint[] variables =
            [
                .. table.Columns.Zip(widths, (name, width) =>
                    readstat_add_variable(writer, name, width > 0 ? StringType : DoubleType, (nuint)width)
                ),
            ];
            Check(readstat_begin_writing_dta(writer, GCHandle.ToIntPtr(handle), new((nint)rows)));
            foreach (var row in table.Rows)
            {
                Check(readstat_begin_row(writer));
                for (int i = 0; i < row.Length; i++)
                {
                    Check(
                        widths[i] > 0 ? readstat_insert_string_value(writer, variables[i], row[i].InFull)
                        : row[i].Number is { } number ? readstat_insert_double_value(writer, variables[i], number)
                        : readstat_insert_missing_value(writer, variables[i])
                    );
                }
                Check(readstat_end_row(writer));
            }
            Check(readstat_end_writing(writer));
        }
        finally
        {
            readstat_writer_free(writer);
            handle.Free();
        }
    }

    private static StataFile Of(nint context) => (StataFile)GCHandle.FromIntPtr(context).Target!;

    private static string Words(nint text) => Marshal.PtrToStringUTF8(text) ?? "";

    [UnmanagedCallersOnly]
    private static int OnVariable(int index, nint variable, nint labelSet, nint context)
    {
        Of(context).Variables.Add(new(Words(readstat_variable_get_name(variable)), Words(labelSet)));
        return Of(context).wanted.Contains(index) ? Go : SkipVariable;
    }

    /// <summary>No exception may cross into C.</summary>
    [UnmanagedCallersOnly]
    private static int OnValue(int row, nint variable, Value value, nint context)
    {
        try
        {
            var file = Of(context);
            var target = file.Variables[readstat_variable_get_index(variable)];
            if (value.Type is StringType or StringReferenceType)
                target.Texts.Add(
                    Words(value.Union).Trim() is var text && file.texts.TryAdd(text, text) ? text : file.texts[text]
                );
            else
                target.Numbers.Add(
                    readstat_value_is_missing(value, variable) != 0 ? double.NaN : readstat_double_value(value)
                );
            return Go;
        }
        catch (OutOfMemoryException)
        {
            return Abort;
        }
    }

    [UnmanagedCallersOnly]
    private static int OnLabel(nint labelSet, Value value, nint label, nint context)
    {
        if (readstat_value_is_missing(value, 0) == 0)
            Of(context).Labels[(Words(labelSet), readstat_double_value(value))] = Words(label).Trim();
        return Go;
    }

    [UnmanagedCallersOnly]
    private static nint OnBytes(byte* bytes, nuint length, nint context)
    {
        try
        {
            ((Stream)GCHandle.FromIntPtr(context).Target!).Write(new(bytes, (int)length));
            return (nint)length;
        }
        catch (IOException)
        {
            return -1;
        }
    }
}
