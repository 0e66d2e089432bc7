namespace Emax.Workflow;

/// <summary>Simulates a panel. Its rows are made as they are written, so its size is not bound by memory.</summary>
internal static class SimulationStep
{
    private static readonly Domain PeoplePerGroup = new(1, 1e8);

    public static Results Run(Session session, int people)
    {
        session.StartFromData();
        PeoplePerGroup.Require("--people", people);

        // Solving for the moments finds what is wrong with the solution, such as mass at the top of a grid.
        var model = session.Model;
        var warnings = new List<string>();
        var moments = model.Moments(model.Parameters, model.Selected, session.Run, warnings);
        session.Report.Warn(warnings);

        using var frames = new PeekedSequence<Frame>(Frames(session, people));
        string[] columns = [.. frames.First.Columns.Select(column => column.Name)];
        session.Write(new Table("panel", "", columns, frames.Items().SelectMany(Rows)));
        return new(model) { Moments = moments };
    }

    private static IEnumerable<Frame> Frames(Session session, int people)
    {
        var model = session.Model;
        return model.Selected.SelectMany(group =>
            model.Simulate(new Scenario(model.Parameters, group), people, session.Seed, session.Run)
        );
    }

    private static IEnumerable<Cell[]> Rows(Frame frame)
    {
        Column[] columns = [.. frame.Columns];
        for (int row = 0; row < frame.Rows; row++)
        {
            var cells = new Cell[columns.Length];
            for (int column = 0; column < cells.Length; column++)
                cells[column] = columns[column][row];
            yield return cells;
        }
    }
}
