namespace Emax.Tests;

public class DateTextTests
{
    [TestCase("2010-02-15", "2010-02-15")]
    [TestCase("2010/2/15", "2010-02-15")]
    [TestCase("2010-02-15T09:30:00Z", "2010-02-15")]
    [TestCase("2010-02-15 23:59:59.999+01:00", "2010-02-15")]
    [TestCase("15feb2010", "2010-02-15")]
    [TestCase("15FEB2010:09:30:00", "2010-02-15")]
    [TestCase("15-Feb-98", "1998-02-15")]
    [TestCase("February 15, 2010", "2010-02-15")]
    [TestCase("Sept 2010", "2010m9")]
    [TestCase("Feb-10", "2010m2")]
    [TestCase("2010 Mar", "2010m3")]
    [TestCase("2010-02", "2010m2")]
    [TestCase("02/2010", "2010m2")]
    [TestCase("2010M02", "2010m2")]
    [TestCase("2010q3", "2010q3")]
    [TestCase("2010-Q3", "2010q3")]
    [TestCase("Q3 2010", "2010q3")]
    [TestCase("3Q98", "1998q3")]
    [TestCase("01q3", "2001q3")]
    [TestCase("2010h2", "2010h2")]
    [TestCase("2010w52", "2010w52")]
    [TestCase("2009-W01", "2008-12-29")]
    [TestCase("2010-01-04/2010-01-10", "2010-01-04")]
    public void A_date_is_read_in_its_usual_spellings(string text, string date) =>
        Assert.That($"{DateText.Parse(text)}", Is.EqualTo(date));

    [Test]
    public void What_is_no_date_or_may_be_two_is_not_read(
        [Values(
            "",
            "q",
            "2010",
            "2010q5",
            "2010m13",
            "2010-02-30",
            "1/2/2010",
            "10-Feb",
            "employed",
            "0000-01-01",
            "2010w53"
        )]
            string text
    ) => Assert.That(DateText.Parse(text), Is.Null);

    // The numbers are what Stata's td(), tw(), tm(), tq(), th() and tc() give.
    [TestCase("Day", 18308, "2010-02-15")]
    [TestCase("Day", -1, "1959-12-31")]
    [TestCase("WeekOfYear", 2651, "2010w52")]
    [TestCase("Month", 600, "2010m1")]
    [TestCase("Month", -1, "1959m12")]
    [TestCase("Quarter", 202, "2010q3")]
    [TestCase("HalfYear", 101, "2010h2")]
    [TestCase("Millisecond", 18308.5 * 86_400_000, "2010-02-15")]
    [TestCase("Day", 1e18, "")]
    public void A_stored_count_is_its_date(string step, double number, string date)
    {
        var count = new DateCount(Enum.Parse<DateStep>(step), new(1960, 1, 1));
        Assert.That($"{count.DateOf(number)}", Is.EqualTo(date));
    }
}
