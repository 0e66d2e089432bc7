using System.Runtime.InteropServices;
using System.Text;
using Emax.Native;

namespace Emax.Tests;

/// <summary>Has ReadStat write a file of Stata, SPSS or SAS, with what only those files can say of a column.</summary>
internal sealed class PackageFile(DataSetFormat format)
{
    private const string Library = "libreadstat.so.1";
    private const int Int32Type = 3;
    private const int BinaryCompression = 2;

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    private delegate nint DataWriter(nint bytes, nint length, nint context);

    public bool IsCompressed { get; init; }

    /// <summary>The display format of every column of numbers. In SAS it also names their labels.</summary>
    public string Shown { get; init; }

    public string Description { get; init; }

    public Dictionary<int, string> Labels { get; init; } = [];

    /// <summary>The range of numbers that SPSS is to take as missing.</summary>
    public (double From, double To)? Missing { get; init; }

    public string Write(string path, Table table)
    {
        using var file = File.Create(path);
        DataWriter onBytes = (bytes, length, _) =>
        {
            byte[] copy = new byte[length];
            Marshal.Copy(bytes, copy, 0, copy.Length);
            file.Write(copy);
            return length;
        };
        nint writer = ReadStat.readstat_writer_init();
        ReadStat.Check(readstat_set_data_writer(writer, onBytes));
        if (IsCompressed)
            ReadStat.Check(readstat_writer_set_compression(writer, BinaryCompression));
        WriteRows(writer, table);
        ReadStat.readstat_writer_free(writer);
        GC.KeepAlive(onBytes);
        return path;
    }

    private static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text + "\0");

    private static int Insert(nint writer, nint variable, Cell cell, bool isText)
    {
        if (isText)
            return ReadStat.readstat_insert_string_value(writer, variable, cell.InFull);
        return cell.Number is { } number
            ? ReadStat.readstat_insert_double_value(writer, variable, number)
            : ReadStat.readstat_insert_missing_value(writer, variable);
    }

    private static int TextWidth(Cell[][] rows, int column) =>
        rows.Any(row => row[column].Words is not null) ? rows.Max(row => Bytes(row[column].InFull).Length) : 0;

    private void WriteRows(nint writer, Table table)
    {
        Cell[][] rows = [.. table.Rows];
        int[] widths = [.. table.Columns.Select((_, column) => TextWidth(rows, column))];
        nint labels = Labels.Count > 0 ? AddLabels(writer) : 0;
        nint[] variables = [.. table.Columns.Zip(widths, (name, width) => AddVariable(writer, name, width, labels))];
        ReadStat.Check(Begin(writer, new CLong(rows.Length)));
        foreach (var row in rows)
        {
            ReadStat.Check(ReadStat.readstat_begin_row(writer));
            for (int column = 0; column < row.Length; column++)
                ReadStat.Check(Insert(writer, variables[column], row[column], isText: widths[column] > 0));
            ReadStat.Check(ReadStat.readstat_end_row(writer));
        }
        ReadStat.Check(ReadStat.readstat_end_writing(writer));
    }

    private nint AddLabels(nint writer)
    {
        bool isStata = format == DataSetFormat.Stata;
        string name = format == DataSetFormat.SasCatalog ? Shown : "labels";
        nint set = readstat_add_label_set(writer, isStata ? Int32Type : ReadStat.DoubleType, Bytes(name));
        foreach (var (value, label) in Labels)
        {
            if (isStata)
                readstat_label_int32_value(set, value, Bytes(label));
            else
                readstat_label_double_value(set, value, Bytes(label));
        }
        return set;
    }

    private nint AddVariable(nint writer, string name, int width, nint labels)
    {
        string written = format == DataSetFormat.SpssPortable ? name.ToUpperInvariant() : name;
        if (width > 0)
            return ReadStat.readstat_add_variable(writer, written, ReadStat.StringType, (nuint)width);
        nint variable = ReadStat.readstat_add_variable(writer, written, ReadStat.DoubleType, sizeof(double));
        if (Shown is not null)
            readstat_variable_set_format(variable, Bytes(Shown));
        if (Description is not null)
            readstat_variable_set_label(variable, Bytes(Description));
        if (labels != 0)
            readstat_variable_set_label_set(variable, labels);
        if (Missing is var (from, to))
            ReadStat.Check(readstat_variable_add_missing_double_range(variable, from, to));
        return variable;
    }

    private int Begin(nint writer, CLong rows) =>
        format switch
        {
            DataSetFormat.Stata => ReadStat.readstat_begin_writing_dta(writer, 0, rows),
            DataSetFormat.Spss => readstat_begin_writing_sav(writer, 0, rows),
            DataSetFormat.SpssPortable => readstat_begin_writing_por(writer, 0, rows),
            DataSetFormat.Sas => readstat_begin_writing_sas7bdat(writer, 0, rows),
            DataSetFormat.SasTransport => readstat_begin_writing_xport(writer, 0, rows),
            _ => readstat_begin_writing_sas7bcat(writer, 0),
        };

    [DllImport(Library)]
    private static extern int readstat_set_data_writer(nint writer, DataWriter write);

    [DllImport(Library)]
    private static extern int readstat_writer_set_compression(nint writer, int compression);

    [DllImport(Library)]
    private static extern nint readstat_add_label_set(nint writer, int type, byte[] name);

    [DllImport(Library)]
    private static extern void readstat_label_int32_value(nint set, int value, byte[] label);

    [DllImport(Library)]
    private static extern void readstat_label_double_value(nint set, double value, byte[] label);

    [DllImport(Library)]
    private static extern void readstat_variable_set_format(nint variable, byte[] format);

    [DllImport(Library)]
    private static extern void readstat_variable_set_label(nint variable, byte[] label);

    [DllImport(Library)]
    private static extern void readstat_variable_set_label_set(nint variable, nint set);

    [DllImport(Library)]
    private static extern int readstat_variable_add_missing_double_range(nint variable, double from, double to);

    [DllImport(Library)]
    private static extern int readstat_begin_writing_sav(nint writer, nint context, CLong rows);

    [DllImport(Library)]
    private static extern int readstat_begin_writing_por(nint writer, nint context, CLong rows);

    [DllImport(Library)]
    private static extern int readstat_begin_writing_sas7bdat(nint writer, nint context, CLong rows);

    [DllImport(Library)]
    private static extern int readstat_begin_writing_xport(nint writer, nint context, CLong rows);

    [DllImport(Library)]
    private static extern int readstat_begin_writing_sas7bcat(nint writer, nint context);
}
