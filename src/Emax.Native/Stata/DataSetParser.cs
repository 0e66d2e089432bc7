using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using System.Text;
using static Emax.Native.ReadStat;

namespace Emax.Native;

/// <summary>
/// Collects what ReadStat finds in a file. The library calls the handlers with this object as their context.
/// </summary>
internal sealed unsafe class DataSetParser(DataSetFormat format, IReadOnlySet<int> wanted, TextDecoder decode)
{
    private const string Utf8 = "UTF-8";
    private const int FirstStataInUtf8 = 118;

    private readonly DataSet data = new();

    /// <summary>One copy of each text, however many rows have it.</summary>
    private readonly Dictionary<string, string> texts = [];

    private bool stopsAtMetadata;
    private string? declaredEncoding;

    /// <summary>What went wrong in a handler, since no exception may cross into C.</summary>
    private Exception? failure;

    public static string? DeclaredEncoding(Stream file, DataSetFormat format)
    {
        // The library translates a portable file's own alphabet.
        if (format == DataSetFormat.SpssPortable)
            return Utf8;
        var parser = new DataSetParser(format, new HashSet<int>(), Encoding.Latin1.GetString)
        {
            stopsAtMetadata = true,
        };
        // A damaged file fails again when it is parsed.
        _ = parser.Run(new ParserInput(file, []));
        return parser.declaredEncoding;
    }

    public DataSet Parse(ParserInput input)
    {
        int status = Run(input);
        if ((failure ?? input.Failure) is { } error)
            ExceptionDispatchInfo.Throw(error);
        Check(status);
        return data;
    }

    private static DataSetParser Of(nint context) => (DataSetParser)GCHandle.FromIntPtr(context).Target!;

    [UnmanagedCallersOnly]
    private static int OnMetadata(nint metadata, nint context) => Of(context).KeepEncoding(metadata);

    [UnmanagedCallersOnly]
    private static int OnVariable(int index, nint variable, nint labelSet, nint context)
    {
        try
        {
            return Of(context).AddVariable(index, variable, labelSet);
        }
        catch (Exception error)
        {
            return Of(context).Fail(error);
        }
    }

    [UnmanagedCallersOnly]
    private static int OnValue(int row, nint variable, Value value, nint context)
    {
        try
        {
            Of(context).AddValue(variable, value);
            return Go;
        }
        catch (Exception error)
        {
            return Of(context).Fail(error);
        }
    }

    [UnmanagedCallersOnly]
    private static int OnLabel(nint labelSet, Value value, nint label, nint context)
    {
        try
        {
            Of(context).AddLabel(labelSet, value, label);
            return Go;
        }
        catch (Exception error)
        {
            return Of(context).Fail(error);
        }
    }

    private static bool IsText(Value value) => value.Type is StringType or StringReferenceType;

    private int Run(ParserInput input)
    {
        nint parser = readstat_parser_init();
        var self = GCHandle.Alloc(this);
        var inputHandle = GCHandle.Alloc(input);
        try
        {
            ParserInput.Attach(parser, inputHandle);
            SetHandlers(parser);
            return ParseFormat(parser, GCHandle.ToIntPtr(self));
        }
        finally
        {
            readstat_parser_free(parser);
            inputHandle.Free();
            self.Free();
        }
    }

    private void SetHandlers(nint parser)
    {
        // Texts come as their bytes, for the library would give up the file over one bad byte in any of them.
        Check(readstat_set_handler_character_encoding(parser, encoding: null));
        Check(readstat_set_metadata_handler(parser, &OnMetadata));
        Check(readstat_set_variable_handler(parser, &OnVariable));
        Check(readstat_set_value_label_handler(parser, &OnLabel));
        if (wanted.Count > 0)
            Check(readstat_set_value_handler(parser, &OnValue));
        else
            Check(readstat_set_row_limit(parser, new CLong(1)));
    }

    private int ParseFormat(nint parser, nint context) =>
        format switch
        {
            DataSetFormat.Stata => readstat_parse_dta(parser, path: "", context),
            DataSetFormat.Spss => readstat_parse_sav(parser, path: "", context),
            DataSetFormat.SpssPortable => readstat_parse_por(parser, path: "", context),
            DataSetFormat.Sas => readstat_parse_sas7bdat(parser, path: "", context),
            DataSetFormat.SasTransport => readstat_parse_xport(parser, path: "", context),
            _ => readstat_parse_sas7bcat(parser, path: "", context),
        };

    private int Fail(Exception error)
    {
        failure = error;
        return Abort;
    }

    private int KeepEncoding(nint metadata)
    {
        bool isAlwaysUtf8 =
            format == DataSetFormat.Stata && readstat_get_file_format_version(metadata) >= FirstStataInUtf8;
        declaredEncoding = isAlwaysUtf8 ? Utf8 : Marshal.PtrToStringUTF8(readstat_get_file_encoding(metadata));
        return stopsAtMetadata ? Abort : Go;
    }

    private int AddVariable(int index, nint variable, nint labelSet)
    {
        data.Variables.Add(
            new DataSetVariable(
                Name: Words(readstat_variable_get_name(variable)),
                Description: Words(readstat_variable_get_label(variable)),
                Format: Words(readstat_variable_get_format(variable)),
                LabelSet: Words(labelSet)
            )
        );
        return wanted.Contains(index) ? Go : SkipVariable;
    }

    private void AddValue(nint variable, Value value)
    {
        var target = data.Variables[readstat_variable_get_index(variable)];
        bool isMissing = readstat_value_is_missing(value, variable) != 0;
        if (isMissing && readstat_value_is_defined_missing(value, variable) != 0)
            target.DeclaredMissing++;
        if (IsText(value))
            target.Texts.Add(isMissing ? "" : SharedCopy(Words(value.Union)));
        else
            target.Numbers.Add(isMissing ? double.NaN : NumberOf(value));
    }

    private void AddLabel(nint labelSet, Value value, nint label)
    {
        if (IsText(value) || readstat_value_is_missing(value, variable: 0) != 0)
            return;
        string name = Words(labelSet);
        if (!data.LabelSets.TryGetValue(name, out var labels))
            data.LabelSets[name] = labels = [];
        labels[NumberOf(value)] = Words(label);
    }

    private double NumberOf(Value value)
    {
        double number = readstat_double_value(value);
        if (value.Type == FloatType)
            return ShownNumber.Of((float)number);
        // A portable file spells its numbers in base 30, which leaves their last binary digits to chance.
        return format == DataSetFormat.SpssPortable ? ShownNumber.ToSureDigits(number) : number;
    }

    private string Words(nint text) => decode(MemoryMarshal.CreateReadOnlySpanFromNullTerminated((byte*)text)).Trim();

    private string SharedCopy(string text) => texts.TryAdd(text, text) ? text : texts[text];
}
