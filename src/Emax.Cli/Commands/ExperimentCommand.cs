using System.CommandLine;
using Emax.Reports;

namespace Emax.Cli;

internal static class ExperimentCommand
{
    public static Command Create(Invocation call) =>
        new Command("experiment", "Runs the model file's counterfactuals and sweeps")
        {
            Options.Model,
            Options.Group,
            Options.Out,
            Options.Format,
        }.Does(call, session =>
        {
            if (session.File.Experiments.Count == 0)
                throw session.File.Root.Error(
                    "There are no [[experiments]]. 'emax init rendon-2007' writes a file with some to copy."
                );
            session.StartFromData();
            session.Output.Reserve("experiments.csv");
            Conclude(
                session,
                Effects.Of(
                    session.Model,
                    session.File.Experiments,
                    covariance: session.File.Covariance,
                    run: session.Run
                )
            );
        });

    public static void Conclude(Session session, Effects effects)
    {
        session.Show(effects, session.Model.Parameters, Basis.Only);
        session.Write(ResultFiles.Experiments([(Basis.Only, effects)]));
    }
}
