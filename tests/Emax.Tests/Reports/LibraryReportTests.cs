using Emax.Reports;

namespace Emax.Tests;

public class LibraryReportTests
{
    [Test]
    public void A_users_model_gets_a_report_from_the_library()
    {
        using var scratch = new Scratch();
        var model = Toy.Linear();
        var data = Toy.LinearData();
        var estimate = Estimator.Estimate(model, data);

        var report = new Report(model, "Mine").With(estimate).With(model.Moments(estimate.Parameters), data);
        report.Save(scratch["mine"]);

        var saved = scratch.Rows("mine/tables/estimates.csv").Select(row => Scratch.Number(row["Estimate"]));
        Assert.That(saved, Is.EqualTo(estimate.Free.Select(row => row.Value)));
    }
}
