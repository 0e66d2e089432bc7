namespace Emax.Data;

/// <summary>A model file's <c>[published]</c>: a table of a paper's figures.</summary>
internal static class PublishedFile
{
    public static Publication Read(TomlNode section, Func<TomlNode, Source> open)
    {
        section.Only("source", "file", "notes", "findings");
        var figures = ReadFigures(open(section.Required("file")));
        return new(
            section.Required("source").Words,
            figures,
            section["notes"]?.AllWords ?? [],
            section["findings"]?.AllWords ?? []
        );
    }

    private static List<PublishedFigure> ReadFigures(Source source)
    {
        using var rows = TableReader.Open(source, new(), "table", "outcome", "value");
        int table = rows.Column("table");
        int @case = rows.Find("case");
        int group = rows.Column("group");
        int outcome = rows.Column("outcome");
        int type = rows.Find("type");
        int period = rows.Column("period");
        int value = rows.Column("value");
        int actual = rows.Find("actual");

        var figures = new List<PublishedFigure>();
        while (rows.Read())
        {
            string typeName = rows.Words(type).Length > 0 ? rows.Words(type) : OutcomeKey.AllTypes;
            var key = new OutcomeKey(rows.Words(outcome), rows.Whole(period), typeName);
            figures.Add(
                new(
                    rows.Words(table),
                    rows.Words(@case),
                    rows.Words(group),
                    key,
                    rows.Optional(value),
                    rows.Optional(actual)
                )
            );
        }
        return figures;
    }
}
