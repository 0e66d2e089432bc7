namespace Emax.Data;

/// <summary>What to tell someone who gives a wide file without <c>[data.wide]</c>.</summary>
internal static class WideHint
{
    private const int MostLinesShown = 12;

    /// <summary>Throws if the likely reason why a table lacks a column is that it is wide.</summary>
    /// <param name="table">The file.</param>
    /// <param name="name">The column that it lacks.</param>
    /// <param name="role">The key of <c>data.columns</c> for it.</param>
    public static void ThrowIfWide(TableReader table, string name, string role)
    {
        if (Evidence(table.Header, name) is not var (sign, lines))
            return;
        throw new InputException(
            $"{table.Source} has no column '{name}'. It looks wide, {sign}, but a row per person and period is "
                + $"needed. This in the model file reshapes it:\n\n[data.wide]\n{string.Join('\n', lines)}\n\n"
                + $"data.columns.{role} says which column to use, be it one of these or of the file. "
                + "\"emax inspect\" lists them all."
        );
    }

    /// <summary>What shows that the file is wide, and the lines that would reshape it.</summary>
    private static (string Sign, string[] Lines)? Evidence(IReadOnlyList<string> header, string lacking)
    {
        bool IsLacking(WideSeries series) => Headers.SameName(series.Name, lacking);

        // A long file may have numbered columns too, such as a dummy for each occupation.
        bool hasTime = header.Any(WideGuess.NamesTime);
        var panel = WideGuess.PanelIn(header);
        if (panel.Any(IsLacking) || (panel.Length > 0 && !hasTime))
        {
            WideSeries[] shown = [.. panel.OrderByDescending(IsLacking).Take(MostLinesShown)];
            string names = Text.List(shown[0].Columns.Select(column => header[column.Position]), most: 3);
            return ($"with a column for each time ({names})", Array.ConvertAll(shown, WideGuess.LineOf));
        }
        if (WideGuess.IsNlsExtract(header) && !hasTime)
        {
            const string Advice = "# Each variable's reference numbers, by year, from the extract's codebook:";
            return ("like an extract from NLS Investigator", [Advice, .. WideGuess.NlsExample]);
        }
        return null;
    }
}
