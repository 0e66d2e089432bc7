namespace Emax.Data;

/// <summary>
/// Which columns of a table of moments hold what: as Emax writes them, or as <c>data.moments</c> says.
/// </summary>
internal sealed class MomentLayout
{
    public const string Key = "moments";

    private static readonly string[] Roles = [.. MomentsFile.KeyColumns, "value", "n", "se"];

    private readonly TomlNode? headers;

    private MomentLayout(TomlNode? headers, IReadOnlyList<string> groups)
    {
        this.headers = headers?.Only(Roles);
        SoleGroup = groups is [var only] ? only : null;
    }

    public static MomentLayout Usual { get; } = new(null, []);

    /// <summary>That of every row, if the table has no such column.</summary>
    public string? SoleGroup { get; }

    /// <summary>Whether the file says that its data is a table of moments.</summary>
    public bool IsDeclared => headers is not null;

    public static MomentLayout In(TomlNode data, IReadOnlyList<string> groups) => new(data[Key], groups);

    public string HeaderOf(string role) => headers?[role]?.Words ?? role;

    /// <summary>-1 if the table lacks it, which is an error if the file names its header.</summary>
    public int Optional(TableReader table, string role) =>
        headers?[role] is null ? table.Find(role) : table.Column(HeaderOf(role));

    /// <summary>A column that only a declared layout may go without.</summary>
    public int Usually(TableReader table, string role) => IsDeclared ? Optional(table, role) : table.Column(role);
}
