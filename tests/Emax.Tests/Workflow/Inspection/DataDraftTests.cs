using System.Text.RegularExpressions;
using Emax.Workflow;

namespace Emax.Tests;

/// <summary>The <c>[data]</c> table that <c>emax inspect</c> prints. Here spaces part a file's rows.</summary>
public partial class DataDraftTests
{
    [TestCase("id,year 1,1990 1,1991", "period = \"year\"")]
    [TestCase("id,year 1,79 1,80", "time_format = \"yy\"")]
    [TestCase("id,t 1,201012 1,201101", "period = \"month\"\ntime_format = \"yyyymm\"")]
    [TestCase("id,t 1,20104 1,20111", "period = \"quarter\"\ntime_format = \"yyyyq\"")]
    [TestCase("id,t 1,2010q4 1,2011q1", "period = \"quarter\"\n# start = { time = \"2010q4\" }")]
    [TestCase("id,date 1,2010-01-01 1,2010-04-01 1,2010-07-01", "period = \"quarter\"")]
    [TestCase("id,date 1,2010-01-31 1,2010-02-28", "period = \"month\"")]
    [TestCase("id,wave 1,1 1,2", "# period = ")]
    [TestCase("id,born 1,1960-01-05 2,1961-03-09", "# columns.time = \"born\"")]
    [TestCase("id,year,month 1,1990,1 1,1990,2", "columns.time = [\"year\", \"month\"]")]
    [TestCase("id,year,month 1,1990,3 1,1991,2", "columns.time = \"year\"")]
    [TestCase("SSUID,PNUM,month 11,101,1 11,102,1", "columns.person = [\"SSUID\", \"PNUM\"]")]
    [TestCase("hhid,pid,year 1,1,1990 2,1,1990", "columns.person = [\"hhid\", \"pid\"]")]
    [TestCase("hhid,pid,year 1,7,1990 2,7,1991", "columns.person = \"pid\"")]
    [TestCase("id,year 1,1990 1,1990", "# columns.person = \"id\"   # some people have two rows")]
    [TestCase("id,working 1,0 2,1", "status = { employed = 1, unemployed = 0 }")]
    [TestCase("id,status 1,1 2,2", "# status = { employed = [], unemployed = [], drop = [] }   # it has 1 and 2")]
    [TestCase("id,status 1,E 2,U 3,N", "# status = { employed = \"E\", unemployed = [\"U\", \"N\"] }")]
    [TestCase("id,ln_wage 1,2.1 2,2.3", "wage.log = true\n# wage.per = \"hour\"")]
    [TestCase("id,weight 1,70 2,85", "# columns.weight = \"weight\"")]
    [TestCase("id,weight,firm_id 1,7000,4 2,8500,5", "columns.weight = \"weight\"\ncolumns.employer = \"firm_id\"")]
    [TestCase("id,wage,kids 1,-4,-5 2,10,2", "# missing.\"*\" = \"nls\"")]
    [TestCase("R0000100,R0000600 1,14", "missing.\"*\" = \"nls\"")]
    [TestCase("id,wealth 1,-1 2,10", "# missing.wealth = [-1]")]
    public void A_line_is_guessed(string file, string line) =>
        Assert.That(Inspect(file).DataTable, Does.Contain($"\n{line}"));

    [TestCase("id,wage79,wage80 1,5,6 2,7,8", true)]
    [TestCase("id,year,wage1,wage2 1,1979,5,6 2,1980,7,8", true)]
    [TestCase("id,year,wage1,wage2 1,1979,5,6 1,1980,7,8", false)]
    [TestCase("id,year,occ1,occ2 1,1979,0,1 2,1980,1,0", false)]
    [TestCase("id,e401,p401 1,0,1", false)]
    public void A_wide_file_is_told_from_a_long_one(string file, bool isWide) =>
        Assert.That(Inspect(file).LooksWide, Is.EqualTo(isWide));

    [TestCase(99_999, "\nmissing.wealth = [99999]")]
    [TestCase(999, "\n# missing.wealth = [999]")]
    public void Nines_are_taken_for_missing_only_beyond_the_real_values(int code, string line)
    {
        var wealth = Enumerable.Range(0, 200).Select(step => 100 * step).Concat(Enumerable.Repeat(code, 20));
        string rows = string.Join(' ', wealth.Select((value, person) => $"{person},{value}"));
        Assert.That(Inspect($"id,wealth {rows}").DataTable, Does.Contain(line));
    }

    [Test]
    public void The_draft_reads_a_wide_file_with_codes_as_its_clean_long_form()
    {
        using var scratch = new Scratch();
        string Status(int person, int year) => person * year % 5 == 1 ? "Unemployed" : "Employed";
        string Row(int person, int year, string noWage) =>
            (person + year) % 7 == 0
                ? $"{person},{year},Employed,{noWage}"
                : $"{person},{year},{Status(person, year)},{20_000 + 37 * person + year}";
        string[] Lines(string noWage) =>
            [
                "id,year,empstat,earnings",
                .. from person in Enumerable.Range(1, 60)
                from year in Enumerable.Range(1990, 3)
                select Row(person, year, noWage),
            ];

        string wide = scratch.Write("wide.csv", WideFile.From(Lines("99999999"), (name, year) => name + year));
        var found = ReadUnder(scratch, Enforced(Commands.Inspect(wide).DataTable));

        scratch.Write("long.csv", string.Join('\n', Lines("")));
        const string ByHand = """
            [data]
            file = "long.csv"
            columns = { person = "id", time = "year", status = "empstat", wage = "earnings" }
            period = "year"
            start = { time = 1990 }
            wage = { per = "year" }
            """;
        Assert.That(found, Has.Length.GreaterThan(10).And.EqualTo(ReadUnder(scratch, ByHand)));
    }

    [Test]
    public void The_draft_for_a_simulated_panel_reads_it_as_it_stands()
    {
        using var scratch = new Scratch();
        scratch.Emax("simulate one-type --people 40 --out ~/sample");
        var found = ReadUnder(scratch, Commands.Inspect(scratch["sample/panel.csv"]).DataTable);
        Assert.That(found, Is.EqualTo(ReadUnder(scratch, "[data]\nfile = 'sample/panel.csv'")));
    }

    [Test]
    public void Text_from_the_file_stays_text_in_the_draft()
    {
        using var scratch = new Scratch();
        const string Awkward = "a\"\nfile = '\\' # [x]";
        string cell = $"\"{Awkward.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
        string path = scratch.Write("a.csv", $"id,race,status,\"pay \"\"1\",\"pay \"\"2\"\n1,{cell},{cell},5,6\n");
        string draft = Commands.Inspect(path).DataTable;

        var asPrinted = TomlReader.Read(new Source(scratch.Write("a.toml", draft)))["data"];
        var enforced = TomlReader.Read(new Source(scratch.Write("b.toml", Enforced(draft))))["data"];
        Assert.That(asPrinted["file"].Words, Is.EqualTo(path));
        Assert.That(enforced["groups"].Entries.Values.Single().Words, Is.EqualTo(Awkward));
        Assert.That(enforced["wide"].Entries.Values.Single().Words, Is.EqualTo("pay \"*"));
    }

    private static FileInspection Inspect(string rows)
    {
        using var scratch = new Scratch();
        var inspection = Commands.Inspect(scratch.Write("a.csv", rows.Replace(' ', '\n')));
        var enforced = TomlReader.Read(new Source(scratch.Write("a.toml", Enforced(inspection.DataTable))));
        Assert.That(enforced.Keys, Is.EqualTo(["data"]));
        return inspection;
    }

    /// <summary>With every doubtful guess put in force.</summary>
    private static string Enforced(string draft) => CommentMark().Replace(draft, "");

    private static (MomentKey, double?)[] ReadUnder(Scratch scratch, string dataTable)
    {
        string model = TomlWriter.Document(ModelFile.Load("one-type").Root);
        var data = ModelFile.Load(scratch.Write("model.toml", $"{model}\n{dataTable}")).ReadData();
        return [.. data.Moments.Select(moment => (moment.Key, moment.Value))];
    }

    [GeneratedRegex("^# ", RegexOptions.Multiline)]
    private static partial Regex CommentMark();
}
