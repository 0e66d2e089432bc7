using System.Globalization;
using CsCheck;

namespace Emax.Tests;

public class PanelTimeTests
{
    private const string Columns = "columns={person='id',time='t',status='status',wage='wage',wealth='wealth'}";

    private static readonly Dictionary<string, Func<DateOnly, string>[]> Spellings = new()
    {
        ["year"] =
        [
            As("yyyy"),
            As("yy"),
            As("yyyy-MM-dd"),
            As("dMMMyyyy"),
            As("M/d/yyyy"),
            As("yyyyMMdd"),
            As("yyyy'.0'"),
        ],
        ["quarter"] =
        [
            date => $"{date.Year}q{QuarterOf(date)}",
            date => $"Q{QuarterOf(date)} {date.Year}",
            date => $"{date.Year}{QuarterOf(date)}",
            date => $"{date.Year}0{QuarterOf(date)}",
            date => $"{date.Year}.{QuarterOf(date)}",
            date => Text.Exact(date.Year + (date.Month - 1) / 12.0),
            As("yyyyMM"),
            As("yyyy-MM-dd"),
            As("yyyy-MM"),
            As("M/d/yyyy"),
            As("dd.MM.yyyy"),
            date => As("dd/MM/yyyy")(date.AddMonths(3).AddDays(-1)),
        ],
        ["month"] =
        [
            As("yyyyMM"),
            As("yyyyM"),
            As("yyyy'm'M"),
            As("yyyy-MM"),
            As("MMM-yy"),
            As("MMMM yyyy"),
            As("yyyyMMdd"),
            As("yyyy-MM-dd'T00:00:00'"),
            As("M/d/yyyy"),
            As("d/M/yyyy"),
            As("yyyy.MM"),
            date => Text.Number(date.Year + (date.Month - 1) / 12.0, "F3"),
            date => As("ddMMMyyyy")(date.AddDays(14)),
        ],
    };

    [Test]
    public void A_random_panel_has_the_same_moments_however_its_times_are_spelt(
        [Values("year", "quarter", "month")] string period
    )
    {
        int months = period switch
        {
            "year" => 12,
            "quarter" => 3,
            _ => 1,
        };
        var cases = Gen.Select(Gen.Int[1993, 1998], Gen.Int[0, 1000]);
        Compare.ForAll(cases, 2, pair =>
        {
            var (firstYear, seed) = pair;
            string[] settings = [Columns, $"period={period}", "start={column='start'}"];
            var counted = SmallPanel.Read(RandomPanel(seed, 96 / months, step => $"{step + 1}"), settings);
            Assert.That(counted.Moments.Select(moment => moment.Key.Period), Does.Contain(7));
            foreach (var spell in Spellings[period])
            {
                string Spelt(int step) => spell(new DateOnly(firstYear, 1, 1).AddMonths(step * months));
                var dated = SmallPanel.Read(RandomPanel(seed, 96 / months, Spelt), settings);
                Assert.That(dated.Moments, Is.EqualTo(counted.Moments), Spelt(1));
            }
        });
    }

    [Test]
    public void Weeks_are_the_same_counted_or_dated()
    {
        string[] settings = [Columns, "period=week", "start={column='start'}"];
        DateOnly Monday(int step) => new DateOnly(2009, 1, 5).AddDays(7 * step);
        Func<int, string>[] spellings =
        [
            step => As("yyyy-MM-dd")(Monday(step)),
            step => $"{ISOWeek.GetYear(Monday(step - 1))}-W{ISOWeek.GetWeekOfYear(Monday(step - 1)):00}",
            step => $"{2009 + step / 52}w{step % 52 + 1}",
        ];
        var counted = SmallPanel.Read(RandomPanel(1, 160, step => $"{step + 1}"), settings);
        foreach (var spell in spellings)
            Assert.That(
                SmallPanel.Read(RandomPanel(1, 160, spell), settings).Moments,
                Is.EqualTo(counted.Moments),
                spell(0)
            );
    }

    [TestCase("y,m", "{0},{1}")]
    [TestCase("y,m,d", "{0},{1},15")]
    [TestCase("y,m", "{0},M{1:00}")]
    public void A_date_may_stand_in_several_columns(string header, string cells)
    {
        string Row(int step) =>
            $"1,{string.Format(null, cells, 2010 + step / 12, step % 12 + 1)},employed,{1000 * (step + 1)}";
        string panel = SmallPanel.Lines($"id,{header},status,wealth", Enumerable.Range(0, 24).Select(Row));
        string time = string.Join(',', header.Split(',').Select(name => $"'{name}'"));
        var data = SmallPanel.Read(
            panel,
            $"columns={{person='id',time=[{time}],wealth='wealth'}}",
            "period=month",
            "start={time='2010m1'}"
        );
        Assert.That(data.Value("wealth", 2, "mean"), Is.EqualTo(17500));
    }

    [TestCase("201001 201004 201007 201010 201101", "month", "201001")]
    [TestCase("201001 201004 201007 201010 201101", "month", "'2010-01-01'")]
    [TestCase("2010m1 2010m4 2010m7 2010m10 2011m1", "month", "201001")]
    [TestCase("2010m1 2010m4 2010m7 2010m10 2011m1", "month", "'2009m11'")]
    [TestCase("20101 20102 20103 20104 20111", "quarter", "20101")]
    [TestCase("2010q1 2010q2 2010q3 2010q4 2011q1", "quarter", "20101")]
    [TestCase("600 603 606 609 612", "month", "600", "time_format=stata")]
    [TestCase("40179 40269 40360 40452 40544", "quarter", "'2010q1'", "time_format=excel")]
    [TestCase("9901 9904 9907 9910 0001", "month", "9901", "time_format=yymm")]
    public void The_start_is_a_date_or_is_written_as_the_times_are(
        string times,
        string period,
        string start,
        params string[] more
    )
    {
        var data = SmallPanel.Read(Wealthier(times), [Columns, $"period={period}", $"start={{time={start}}}", .. more]);
        Assert.That(data.Value("wealth", 1, "mean"), Is.EqualTo(2500));
        Assert.That(data.Value("wealth", 2, "mean"), Is.EqualTo(5000));
    }

    [TestCase("98")]
    [TestCase("1998")]
    public void Two_digit_years_go_on_past_2000(string start)
    {
        var data = SmallPanel.Read(Wealthier("98 99 00 01"), Columns, "period=year", $"start={{time={start}}}");
        Assert.That(data.Value("wealth", 4, "mean"), Is.EqualTo(4000));
    }

    [TestCase("1/2/2010 3/4/2010 5/6/2010", "month", "\"mdy\" or \"dmy\"")]
    [TestCase("201001 201004 201101", "quarter", "\"yyyyq\" or \"yyyymm\"")]
    [TestCase("9811 9812 9901", "month", "\"yymm\" or \"count\"")]
    [TestCase("40179 40210 40238", "month", "seems to count days")]
    [TestCase("980101 980201", "month", "too large for a count")]
    [TestCase("201012 201013", "month", "not all of it is dates")]
    [TestCase("2010q1 2010q2", "month", "row 2: t is '2010q1', which does not say which month")]
    [TestCase("2010q1 soon", "quarter", "row 3: t is 'soon', which is not a date")]
    [TestCase("2010m1 2010m2", "quarter", "person 1 at time 2010q1 is also in row 2")]
    [TestCase("1 2", "quarter", "t was read as a count")]
    public void Times_that_may_mean_two_things_are_refused(string times, string period, string message) =>
        Assert.That(
            SmallPanel.Refusal(Wealthier(times), Columns, $"period={period}", "start={time='2010-01-01'}"),
            Does.Contain(message)
        );

    [Test]
    public void Months_that_may_be_counted_from_zero_get_a_warning()
    {
        var data = SmallPanel.Read(Wealthier("600 601 602 603 604"), Columns, "period=month", "start={time=600}");
        Assert.That(data.Warnings, Has.One.Contains("time_format"));
    }

    [TestCase("1995 1996", "1995-01-01,100;1996-01-01,200", "1995")]
    [TestCase("95 96", "1995,100;1996,200", "1995")]
    [TestCase("1995 1996", "95,100;96,200", "95")]
    [TestCase("1995-06-30 1996-06-30", "1995,100;1996,200", "'1995'")]
    [TestCase("1995 1996", "1995h1,50;1995h2,150;1996h1,100;1996h2,300", "1995")]
    [TestCase("1995 1996", "199501,100;199507,100;199601,200;199607,200", "'1995h2'")]
    public void A_deflator_is_matched_by_date(string years, string prices, string baseDate)
    {
        using var scratch = new Scratch();
        string rows = prices.Contains("199501", StringComparison.Ordinal) ? EveryMonth(prices) : prices;
        string file = scratch.Write("cpi.csv", SmallPanel.Lines("when,cpi", rows.Split(';')));
        string deflator = $"deflator={{file='{file}',by='when',index='cpi',base={baseDate}}}";
        var data = SmallPanel.Read(Wealthier(years), Columns, "period=year", "start={time=1995}", deflator);
        Assert.That(data.Value("wealth", 1, "mean"), Is.EqualTo(1000).Within(1e-9));
        Assert.That(data.Value("wealth", 2, "mean"), Is.EqualTo(1000).Within(1e-9));
    }

    [Test]
    public void A_period_that_a_deflator_covers_only_in_part_is_refused()
    {
        using var scratch = new Scratch();
        string file = scratch.Write("cpi.csv", "t,cpi\n1995h1,100\n1995h2,100\n1996h1,100\n");
        string deflator = $"deflator={{file='{file}',index='cpi',base=1995}}";
        string message = SmallPanel.Refusal(
            Wealthier("1995 1996"),
            Columns,
            "period=year",
            "start={time=1995}",
            deflator
        );
        Assert.That(message, Does.Contain("row 3: t is '1996'").And.Contain("has no deflator"));
    }

    private static Func<DateOnly, string> As(string format) =>
        date => date.ToString(format, CultureInfo.InvariantCulture);

    private static int QuarterOf(DateOnly date) => (date.Month + 2) / 3;

    /// <summary>Repeats each row of a half-yearly series for its six months.</summary>
    private static string EveryMonth(string prices)
    {
        var rows =
            from row in prices.Split(';')
            from later in Enumerable.Range(0, 6)
            select $"{Scratch.Number(row[..6]) + later}{row[6..]}";
        return string.Join(';', rows);
    }

    /// <summary>One person, whose wealth is 1,000 at the first time, 2,000 at the second and so on.</summary>
    private static string Wealthier(string times) =>
        SmallPanel.Lines(
            "id,t,status,wage,wealth",
            times.Split(' ').Select((time, k) => $"1,{time},employed,3000,{1000 * (k + 1)}")
        );

    /// <summary>Shuffled and with gaps. Steps count periods from 0.</summary>
    private static string RandomPanel(int seed, int steps, Func<int, string> spell)
    {
        var random = new Random(seed);
        var rows = new List<string>();
        for (int person = 1; person <= 12; person++)
        {
            string start = spell(person == 1 ? 0 : random.Next(steps / 4));
            foreach (int step in Enumerable.Range(0, steps).Where(step => person == 1 || random.Next(8) > 0))
            {
                string status = random.Next(3) == 0 ? "unemployed" : "employed";
                rows.Add($"{person},{spell(step)},{start},{status},{random.Next(200, 400)},{random.Next(40_000)}");
            }
        }
        return SmallPanel.Lines("id,t,start,status,wage,wealth", rows.OrderBy(_ => random.Next()));
    }
}
