using System.Runtime.InteropServices;
using System.Text;
using static Emax.Native.ReadStat;

namespace Emax.Native;

/// <summary>Collects what ReadStat finds in a .dta file. The library calls the handlers with this object as their context.</summary>
internal sealed unsafe class StataParser(IReadOnlySet<int> wanted)
{
    private readonly StataFile file = new();

    /// <summary>One copy of each text, however many rows have it.</summary>
    private readonly Dictionary<string, string> texts = [];

    public StataFile Parse(string path, string? encoding)
    {
        nint parser = readstat_parser_init();
        var self = GCHandle.Alloc(this);
        try
        {
            Check(readstat_set_variable_handler(parser, &OnVariable));
            if (wanted.Count > 0)
            {
                Check(readstat_set_value_handler(parser, &OnValue));
                Check(readstat_set_value_label_handler(parser, &OnLabel));
            }
            // The parser keeps the pointer to the encoding's name, so it stays pinned throughout.
            fixed (byte* name = encoding is null ? null : Encoding.UTF8.GetBytes(encoding + "\0"))
            {
                Check(readstat_set_file_character_encoding(parser, name));
                Check(readstat_parse_dta(parser, path, GCHandle.ToIntPtr(self)));
            }
            return file;
        }
        finally
        {
            readstat_parser_free(parser);
            self.Free();
        }
    }

    private static StataParser Of(nint context) => (StataParser)GCHandle.FromIntPtr(context).Target!;

    private static string Words(nint text) => Marshal.PtrToStringUTF8(text) ?? "";

    private static bool IsMissing(Value value, nint variable) => readstat_value_is_missing(value, variable) != 0;

    [UnmanagedCallersOnly]
    private static int OnVariable(int index, nint variable, nint labelSet, nint context) =>
        Of(context).AddVariable(index, Words(readstat_variable_get_name(variable)), Words(labelSet));

    /// <summary>No exception may cross into C.</summary>
    [UnmanagedCallersOnly]
    private static int OnValue(int row, nint variable, Value value, nint context)
    {
        try
        {
            Of(context).AddValue(variable, value);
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
        if (!IsMissing(value, variable: 0))
            Of(context).file.Labels[(Words(labelSet), readstat_double_value(value))] = Words(label).Trim();
        return Go;
    }

    private int AddVariable(int index, string name, string labelSet)
    {
        file.Variables.Add(new(name, labelSet));
        return wanted.Contains(index) ? Go : SkipVariable;
    }

    private void AddValue(nint variable, Value value)
    {
        var target = file.Variables[readstat_variable_get_index(variable)];
        if (value.Type is StringType or StringReferenceType)
            target.Texts.Add(SharedCopy(Words(value.Union).Trim()));
        else
            target.Numbers.Add(IsMissing(value, variable) ? double.NaN : readstat_double_value(value));
    }

    private string SharedCopy(string text) => texts.TryAdd(text, text) ? text : texts[text];
}
