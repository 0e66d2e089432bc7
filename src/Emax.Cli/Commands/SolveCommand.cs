using System.CommandLine;
using Emax.Reports;

namespace Emax.Cli;

internal static class SolveCommand
{
    public static Command Create(Invocation call) =>
        new Command("solve", "Finds the policy rules and the model's moments; with data, also the fit")
        {
            Options.Model,
            Options.Data,
            Options.Group,
            Options.Out,
            Options.Format,
        }.Does(call, session =>
        {
            var data = session.HasData ? session.ReadData() : null;
            if (session.Solve(session.Model.Parameters, data, Basis.Only).Fit is { } fit)
                session.Write(ResultFiles.Fit([(Basis.Only, fit)]));
            session.WritePolicyRules(session.Model.Parameters);
        });
}
