using System.CommandLine;
using Emax.Reports;

namespace Emax.Cli;

internal static class RunCommand
{
    public static Command Create(Invocation call) =>
        new Command("run", "Does all that the model file asks for: fit, estimation, experiments and the report")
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
            var data = session.HasData ? session.ReadData() : null;
            if (session.File.CalibratesTo(session.Parsed.Find(Options.Data)))
                session.Calibrate(data!);
            var file = session.File;
            bool estimating =
                file.Root["estimation"] is not null || session.Parsed.Find(Options.Free) is { Length: > 0 };
            if (estimating)
                SearchPlan.Of(session.Model, session.Model.Parameters, data ??= session.ReadData(), session.Estimation);
            session.Output.Reserve(estimating ? Steps.EstimateFiles : ["moments.csv"]);
            var resumable = estimating ? session.Checkpointed() : null;

            // Starting values are no result, unless a paper published them.
            var stages = new List<Stage>();
            if (!estimating || file.Paper is not null)
                stages.Add(
                    Stage.At(
                        session,
                        file.IsAsPublished ? Basis.Published
                            : estimating ? Basis.Given
                            : Basis.Only,
                        session.Model.Parameters,
                        data,
                        describe: true
                    )
                );
            if (resumable is not null)
            {
                var estimate = Estimator.Estimate(session.Model, data!, session.Estimation, resumable);
                session.Keep(estimate, data!);
                stages.Add(
                    Stage.At(
                        session,
                        stages.Count == 0 ? Basis.Only with { Name = Basis.Estimated.Name } : Basis.Estimated,
                        estimate.Parameters,
                        data,
                        describe: stages.Count == 0
                    )
                );
            }

            session.WritePolicyRules(stages[^1].Parameters);
            if (data is not null)
                session.Write(ResultFiles.Fit(stages.Select(stage => (stage.Basis, stage.Fit!))));
            if (file.Decompositions.Count > 0)
                session.Write(
                    ResultFiles.Decompositions(
                        stages.SelectMany(stage => stage.Decompositions.Select(result => (stage.Basis, result)))
                    )
                );
            if (file.Experiments.Count > 0)
                session.Write(ResultFiles.Experiments(stages.Select(stage => (stage.Basis, stage.Effects))));
            session.Renders = true;
        });
}
