using System.CommandLine;
using Emax.Reports;

namespace Emax.Cli;

internal static class DecomposeCommand
{
    private static readonly Option<string> From = new("--from")
    {
        Description = "The group that takes the other's blocks",
        HelpName = "G",
        Required = true,
    };
    private static readonly Option<string> To = new("--to")
    {
        Description = "The group that gives them",
        HelpName = "H",
        Required = true,
    };

    public static Command Create(Invocation call) =>
        new Command("decompose", "Finds what accounts for the gaps between two groups")
        {
            Options.Model,
            From,
            To,
            Options.Out,
            Options.Format,
        }.Does(call, session =>
        {
            session.StartFromData();
            var result = Decomposition.Of(
                session.Model,
                session.Parsed.GetRequiredValue(From),
                session.Parsed.GetRequiredValue(To),
                covariance: session.File.Covariance,
                run: session.Run
            );
            session.Select([result.From, result.To]);
            session.Show([result], session.Model.Parameters, Basis.Only);
            session.Write(ResultFiles.Decompositions([(Basis.Only, result)]));
        });
}
