namespace Emax.Data;

/// <summary>
/// A model file's <c>data.missing</c>: a list of codes for all columns, or a table of them by column. A column is named
/// as the panel or as the model names it, and <c>*</c> is every column.
/// </summary>
internal sealed class MissingRules
{
    private const string EveryColumn = "*";

    private readonly (string[] Names, TomlNode Place, MissingCodes Codes)[] byColumn = [];

    /// <param name="node">The key, if the file has it.</param>
    /// <param name="namesOfRole">The panel's names for one of the model's; null if it is none of the model's.</param>
    public MissingRules(TomlNode? node, Func<string, string[]?> namesOfRole)
    {
        if (node is not { IsTable: true })
        {
            Shared = MissingCodes.From(node);
            return;
        }
        Shared = MissingCodes.From(node[EveryColumn]);
        byColumn =
        [
            .. from entry in node.Entries
            where entry.Key != EveryColumn
            select (namesOfRole(entry.Key) ?? [entry.Key], entry.Value, MissingCodes.From(entry.Value)),
        ];
    }

    /// <summary>Those that hold in every column.</summary>
    public MissingCodes Shared { get; }

    /// <summary>Those that are given for this column in particular.</summary>
    public MissingCodes Own(string header)
    {
        var rules = byColumn.Where(rule => rule.Names.Any(name => Headers.SameName(header, name)));
        return new(rules.SelectMany(rule => rule.Codes.Codes));
    }

    public MissingCodes In(string header) => new([.. Own(header).Codes, .. Shared.Codes]);

    /// <summary>Codes under a misspelt name would be passed over in silence.</summary>
    public void RequireColumnsOf(TableReader table)
    {
        foreach (var (names, place, _) in byColumn)
        {
            if (!table.Header.Any(header => Headers.SameName(header, names[0])))
                throw place.Error(
                    $"{place.Path} is for no column of {table.Source}. {Text.Suggest(names[0], table.Header)}"
                );
        }
    }
}
