using System.CommandLine;
using Emax.Reports;

namespace Emax.Cli;

internal static class MonteCarloCommand
{
    public const int UsualSamples = 200;

    private static readonly Option<int> Samples = new("--samples") { Description = "The samples to draw", HelpName = "N", DefaultValueFactory = _ => UsualSamples };

    public static Option<int> People { get; } = new("--people") { Description = "The people in each group of a sample", HelpName = "N", DefaultValueFactory = _ => 2000 };

    public static Command Create(Invocation call) => new Command("montecarlo", "Draws samples at the file's parameters, estimates each, and reports bias, RMSE and coverage")
    {
        Options.Model, Samples, People, Options.Group, Options.Free, Options.Seed, Options.Resume, Options.Out, Options.Format,
    }.Does(call, session =>
    {
        session.StartFromData();
        var (samples, people) = (session.Parsed.GetValue(Samples), session.Parsed.GetValue(People));
        Conclude(session, MonteCarlo.Run(session.Model, samples, people, session.Estimation, session.Checkpointed(people)));
    });

    public static void Conclude(Session session, MonteCarlo study)
    {
        var table = ResultFiles.Of(study);
        session.Add(report => report.With([new Section(table.Title) { Tables = [table] }], study.Warnings));
        session.Write(table);
    }
}
