using System.Runtime.InteropServices;

namespace Emax.Native;

/// <summary>The functions of ReadStat that Emax uses.</summary>
internal static unsafe partial class ReadStat
{
    // What a handler tells the parser.
    public const int Go = 0;
    public const int Abort = 1;
    public const int SkipVariable = 2;

    // The types of a value.
    public const int StringType = 0;
    public const int DoubleType = 5;
    public const int StringReferenceType = 6;

    private const string Library = SystemLibrary.ReadStatImport;

    public static bool IsInstalled => SystemLibrary.ReadStat.IsInstalled;

    public static void Require()
    {
        if (!IsInstalled)
            throw new InputException(
                "Stata, SPSS and SAS files need the ReadStat library, which is not installed "
                    + $"({SystemLibrary.ReadStat.InstallHint}). CSV and Parquet need nothing."
            );
    }

    public static void Check(int status)
    {
        if (status != 0)
            throw new IOException(Marshal.PtrToStringUTF8(readstat_error_message(status)));
    }

    [LibraryImport(Library)]
    public static partial nint readstat_error_message(int status);

    [LibraryImport(Library)]
    public static partial nint readstat_parser_init();

    [LibraryImport(Library)]
    public static partial void readstat_parser_free(nint parser);

    [LibraryImport(Library)]
    public static partial int readstat_set_variable_handler(
        nint parser,
        delegate* unmanaged<int, nint, nint, nint, int> handler
    );

    [LibraryImport(Library)]
    public static partial int readstat_set_value_handler(
        nint parser,
        delegate* unmanaged<int, nint, Value, nint, int> handler
    );

    [LibraryImport(Library)]
    public static partial int readstat_set_value_label_handler(
        nint parser,
        delegate* unmanaged<nint, Value, nint, nint, int> handler
    );

    [LibraryImport(Library)]
    public static partial int readstat_set_file_character_encoding(nint parser, byte* encoding);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int readstat_parse_dta(nint parser, string path, nint context);

    [LibraryImport(Library)]
    public static partial nint readstat_variable_get_name(nint variable);

    [LibraryImport(Library)]
    public static partial int readstat_variable_get_index(nint variable);

    [LibraryImport(Library)]
    public static partial int readstat_value_is_missing(Value value, nint variable);

    [LibraryImport(Library)]
    public static partial double readstat_double_value(Value value);

    [LibraryImport(Library)]
    public static partial nint readstat_writer_init();

    [LibraryImport(Library)]
    public static partial void readstat_writer_free(nint writer);

    [LibraryImport(Library)]
    public static partial int readstat_set_data_writer(
        nint writer,
        delegate* unmanaged<byte*, nuint, nint, nint> write
    );

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint readstat_add_variable(nint writer, string name, int type, nuint width);

    [LibraryImport(Library)]
    public static partial int readstat_writer_set_file_format_version(nint writer, byte version);

    [LibraryImport(Library)]
    public static partial int readstat_begin_writing_dta(nint writer, nint context, CLong rows);

    [LibraryImport(Library)]
    public static partial int readstat_begin_row(nint writer);

    [LibraryImport(Library)]
    public static partial int readstat_insert_double_value(nint writer, nint variable, double value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int readstat_insert_string_value(nint writer, nint variable, string value);

    [LibraryImport(Library)]
    public static partial int readstat_insert_missing_value(nint writer, nint variable);

    [LibraryImport(Library)]
    public static partial int readstat_end_row(nint writer);

    [LibraryImport(Library)]
    public static partial int readstat_end_writing(nint writer);

    /// <summary><c>readstat_value_t</c>: a union, its type, and flags that the library's own functions read.</summary>
    internal readonly record struct Value(nint Union, int Type, int Flags);
}
