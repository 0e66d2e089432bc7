using CsCheck;

namespace Emax.Tests;

public class QuotesAndRowNamesTests
{
    [TestCase("5'10\"", "5'10\"")]
    [TestCase("a \"b", "a \"b")]
    [TestCase("\"Big Al", "\"Big Al")]
    [TestCase("\"5'10\"\"\"", "5'10\"")]
    [TestCase("\"5'10\\\"\"", "5'10\"")]
    [TestCase("\"5\\\"\ttall\"", "5\"\ttall")]
    [TestCase("\"C:\\\"", "C:\\")]
    [TestCase(" \"a\tb\" ", "a\tb")]
    [TestCase("\"a\nb\"", "a\nb")]
    [TestCase("\"a\"", "a")]
    [TestCase("Mill\0", "Mill")]
    public void No_quote_joins_two_rows(string written, string meant)
    {
        using var scratch = new Scratch();
        var rows = Enumerable.Range(1, 4).Select(id => $"{id}\t{written}\t{id}000.50\tsomewhere\n");
        string path = scratch.Write("d.tsv", "id\tnote\twage\tplace\n" + string.Concat(rows));
        Assert.That(TableColumn.Numbers(path, "wage"), Is.EqualTo(new[] { 1000.5, 2000.5, 3000.5, 4000.5 }));
        Assert.That(TableColumn.Words(path, "note"), Is.All.EqualTo(meant));
    }

    [Test]
    public void A_quote_that_never_closes_is_noted_only_in_a_column_that_is_used()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("d.csv", "a,b\n\"7,1\n8,2\n");
        Assert.That(TableColumn.Notes(path, "a"), Has.One.Contains("row 2: a quote opens a"));
        Assert.That(TableColumn.Notes(path, "b"), Is.Empty);
    }

    [Test]
    public void Quotes_that_enclose_what_looks_like_rows_are_refused()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("d.csv", "id,firm,wage\n1,Mill,10\n2,\",20\n3,\",30\n");
        Assert.That(Compare.Refusal(() => TableColumn.Numbers(path, "wage")), Does.Contain("row 3: firm opens with"));
    }

    [Test]
    public void A_text_of_many_lines_is_one_cell()
    {
        using var scratch = new Scratch();
        string lines = string.Join('\n', Enumerable.Repeat("and so, on", 300));
        string path = scratch.Write("d.csv", $"wage,note\n10,\"first\n{lines}\"\n20,\n");
        Assert.That(TableColumn.Numbers(path, "wage"), Is.EqualTo(new[] { 10, 20 }));
    }

    [Test]
    public void Quotes_are_judged_alike_wherever_the_text_is_cut()
    {
        static string Filtered(string text, int atOnce)
        {
            using var reader = new StrayQuotes(new StringReader(text), ',');
            char[] buffer = new char[atOnce];
            string all = "";
            for (int length = reader.Read(buffer); length > 0; length = reader.Read(buffer))
                all += new string(buffer, 0, length);
            return all;
        }

        static void IsJudgedAlike((string Text, int AtOnce) cut)
        {
            string whole = Filtered(cut.Text, cut.Text.Length);
            Assert.That(Filtered(cut.Text, cut.AtOnce), Is.EqualTo(whole));
            Assert.That(whole, Has.Length.EqualTo(cut.Text.Length));
            Assert.That(whole.Count(letter => letter == '"') % 2, Is.Zero);
        }

        Compare.ForAll(Gen.Select(Gen.String[Gen.Char["a\"\"\",,\n \\"], 1, 30], Gen.Int[1, 7]), 5000, IsJudgedAlike);
    }

    [TestCase("\"id\" \"wage\"\n\"1\" 7 10.5\n\"2\" 8 NA\n")]
    [TestCase("\"id\",\"wage\"\n\"Ann\",7,10.5\n\"Bo\",8,NA\n")]
    [TestCase("\"\",\"id\",\"wage\"\n\"1\",7,10.5\n\"2\",8,NA\n")]
    [TestCase("id\twage\n1\t7\t10.5\n2\t8\t\n")]
    [TestCase("id wage\n1 7 10,5\n2 8 NA\n")]
    [TestCase("id wage\n7 10.5\n8 NA\n")]
    [TestCase("id\twage\n7\t10.5\t\n8\tNA\t\n")]
    [TestCase("x,id,x,,wage\n1,7,2,3,10.5\n1,8,2,3,\n")]
    public void What_R_and_pandas_write_keeps_its_columns(string text)
    {
        using var scratch = new Scratch();
        string path = scratch.Write("d.txt", text);
        Assert.That(TableColumn.Numbers(path, "id"), Is.EqualTo(new[] { 7, 8 }));
        Assert.That(TableColumn.Numbers(path, "wage"), Is.EqualTo(new[] { 10.5, double.NaN }));
    }

    [TestCase("id,wage\n1,3,000\n2,4,500\n")]
    [TestCase("id\twage\n1\t10\t5\n1\t20\t6\n")]
    public void A_field_too_many_is_not_taken_for_a_row_name(string text)
    {
        using var scratch = new Scratch();
        string path = scratch.Write("d.txt", text);
        Assert.That(Compare.Refusal(() => TableColumn.Numbers(path, "wage")), Does.Contain("it has 3 fields"));
    }

    [Test]
    public void A_name_with_a_space_is_one_column()
    {
        using var scratch = new Scratch();
        Assert.That(
            TableColumn.Numbers(scratch.Write("d.csv", "net wage\n1\n2\n"), "net_wage"),
            Is.EqualTo(new[] { 1, 2 })
        );
    }
}
