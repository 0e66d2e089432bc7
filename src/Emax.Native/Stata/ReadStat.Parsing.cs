using System.Runtime.InteropServices;

namespace Emax.Native;

// What it takes to parse a stream, in any of the library's formats.
internal static unsafe partial class ReadStat
{
    public const int FloatType = 4;

    [LibraryImport(Library)]
    public static partial int readstat_set_metadata_handler(nint parser, delegate* unmanaged<nint, nint, int> handler);

    [LibraryImport(Library)]
    public static partial int readstat_set_open_handler(nint parser, delegate* unmanaged<nint, nint, int> handler);

    [LibraryImport(Library)]
    public static partial int readstat_set_close_handler(nint parser, delegate* unmanaged<nint, int> handler);

    [LibraryImport(Library)]
    public static partial int readstat_set_seek_handler(
        nint parser,
        delegate* unmanaged<long, SeekOrigin, nint, long> handler
    );

    [LibraryImport(Library)]
    public static partial int readstat_set_read_handler(
        nint parser,
        delegate* unmanaged<byte*, nuint, nint, nint> handler
    );

    [LibraryImport(Library)]
    public static partial int readstat_set_update_handler(
        nint parser,
        delegate* unmanaged<CLong, nint, nint, nint, int> handler
    );

    [LibraryImport(Library)]
    public static partial int readstat_set_io_ctx(nint parser, nint context);

    [LibraryImport(Library)]
    public static partial int readstat_set_handler_character_encoding(nint parser, byte* encoding);

    [LibraryImport(Library)]
    public static partial int readstat_set_row_limit(nint parser, CLong rows);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int readstat_parse_sav(nint parser, string path, nint context);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int readstat_parse_por(nint parser, string path, nint context);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int readstat_parse_sas7bdat(nint parser, string path, nint context);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int readstat_parse_sas7bcat(nint parser, string path, nint context);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int readstat_parse_xport(nint parser, string path, nint context);

    [LibraryImport(Library)]
    public static partial nint readstat_get_file_encoding(nint metadata);

    [LibraryImport(Library)]
    public static partial int readstat_get_file_format_version(nint metadata);

    [LibraryImport(Library)]
    public static partial nint readstat_variable_get_label(nint variable);

    [LibraryImport(Library)]
    public static partial nint readstat_variable_get_format(nint variable);

    [LibraryImport(Library)]
    public static partial int readstat_value_is_defined_missing(Value value, nint variable);
}
