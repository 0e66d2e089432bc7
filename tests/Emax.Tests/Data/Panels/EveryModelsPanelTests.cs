namespace Emax.Tests;

/// <summary>Calendars, codes and conditions serve the other bundled models as they do the job-search model.</summary>
public class EveryModelsPanelTests
{
    private const string Couples = "garcia-perez-rendon-2020";

    [Test]
    public void Couples_may_have_dated_months_and_missing_employers()
    {
        const string Panel = """
            person,month,wage_husband,wage_wife,employer_husband,employer_wife
            1,201012,1500,0,7,
            1,201101,1500,0,7.0,
            2,201012,1500,0,7,
            2,201101,1500,0,8,
            3,201012,1500,0,7,
            3,201101,1500,0,,
            4,201012,1500,0,7,
            4,201101,0,0,,
            """;
        var data = Read(Couples, Panel);
        double OverAllMoves(string variable) =>
            data.Moments.Last(moment => moment.Key.Variable == variable).Value.Value;
        Assert.That(OverAllMoves("separation_husband"), Is.EqualTo(0.25));
        Assert.That(OverAllMoves("job_to_job_husband"), Is.EqualTo(0.75 * 0.5));
    }

    [Test]
    public void A_couples_layoff_in_the_last_month_of_the_job_is_warned_of()
    {
        var data = Read(Couples, "person,month,wage_husband,wage_wife,layoff_husband\n1,1,1500,0,1\n1,2,0,0,0");
        Assert.That(data.Warnings, Has.One.Contains("a layoff is marked in a job's last month"));
    }

    [Test]
    public void Lives_may_have_dates_codes_by_column_and_conditions_on_the_first_row()
    {
        const string Panel = """
            person,group,year,age,sex,marital,hours,wage
            1,GROUP,1990-03-01,30,women,married,full,99999999
            1,GROUP,1991-03-01,31,women,married,full,0
            2,GROUP,1991-03-01,31,women,married,full,20000
            """;
        const string Model = "eckstein-keane-lifshitz-2024";
        string group = ModelFile.Load(Model).Model.Groups[0];
        string panel = Panel.Replace("GROUP", group, StringComparison.Ordinal);
        var data = Read(Model, panel, "data.missing={wage=[0]}", "data.people='at start age < 31'");
        Assert.That(
            data.Dropped(),
            Is.SupersetOf(new[] { "wage has the missing code 0|values|1", "fails \"at start age < 31\"|people|1" })
        );
        Assert.That(data.Warnings, Has.One.Contains("wage is 99999999"));
    }

    private static Targets Read(string model, string panel, params string[] settings)
    {
        using var scratch = new Scratch();
        return ModelFile.Load(model, settings).ReadData(scratch.Write("p.csv", panel));
    }
}
