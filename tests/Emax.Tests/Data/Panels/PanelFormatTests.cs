using System.Globalization;
using CsCheck;

namespace Emax.Tests;

/// <summary>
/// One random panel, saved in every format and with its times, identifiers and gaps spelt in many ways.
/// </summary>
public class PanelFormatTests
{
    private const int People = 15;
    private const int Quarters = 14;

    private static readonly string[] Settings =
    [
        "columns={person='id',time='t',status='status',wage='wage',wealth='wealth',employer='firm'}",
        "period=quarter",
        "start={column='began'}",
        "missing={wealth=[-4,99999999]}",
    ];

    private static readonly Func<int, Cell>[] Times =
    [
        step => step + 1,
        step => $"{FirstDay(step).Year}q{step % 4 + 1}",
        step => 10 * FirstDay(step).Year + step % 4 + 1,
        step => 100 * FirstDay(step).Year + FirstDay(step).Month,
        step => FirstDay(step).ToString("O", CultureInfo.InvariantCulture),
        step => FirstDay(step).AddDays(45).ToString("ddMMMyyyy", CultureInfo.InvariantCulture),
    ];

    private static readonly Func<int, Cell>[] Identifiers = [id => id, id => $"{id:000}", id => $"{id}.0"];

    private static readonly Cell[] Gaps = [default, -4, 99999999];

    [Test]
    public void A_random_panel_has_the_same_moments_in_each_format_and_spelling()
    {
        using var scratch = new Scratch();
        Compare.ForAll(Gen.Int[0, 1000], 2, seed =>
        {
            var plain = RandomPanel(seed, Times[0], [Identifiers[0]], [Gaps[0]]);
            var expected = SmallPanel.ReadFile(TableFiles.Write(scratch, plain, TableFormat.Csv), Settings).Moments;
            Assert.That(expected, Has.Count.GreaterThan(50));

            var choice = new Random(seed);
            foreach (var (format, packing) in TableFiles.All)
            {
                var time = Times[choice.Next(Times.Length)];
                var identifiers = choice.Next(2) == 0 ? Identifiers[..1] : Identifiers[1..];
                string path = TableFiles.Write(scratch, RandomPanel(seed, time, identifiers, Gaps), format, packing);
                Assert.That(
                    SmallPanel.ReadFile(path, Settings).Moments,
                    Is.EqualTo(expected),
                    $"{format}, {packing}, {time(0).InFull}"
                );
            }
        });
    }

    [TestCase("%tq", 152, 1, "152")]
    [TestCase("%tm", 456, 3, "456")]
    [TestCase("%tm", 456, 3, "'1998q1'")]
    [TestCase("%td", 13880, 92, "'1jan1998'")]
    public void Dates_that_Stata_stores_are_read_at_the_panels_period(
        string shown,
        int first,
        int perQuarter,
        string start
    )
    {
        using var scratch = new Scratch();
        var rows = Enumerable.Range(0, 8).Select(step => new Cell[] { 1, first + perQuarter * step, "employed" });
        var table = new Table("panel", "", ["id", "t", "status"], rows);
        string path = new PackageFile(Emax.Native.DataSetFormat.Stata) { Shown = shown }.Write(scratch["p.dta"], table);

        var data = SmallPanel.ReadFile(
            path,
            "columns={person='id',time='t'}",
            "period=quarter",
            $"start={{time={start}}}"
        );
        var years = data.Moments.Where(moment => moment.Key is { Variable: "status", Cell: "employed" });
        Assert.That(
            years.Select(moment => (moment.Key.Period, moment.N.Value)),
            Is.EqualTo(new[] { (1, 4.0), (2, 4.0) })
        );
    }

    private static DateOnly FirstDay(int step) => new DateOnly(1998, 1, 1).AddMonths(3 * step);

    /// <summary>
    /// The same panel for a seed. Identifiers and gaps change their spelling from one wave to the next.
    /// </summary>
    private static Table RandomPanel(int seed, Func<int, Cell> time, Func<int, Cell>[] identifiers, Cell[] gaps)
    {
        var random = new Random(seed);
        var rows = new List<Cell[]>();
        for (int step = 0; step < Quarters; step++)
        {
            var id = identifiers[step % identifiers.Length];
            for (int person = 1; person <= People; person++)
            {
                string status = random.Next(3) == 0 ? "unemployed" : "employed";
                Cell wealth = random.Next(4) == 0 ? gaps[step % gaps.Length] : random.Next(40_000);
                Cell wage = random.Next(8000, 24_000) / 4.0;
                rows.Add([
                    $"p{person:00}",
                    id(person),
                    time(step),
                    time(person % 3),
                    status,
                    wage,
                    wealth,
                    id(random.Next(1, 3)),
                ]);
            }
        }

        // A folder of Parquet files is split by the first column, which so keeps the people in their order.
        return new("panel", "", ["part", "id", "t", "began", "status", "wage", "wealth", "firm"], rows);
    }
}
