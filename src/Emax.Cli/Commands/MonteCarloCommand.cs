using System.CommandLine;
using Emax.Reports;

namespace Emax.Cli;

internal static class MonteCarloCommand
{
    public const int UsualSamples = 200;

    private static readonly Option<int> Samples = new("--samples")
    {
        Description = "The samples to draw",
        HelpName = "N",
        DefaultValueFactory = _ => UsualSamples,
    };

    public static Option<int> People { get; } =
        new("--people")
        {
            Description = "The people in each group of a sample",
            HelpName = "N",
            DefaultValueFactory = _ => 2000,
        };

    public static Option<bool> WithEffects { get; } =
        new("--effects") { Description = "Also studies the intervals of the experiments' main effects" };

    public static Command Create(Invocation call) =>
        new Command(
            "montecarlo",
            "Draws samples at the file's parameters, estimates each, and reports bias, RMSE and coverage"
        )
        {
            Options.Model,
            Samples,
            People,
            WithEffects,
            Options.Group,
            Options.Free,
            Options.Seed,
            Options.Resume,
            Options.Out,
            Options.Format,
        }.Does(call, session =>
        {
            session.StartFromData();
            var (samples, people) = (session.Parsed.GetValue(Samples), session.Parsed.GetValue(People));
            var study = StudyOf(session, people);
            var run = study.HasEffects ? session.Checkpointed(people, WithEffects.Name) : session.Checkpointed(people);
            Conclude(session, study.Gather(study.Replicates(samples).RunAll(run)));
        });

    public static MonteCarloStudy StudyOf(Session session, int people)
    {
        bool withEffects = session.Parsed.Find(WithEffects);
        if (withEffects && session.File.Experiments.Count == 0)
            throw session.File.Root.Error($"{WithEffects.Name} was given, but there are no [[experiments]].");
        return new(session.Model, people, session.Estimation, withEffects ? session.File.Experiments : []);
    }

    public static void Conclude(Session session, MonteCarlo study)
    {
        Table[] tables =
        [
            ResultFiles.Of(study),
            ResultFiles.TestsOf(study),
            .. study.Effects.Count > 0 ? [ResultFiles.EffectsOf(study)] : Array.Empty<Table>(),
        ];
        session.Add(report => report.With([new Section(tables[0].Title) { Tables = tables }], study.Warnings));
        Array.ForEach(tables, session.Write);
    }
}
