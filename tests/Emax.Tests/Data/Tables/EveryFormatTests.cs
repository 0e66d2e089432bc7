using CsCheck;

namespace Emax.Tests;

public class EveryFormatTests
{
    private const int TablesOfEachKind = 8;

    private static IEnumerable<TestCaseData> Ways =>
        TableFiles.All.Select(way => new TestCaseData(way.Format, way.Packing));

    [TestCaseSource(nameof(Ways))]
    public void A_random_table_reads_back_the_same(TableFormat format, Packing packing)
    {
        using var scratch = new Scratch();
        void ReadsBack(Cell[][] rows)
        {
            var table = new Table("panel", "", ["wave", "id", "pay", "place"], rows);
            var read = RowsIn(TableFiles.Write(scratch, table, format, packing), table.Columns);
            string[][] expected = Array.ConvertAll(rows, row => Array.ConvertAll(row, cell => cell.InFull));
            // A folder has its rows in the order of its partitions.
            Assert.That(read, format == TableFormat.ParquetFolder ? Is.EquivalentTo(expected) : Is.EqualTo(expected));
        }

        string letters = format == TableFormat.SpssPortable ? "abc ,;\"'" : "abc ,;\"'|é中";
        Compare.ForAll(RandomRow(letters).Array[1, 30], TablesOfEachKind, ReadsBack);
    }

    [Test]
    public void Every_format_gives_the_same_moments([Values] TableFormat format)
    {
        using var scratch = new Scratch();
        Cell[][] rows =
        [
            [1, 1, "employed", 3000],
            [2, 1, "employed", 3000],
            [1, 2, "unemployed", (double?)null],
            [2, 2, "employed", 6000],
        ];
        var panel = new Table("panel", "", ["quarter", "person", "status", "wage"], rows);

        scratch.Emax("moments one-type --out ~/out --data", TableFiles.Write(scratch, panel, format));

        string ValueOf(string variable, string cell) =>
            scratch.Rows("out/moments.csv").Single(row => row["variable"] == variable && row["cell"] == cell)["value"];
        Assert.That(ValueOf("status", "unemployed"), Is.EqualTo("0.25"));
        Assert.That(ValueOf("wage", "mean"), Is.EqualTo("4000"));
    }

    private static Gen<Cell[]> RandomRow(string letters)
    {
        var pay = Gen.Int[-9_999_999, 99_999_999].Select(cents => cents % 5 == 0 ? null : (double?)(cents / 100.0));
        var place = Gen.String[Gen.Char[letters], 0, 12].Select(text => text.Trim());
        return Gen.Select(Gen.Int[1, 3], Gen.Int[1, int.MaxValue], pay, place, (a, b, c, d) =>
            new Cell[] { a, b, c, d }
        );
    }

    private static List<string[]> RowsIn(string path, IReadOnlyList<string> names)
    {
        using var table = TableReader.Open(new Source(path), new TableOptions(), names);
        int[] columns = [.. names.Select(table.Column)];
        string CellOf(int column) =>
            table.TryNumber(column) switch
            {
                double.NaN => "",
                double number => Text.Exact(number),
                null => table.Words(column),
            };

        var rows = new List<string[]>();
        while (table.Read())
            rows.Add(Array.ConvertAll(columns, CellOf));
        return rows;
    }
}
