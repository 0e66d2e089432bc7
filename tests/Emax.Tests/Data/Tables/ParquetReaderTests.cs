using System.Globalization;

namespace Emax.Tests;

public class ParquetReaderTests
{
    private static readonly string Pandas = Needs.Fixture("tables/pandas.parquet");
    private static readonly string Types = Needs.Fixture("tables/types.parquet");

    /// <summary>Each column starts with the period that holds 15 January 2010.</summary>
    [TestCase("pandas", "Y", "2010-01-01")]
    [TestCase("pandas", "Q", "2010-01-01")]
    [TestCase("pandas", "Q-MAR", "2010-01-01")]
    [TestCase("pandas", "M", "2010-01-01")]
    [TestCase("pandas", "W", "2010-01-11")]
    [TestCase("pandas", "W-WED", "2010-01-14")]
    [TestCase("pandas", "D", "2010-01-15")]
    [TestCase("arrow", "M", "2010-01-01")]
    public void A_pandas_period_counts_from_its_origin(string file, string column, string start)
    {
        string path = Needs.Fixture($"tables/{file}.parquet");
        var dates = TableColumn.Dates(path, column);
        int count = (int)TableColumn.Numbers(path, column)[0];
        var first = dates.Step switch
        {
            DateStep.Year => dates.Origin.AddYears(count),
            DateStep.Quarter => dates.Origin.AddMonths(3 * count),
            DateStep.Month => dates.Origin.AddMonths(count),
            DateStep.Week => dates.Origin.AddDays(7 * count),
            DateStep.Day => dates.Origin.AddDays(count),
            _ => default,
        };
        Assert.That(first, Is.EqualTo(DateOnly.Parse(start, CultureInfo.InvariantCulture)));
    }

    [Test]
    public void A_fiscal_period_is_refused([Values("Q-NOV", "Y-JUN")] string column) =>
        Assert.That(Compare.Refusal(() => TableColumn.Dates(Pandas, column)), Does.Contain($"frequency {column}"));

    [TestCase("types", "ms")]
    [TestCase("types", "us")]
    [TestCase("types", "ns")]
    [TestCase("int96", "ns")]
    [TestCase("pandas", "berlin")]
    [TestCase("arrow", "berlin")]
    public void A_timestamp_is_ISO_text_in_its_own_zone(string file, string column)
    {
        string path = Needs.Fixture($"tables/{file}.parquet");
        string[] expected = ["2010-01-01", "2010-01-15T09:30:00", "", "1950-03-01"];
        Assert.That(TableColumn.Words(path, column), Is.EqualTo(expected));
        Assert.That(TableColumn.Dates(path, column), Is.Null);
    }

    [Test]
    public void A_date_is_ISO_text_and_no_number()
    {
        Assert.That(
            TableColumn.Words(Types, "date"),
            Is.EqualTo(new[] { "2010-01-01", "2010-01-15", "", "1950-03-01" })
        );
        Assert.That(Compare.Refusal(() => TableColumn.Numbers(Types, "date")), Does.Contain("not a number"));
    }

    [Test]
    public void A_fraction_is_read_as_it_is_shown([Values("half", "single", "decimal")] string column) =>
        Assert.That(TableColumn.Numbers(Types, column), Is.EqualTo(new[] { 0.7, 2, double.NaN, -1.5 }));

    [Test]
    public void A_nested_column_is_refused_only_where_it_is_used([Values("list", "record", "map")] string column)
    {
        Assert.That(TableColumn.Numbers(Types, "small"), Is.EqualTo(new[] { 7, 2, double.NaN, -1 }));
        Assert.That(Compare.Refusal(() => TableColumn.Numbers(Types, column)), Does.Contain($"column {column} cannot"));
    }
}
