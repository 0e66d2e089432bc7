using System.Runtime.InteropServices;
using static Emax.Native.ReadStat;

namespace Emax.Native;

/// <summary>
/// Has ReadStat write a table as a .dta file. A column of width 0 is of numbers, and any other of texts.
/// </summary>
internal static unsafe class StataEncoder
{
    /// <summary>That of Stata 14 and later, whose texts are in UTF-8.</summary>
    private const byte FormatVersion = 118;

    private const int LongestText = 2045;

    public static void Write(Stream to, Table table, long rows, int[] widths)
    {
        if (widths.Max() > LongestText)
            throw new InputException(
                $"A Stata file takes text of at most {LongestText} bytes, but {table.Name} has longer."
            );
        nint writer = readstat_writer_init();
        var stream = GCHandle.Alloc(to);
        try
        {
            Check(readstat_set_data_writer(writer, &OnBytes));
            Check(readstat_writer_set_file_format_version(writer, FormatVersion));
            nint[] variables = [.. table.Columns.Zip(widths, (name, width) => AddVariable(writer, name, width))];
            Check(readstat_begin_writing_dta(writer, GCHandle.ToIntPtr(stream), new((nint)rows)));
            foreach (var row in table.Rows)
            {
                Check(readstat_begin_row(writer));
                for (int column = 0; column < row.Length; column++)
                    Check(Insert(writer, variables[column], row[column], isText: widths[column] > 0));
                Check(readstat_end_row(writer));
            }
            Check(readstat_end_writing(writer));
        }
        finally
        {
            readstat_writer_free(writer);
            stream.Free();
        }
    }

    private static nint AddVariable(nint writer, string name, int width) =>
        readstat_add_variable(writer, name, width > 0 ? StringType : DoubleType, (nuint)width);

    private static int Insert(nint writer, nint variable, Cell cell, bool isText)
    {
        if (isText)
            return readstat_insert_string_value(writer, variable, cell.InFull);
        if (cell.Number is { } number)
            return readstat_insert_double_value(writer, variable, number);
        return readstat_insert_missing_value(writer, variable);
    }

    /// <summary>Returns the bytes written, or -1 for a failure, since no exception may cross into C.</summary>
    [UnmanagedCallersOnly]
    private static nint OnBytes(byte* bytes, nuint length, nint context)
    {
        try
        {
            var stream = (Stream)GCHandle.FromIntPtr(context).Target!;
            stream.Write(new(bytes, (int)length));
            return (nint)length;
        }
        catch (IOException)
        {
            return -1;
        }
    }
}
