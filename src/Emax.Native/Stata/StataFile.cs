namespace Emax.Native;

/// <summary>Stata's .dta, written through ReadStat. <see cref="DataSet"/> reads it.</summary>
internal static class StataFile
{
    /// <summary>
    /// Writes format 118. <paramref name="widths"/> has the bytes of each column's longest text, or 0 for numbers.
    /// </summary>
    public static void Write(Stream to, Table table, long rows, int[] widths)
    {
        ReadStat.Require();
        StataEncoder.Write(to, table, rows, widths);
    }
}
