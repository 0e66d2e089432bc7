using System.CommandLine;
using Emax.Data;
using Emax.Reports;

namespace Emax.Cli;

internal static class EstimateCommand
{
    public static Command Create(Invocation call) =>
        new Command("estimate", "Estimates the free parameters, with standard errors and identification")
        {
            Options.Model,
            Options.Data,
            Options.Group,
            Options.Free,
            Options.Seed,
            Options.Resume,
            Options.Out,
            Options.Format,
        }.Does(call, session =>
        {
            var data = session.ReadData();
            session.Output.Reserve(Steps.EstimateFiles);
            if (session.File.Kind is ICalibrates)
                session.Calibrate(data);
            Conclude(
                session,
                data,
                session.File.Kind is ICalibrates
                    ? null
                    : Estimator.Estimate(session.Model, data, session.Estimation, session.Checkpointed())
            );
        });

    public static void Conclude(Session session, Targets data, Estimate? estimate)
    {
        if (estimate is not null)
            session.Keep(estimate, data);
        session.Write(
            ResultFiles.Fit([
                (
                    Basis.Estimated,
                    session.Solve(estimate?.Parameters ?? session.Model.Parameters, data, Basis.Estimated).Fit!
                ),
            ])
        );
    }
}
