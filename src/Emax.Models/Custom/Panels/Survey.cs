namespace Emax.Models.Custom;

/// <summary>A real or simulated panel, in the names of a custom model.</summary>
/// <param name="Source">For messages.</param>
/// <param name="Names">The states, formulas and amounts that it has columns for.</param>
/// <param name="People">Group by group.</param>
internal sealed record Survey(string Source, string[] Names, Respondent[] People)
{
    /// <summary>-1 if it has no such column.</summary>
    public int ColumnOf(string name) =>
        Array.FindIndex(Names, own => own.Equals(name, StringComparison.OrdinalIgnoreCase));
}

/// <summary>One person's rows, in order of time.</summary>
internal sealed record Respondent(string Group, SurveyRow[] Rows);

/// <summary>One row, with NaN for what is missing. Its number is the file's.</summary>
internal readonly record struct SurveyRow(int Period, double Weight, double[] Cells, long Number);
