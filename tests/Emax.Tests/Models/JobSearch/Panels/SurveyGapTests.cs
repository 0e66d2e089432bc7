namespace Emax.Tests;

/// <summary>
/// What surveys leave out or blur: employers, the row of a reason, the unit of pay and the highest values.
/// </summary>
public class SurveyGapTests
{
    private const string ReasonsAfterJobs = """
        person,quarter,status,employer,reason
        1,1,employed,a,
        1,2,unemployed,,layoff
        2,1,employed,a,
        2,2,unemployed,,layoff
        3,1,employed,a,
        3,2,employed,b,quit
        3,3,employed,b,
        """;

    [Test]
    public void A_missing_employer_does_not_bias_separations()
    {
        string[] jobs = ["a,", "a,a", "a,a", "a,a", "a,b", "a,NA", "NA,a", "NA,NA"];
        string Rows(string employers, int person)
        {
            string[] both = employers.Split(',');
            string after = both[1].Length == 0 ? "unemployed" : "employed";
            return $"{person},1,employed,{both[0]}\n{person},2,{after},{both[1]}";
        }

        var data = SmallPanel.Read(SmallPanel.Lines("person,quarter,status,employer", jobs.Select(Rows)));
        Assert.That(data.Value("from_employment", 1, "unemployed"), Is.EqualTo(1 / 8.0));
        Assert.That(data.Value("from_employment", 1, "new_job"), Is.EqualTo(7 / 8.0 / 4).Within(1e-15));
        Assert.That(data.Value("from_employment", 1, "same_job"), Is.EqualTo(7 / 8.0 * 3 / 4).Within(1e-15));
        Assert.That(data.Dropped(), Does.Contain("a job lacks its employer|values|4"));
    }

    [Test]
    public void Without_any_known_pair_of_employers_only_separations_are_given()
    {
        var data = SmallPanel.Read(
            "person,quarter,status,employer\n1,1,employed,a\n1,2,unemployed,\n2,1,employed,a\n2,2,employed,"
        );
        var moves = data.Moments.Where(moment => moment.Key.Variable == "from_employment");
        Assert.That(
            moves.Select(moment => (moment.Key.Cell, moment.Value)),
            Is.EqualTo(new[] { ("unemployed", (double?)0.5) })
        );
    }

    /// <summary>The share is (1 - u) p, of which u is seen in all n workers and p in m of them.</summary>
    [Test]
    public void The_error_of_new_jobs_counts_only_those_whose_employers_are_known()
    {
        const int Workers = 4000;
        string Rows(int person)
        {
            string after = (person % 10) switch
            {
                0 => "unemployed,",
                1 => "employed,b",
                2 or 3 or 4 => "employed,a",
                _ => "employed,",
            };
            return $"{person},1,employed,a\n{person},2,{after}";
        }

        var data = SmallPanel.Read(
            SmallPanel.Lines("person,quarter,status,employer", Enumerable.Range(0, Workers).Select(Rows))
        );
        const double U = 0.1,
            P = 0.25,
            Known = 0.4 * Workers;
        double variance = P * P * U * (1 - U) / Workers + (1 - U) * (1 - U) * P * (1 - P) / Known;
        var newJobs = data.Moments.Find(new("all", "from_employment", 1, "new_job"));
        Assert.That(newJobs.Se, Is.EqualTo(Math.Sqrt(variance)).Within(0.02).Percent);
    }

    [Test]
    public void Reasons_on_rows_where_no_job_ends_are_warned_of() =>
        Assert.That(
            SmallPanel.Read(ReasonsAfterJobs).Warnings,
            Has.One.Contains("In 3 rows a reason stands").And.One.Contains("reason_row")
        );

    [Test]
    public void Reasons_can_be_read_from_the_row_after_the_job()
    {
        var data = SmallPanel.Read(ReasonsAfterJobs, "reason_row=next");
        Assert.That(
            data.Moments.Find(new("all", "separation_reason", 1, "layoff")),
            Has.Property("Value").EqualTo(1).And.Property("N").EqualTo(2)
        );
        Assert.That(data.Value("job_change_reason", 1, "quit"), Is.EqualTo(1));
        Assert.That(data.Warnings, Is.Empty);
    }

    [Test]
    public void An_assumed_unit_of_pay_is_warned_of()
    {
        const string Panel = "id,month,status,wage\n1,1,employed,1500";
        string[] monthly = ["columns={person='id',time='month',wage='wage'}", "period=month", "start={time=1}"];
        Assert.That(
            SmallPanel.Read(Panel, monthly).Warnings,
            Has.One.Contains("wage is taken to be the pay for a quarter")
        );

        var stated = SmallPanel.Read(Panel, [.. monthly, "wage.per=month"]);
        Assert.That(stated.Value("wage", 1, "mean"), Is.EqualTo(4500));
        Assert.That(stated.Warnings, Has.None.Contains("is taken to be the pay"));
    }

    [Test]
    public void A_top_code_within_the_bins_leaves_the_estimate_where_it_was()
    {
        const int WealthColumn = 6;
        static string Capped(string line)
        {
            string[] cells = line.Split(',');
            cells[WealthColumn] = Text.Exact(Math.Min(25_000, Scratch.Number(cells[WealthColumn])));
            return string.Join(',', cells);
        }

        using var scratch = new Scratch();
        scratch.Emax("simulate one-type --people 2000 --seed 7 --out ~");
        string[] lines = File.ReadAllLines(scratch["panel.csv"]);
        string capped = SmallPanel.Lines(lines[0], lines.Skip(1).Select(Capped));
        var whole = SmallPanel.ReadFile(scratch["panel.csv"]);
        var data = SmallPanel.Read(capped);

        Assert.That(whole.Warnings, Is.Empty);
        Assert.That(data.Warnings, Has.One.Contains("wealth looks top-coded"));
        Assert.That(
            data.Moments,
            Is.SubsetOf(whole.Moments).Using<Moment>((a, b) => a.Key == b.Key && a.Value == b.Value)
        );
        Assert.That(SmallPanel.Read(capped, "wealth.top_coded=false").Moments, Has.Count.EqualTo(whole.Moments.Count));

        var file = ModelFile.Load("one-type");
        var estimate = Estimator.Estimate(file.Model, data, file.Estimation);
        Assert.That(estimate.Free.Select(row => (row.Value - row.Start) / row.Se), Has.Exactly(9).InRange(-3, 3));
    }
}
