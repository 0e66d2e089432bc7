using static Emax.Tests.Education.Cells;
using Gen = CsCheck.Gen;

namespace Emax.Tests.Education;

/// <summary>The federal tax, and the file that gives it.</summary>
public class TaxTests
{
    [Test]
    public void The_steps_of_a_tax_schedule_sum_to_its_net_income()
    {
        var society = Load("printed").SocietyOf();
        var filers = Gen.Select(Gen.Int[17, 60], Gen.Bool, Gen.Int[0, 3], Gen.Double[0, 13.5]);
        Compare.ForAll(filers, 300, filer =>
        {
            var (age, married, children, logEarnings) = filer;
            var tax = society.TaxAt(age);
            double earnings = Math.Exp(logEarnings);
            double sum = tax.Steps(married, children).Sum(step => step.Slope * Math.Max(0, earnings - step.Start));
            Assert.That(sum, Is.EqualTo(tax.Net(earnings, married, children)).Within(1e-3));
        });
    }

    [TestCase(",0.16,", ",16,", "row 2: single_rate_1 is 16")]
    [TestCase(",21400,0.25", ",9000,0.25", "row 2: single_from_3 is 9000, but must be above 10600")]
    [TestCase("1987,", "1980,", "row 4: year is 1980, but must come after 1982")]
    [TestCase("eitc_cap_2", "cap", "no column 'eitc_cap_2'")]
    [TestCase(",10600,0.2,", ",10600,,", "single_rate_2 is missing")]
    public void A_malformed_tax_table_is_refused(string right, string wrong, string cause)
    {
        using var scratch = new Scratch();
        string bundled = File.ReadAllText(Path.Combine(Needs.Repository, "examples/models/federal-tax.csv"));
        scratch.Write("tax.csv", bundled.Replace(right, wrong, StringComparison.Ordinal));
        Assert.That(scratch.Refusal($"solve {Example} --set settings.taxes=~/tax.csv --out ~"), Does.Contain(cause));
    }
}
