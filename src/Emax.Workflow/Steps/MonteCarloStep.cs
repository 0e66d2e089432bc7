using Emax.Reports;

namespace Emax.Workflow;

/// <summary>What each sample of a Monte Carlo study holds.</summary>
/// <param name="People">The people in each group.</param>
/// <param name="WithEffects">Whether the experiments' effects are estimated on it too.</param>
internal sealed record SampleDesign(int People, bool WithEffects)
{
    /// <summary>Stored fingerprints hold this word.</summary>
    public const string EffectsFlag = "--effects";

    public string[] Arguments => WithEffects ? ["--people", $"{People}", EffectsFlag] : ["--people", $"{People}"];
}

/// <summary>Runs a Monte Carlo study of the estimator, and reports it.</summary>
internal static class MonteCarloStep
{
    private const string MixedReleases =
        "Its finished samples are kept, so the study mixes releases, whose estimators may differ.";

    public static Results Run(Session session, int samples, SampleDesign design)
    {
        session.StartFromData();
        var study = StudyOf(session, design);
        var fingerprint = study.HasEffects
            ? session.FingerprintOf(design.People, SampleDesign.EffectsFlag)
            : session.FingerprintOf(design.People);
        var resumable = session.Run with { Checkpoint = session.Checkpoint.Open(fingerprint, MixedReleases) };
        double[][] estimates = study.Replicates(samples).RunAll(resumable);
        return Conclude(session, study.Gather(estimates));
    }

    public static MonteCarloStudy StudyOf(Session session, SampleDesign design)
    {
        var file = session.File;
        if (design.WithEffects && file.Experiments.Count == 0)
            throw file.Root.Error($"{SampleDesign.EffectsFlag} was given, but there are no [[experiments]].");
        return new(session.Model, design.People, session.Estimation, design.WithEffects ? file.Experiments : []);
    }

    public static Results Conclude(Session session, MonteCarlo study)
    {
        var tests = ResultFiles.TestsOf(study);
        List<Table> tables = [ResultFiles.Of(study), tests];
        if (study.Effects.Count > 0)
            tables.Add(ResultFiles.EffectsOf(study));
        session.Report.Show([
            new Section(tables[0].Title)
            {
                Tables = tables.FindAll(table => table != tests || study.Tests.Any(test => test.Count > 0)),
            },
        ]);
        session.Report.Warn(study.Warnings);
        foreach (var table in tables)
            session.Write(table);
        return new(session.Model) { MonteCarlo = study };
    }
}
