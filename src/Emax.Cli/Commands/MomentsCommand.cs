using System.CommandLine;
using Emax.Data;
using Emax.Reports;

namespace Emax.Cli;

internal static class MomentsCommand
{
    public static Command Create(Invocation call) =>
        new Command("moments", "Makes data moments from a panel, with a covariance clustered by person")
        {
            Options.Model,
            Options.Data,
            Options.Out,
            Options.Format,
        }.Does(call, session =>
        {
            var data = session.ReadData();
            // Labels are about parameters, and nothing here rests on those.
            session.File.Labels.Clear();
            session.Add(report =>
                report.With([FitSection.Of(data.Moments, session.Model.Vocabulary, "Data moments")], [])
            );
            session.Write(MomentsFile.ToTable(data.Moments));
            if (data.Covariance is not null)
                session.WriteCsv(MomentsFile.ToTable(data.Covariance));
        });
}
