namespace Emax.Data;

/// <summary>A model file's <c>[published]</c>: a table of a paper's figures.</summary>
internal static class PublishedFile
{
    public static Publication Read(TomlNode section, Func<TomlNode, Source> open)
    {
        using var table = TableReader.Open(
            open(section.Only("source", "file", "notes", "findings").Required("file")),
            new(),
            "table",
            "outcome",
            "value"
        );
        int[] names =
        [
            table.Column("table"),
            table.Find("case"),
            table.Column("group"),
            table.Column("outcome"),
            table.Find("type"),
        ];
        var (period, value, actual) = (table.Column("period"), table.Column("value"), table.Find("actual"));
        var figures = new List<PublishedFigure>();
        while (table.Read())
        {
            string[] words = Array.ConvertAll(names, table.Words);
            figures.Add(
                new(
                    words[0],
                    words[1],
                    words[2],
                    new(words[3], table.Whole(period), words[4].Length > 0 ? words[4] : OutcomeKey.AllTypes),
                    table.Optional(value),
                    table.Optional(actual)
                )
            );
        }
        return new(
            section.Required("source").Words,
            figures,
            section["notes"]?.AllWords ?? [],
            section["findings"]?.AllWords ?? []
        );
    }
}
