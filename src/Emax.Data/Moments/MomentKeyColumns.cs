namespace Emax.Data;

/// <summary>The four columns of a table that name a moment. Their names may end in <paramref name="suffix"/>.</summary>
internal sealed class MomentKeyColumns(
    TableReader table,
    Func<MomentKey, MomentKey> respell,
    MomentLayout layout,
    string suffix = ""
)
{
    private readonly int groupColumn = layout.SoleGroup is null
        ? table.Column(layout.HeaderOf("group" + suffix))
        : layout.Usually(table, "group" + suffix);
    private readonly int variableColumn = table.Column(layout.HeaderOf("variable" + suffix));
    private readonly int periodColumn = layout.Usually(table, "period" + suffix);
    private readonly int cellColumn = layout.Usually(table, "cell" + suffix);

    /// <summary>The key in the current row.</summary>
    public MomentKey Read()
    {
        string group = groupColumn < 0 ? layout.SoleGroup! : NameIn(groupColumn);
        string variable = NameIn(variableColumn);
        int period = periodColumn < 0 ? 0 : table.Whole(periodColumn);
        string cell = cellColumn < 0 ? "all" : WithoutZeroFraction(NameIn(cellColumn));
        return respell(new MomentKey(group, variable, period, cell));
    }

    private string NameIn(int column)
    {
        string name = table.Words(column);
        if (name.Length == 0)
            throw table.Error(column, "is empty.");
        return name;
    }

    /// <summary>A spreadsheet may have turned the cell "1" into "1.0".</summary>
    private static string WithoutZeroFraction(string name)
    {
        if (name.Split('.', ',') is not [var whole, var fraction])
            return name;
        string digits = whole.StartsWith('-') ? whole[1..] : whole;
        bool startsWithDigits = digits.Length > 0 && digits.All(char.IsAsciiDigit);
        bool isWholeNumber = startsWithDigits && fraction.All(digit => digit == '0');
        return isWholeNumber ? whole : name;
    }
}
