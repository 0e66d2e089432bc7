namespace Emax.Data;

/// <summary>The four columns of a table that name a moment. Their names may end in <paramref name="suffix"/>.</summary>
internal sealed class MomentKeyColumns(TableReader table, Func<MomentKey, MomentKey> respell, string suffix = "")
{
    private readonly int groupColumn = table.Column("group" + suffix);
    private readonly int variableColumn = table.Column("variable" + suffix);
    private readonly int periodColumn = table.Column("period" + suffix);
    private readonly int cellColumn = table.Column("cell" + suffix);

    /// <summary>The key in the current row.</summary>
    public MomentKey Read()
    {
        string group = NameIn(groupColumn);
        string variable = NameIn(variableColumn);
        int period = table.Whole(periodColumn);
        string cell = WithoutZeroFraction(NameIn(cellColumn));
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
        bool startsWithDigits = whole.Length > 0 && whole.All(char.IsAsciiDigit);
        bool isWholeNumber = startsWithDigits && fraction.All(digit => digit == '0');
        return isWholeNumber ? whole : name;
    }
}
