namespace Emax.Data;

/// <summary>The column, or the several columns, that name a person or an employer.</summary>
internal sealed class IdColumns(TableReader table, Cells[] parts)
{
    /// <summary>It stands in no identifier, so that two lists of parts never join to the same name.</summary>
    private const char Joint = '\u001f';

    private readonly Identifiers ids = new();

    public bool IsPresent => parts.Length > 0;

    /// <summary>The identifiers met so far.</summary>
    public int Count => ids.Names.Count;

    public string NameOf(int number) => ids.Names[number].Replace(Joint, '/');

    /// <summary>The number, from 0, of the current row's identifier; null if any part of it is missing.</summary>
    public int? Read()
    {
        foreach (var part in parts)
        {
            if (part.IsMissing())
                return null;
        }
        return parts is [var only] ? ids.Of(ValueOf(only)) : ids.Of(Joined());
    }

    /// <summary>The error for a row that must have an identifier, and has none.</summary>
    public InputException Lacking(string consequence)
    {
        var part = parts.First(part => part.Codes.Holds(table, part.Column));
        return table.Error(part.Column, $"is missing, so {consequence}.");
    }

    private string Joined() => string.Join(Joint, parts.Select(part => ValueOf(part).ToString()));

    private ReadOnlySpan<char> ValueOf(Cells part)
    {
        var name = table.Identifier(part.Column);

        // Only the file's decimal mark tells whether 7.000 is seven or seven thousand.
        bool mayBeThousands = name is [_, .., '.' or ',', '0', '0', '0'] && name.Length <= "999.000".Length;
        if (mayBeThousands && table.TryNumber(part.Column) is { } number)
            return Text.Exact(number);

        var value = Identifiers.ByValue(name);
        if (value.Length != name.Length && Identifiers.IsRounded(name))
        {
            throw table.Error(
                part.Column,
                $"is {name}, which has lost its last digits in a spreadsheet. Export it again, as text."
            );
        }
        return value;
    }
}
