using Emax.Native;

namespace Emax.Data;

/// <summary>The file in which SAS keeps the labels of values.</summary>
internal static class SasCatalog
{
    private const string CatalogExtension = ".sas7bcat";

    /// <summary>It is named as the data set, or else "formats".</summary>
    public static FileContents? Beside(FileContents file)
    {
        string stem = Path.GetFileName(file.Source.Entry ?? file.Source.FileName).Split(".sas7bdat")[0];
        return file.Beside(stem + CatalogExtension) ?? file.Beside("formats" + CatalogExtension);
    }

    /// <summary>The labels of numbers, by the name of their format.</summary>
    public static Dictionary<string, Dictionary<double, string>> LabelsIn(FileContents catalog, string? encoding)
    {
        using var stream = catalog.OpenSeekable();
        var text = new DataSetText(stream, DataSetFormat.SasCatalog, encoding);
        var sets = DataSet.Read(stream, DataSetFormat.SasCatalog, new HashSet<int>(), text.Decode).LabelSets;
        return new(sets, StringComparer.OrdinalIgnoreCase);
    }
}
