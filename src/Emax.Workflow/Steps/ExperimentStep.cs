using Emax.Reports;

namespace Emax.Workflow;

/// <summary>Runs the model file's experiments, and reports their effects.</summary>
internal static class ExperimentStep
{
    public static Results Run(Session session)
    {
        var file = session.File;
        if (file.Experiments.Count == 0)
            throw file.Root.Error(
                "There are no [[experiments]]. 'emax init rendon-2007' writes a file with some to copy."
            );
        session.StartFromData();
        session.Output.Folder.Reserve("experiments.csv");
        var effects = Effects.Of(session.Model, file.Experiments, covariance: file.Covariance, run: session.Run);
        return Conclude(session, effects);
    }

    /// <summary>Reports and writes effects at the file's parameters.</summary>
    public static Results Conclude(Session session, Effects effects)
    {
        Report(session, effects, session.Model.Parameters, session.EvidenceOfOwnData(solved: []), Basis.Only);
        session.Write(ResultFiles.Experiments([(Basis.Only, effects)]));
        return new(session.Model) { Effects = effects };
    }

    public static void Report(Session session, Effects effects, ParameterSet parameters, Evidence evidence, Basis basis)
    {
        var cases = Cases(session, parameters);
        session.Report.Show(report => report.With(effects, evidence, basis));

        var treated = cases.Select(item => item.Group);
        var donors = cases.Select(item => item.Experiment.Swap?.Donor).OfType<string>();
        session.Report.Warn(session.History.Warnings(session.Model, treated.Union(donors)));

        if (session.Model is IPairsVariants paired)
        {
            var unpaired = cases.Where(item => paired.BreaksPairing(item.At(parameters)));
            session.Report.Warn(unpaired.Select(BrokenPairingWarning));
        }
    }

    /// <summary>A case for each experiment, group and point of a sweep.</summary>
    public static ExperimentCase[] Cases(Session session, ParameterSet parameters) =>
        [
            .. session.File.Experiments.SelectMany(experiment =>
                experiment.Cases(session.Model, parameters, session.Run)
            ),
        ];

    private static string BrokenPairingWarning(ExperimentCase item) =>
        $"Experiment '{item.Experiment.Name}': the swap also undoes how {item.Group} pairs the swapped variants "
        + "with the others, and its effect includes that. Give swap.pairing to keep the group's types.";
}
