using System.CommandLine;

namespace Emax.Cli;

internal static class SimulateCommand
{
    private static readonly Option<int> People = new("--people")
    {
        Description = "The people in each group",
        HelpName = "N",
        DefaultValueFactory = _ => 1000,
    };

    public static Command Create(Invocation call) =>
        new Command("simulate", "Simulates a panel of careers")
        {
            Options.Model,
            People,
            Options.Seed,
            Options.Group,
            Options.Out,
            Options.Format,
        }.Does(call, session =>
        {
            session.StartFromData();
            var (model, warnings) = (session.Model, new List<string>());
            int people = (int)new Domain(1, 1e8).Require(People.Name, session.Parsed.GetValue(People));
            string[] groups = [.. model.Selected];
            model.Moments(model.Parameters, groups, session.Run, warnings);
            session.Warn(warnings);

            IEnumerable<Frame> Frames(int count) =>
                groups.SelectMany(group =>
                    model.Simulate(new(model.Parameters, group), count, session.Seed, session.Run)
                );
            string[] columns = [.. Frames(1).First().Columns.Select(column => column.Name)];
            session.Write(
                new(
                    "panel",
                    "",
                    columns,
                    Frames(people)
                        .SelectMany(frame =>
                            Enumerable
                                .Range(0, frame.Rows)
                                .Select(row => frame.Columns.Select(column => column[row]).ToArray())
                        )
                )
            );
            session.Terminal.Line(
                $"Simulated {Text.Number(people, "N0")} people in each of {Text.List(groups)}, with seed {session.Seed}."
            );
        });
}
