namespace Emax.Models.Education;

/// <summary>
/// A gap in college degrees as blocks are swapped one after another. The paper reports one order of swapping, and does
/// not say which. This is the order in which the blocks are listed.
/// </summary>
internal static class CumulativeSteps
{
    private const int Age = 30;

    public static Description Describe(
        EducationModel model,
        IReadOnlyList<Decomposition> decompositions,
        ParameterSet parameters,
        RunOptions run
    )
    {
        var rows = new List<Cell[]>();
        foreach (var pair in decompositions)
        {
            // The decomposition already has the steps with none, one and all of the four blocks.
            int[] blockCounts = [2, 3];
            var middleSteps = run.Map(blockCounts.Length, i =>
                WithFirstBlocks(model, parameters, pair, blockCounts[i])
            );
            rows.AddRange(States.SexNames.Select(sex => Row(pair, sex, middleSteps)));
        }
        var table = new Table(
            "decomposition_steps",
            $"The share with a college degree at {Age}, as blocks are swapped one after another",
            ["from", "to", "sex", "start", .. model.Blocks],
            [.. rows]
        );
        return new([new("Cumulative steps") { Tables = [table] }], []) { Files = [table] };
    }

    private static MomentSet WithFirstBlocks(
        EducationModel model,
        ParameterSet parameters,
        Decomposition pair,
        int count
    )
    {
        var scenario = new Scenario(parameters, pair.From) { Swap = new(pair.To, [.. model.Blocks.Take(count)]) };
        return model.Solve(scenario, new()).Moments;
    }

    private static Cell[] Row(Decomposition pair, string sex, IEnumerable<MomentSet> middleSteps)
    {
        var gap = pair[$"college.{sex}", Age];
        double[] shares =
        [
            gap.From,
            gap.From + gap.Contributions[0].Alone,
            .. middleSteps.Select(moments => moments[pair.From, "college", Age, sex]),
            gap.To,
        ];
        return [pair.From, pair.To, sex, .. shares.Select(share => new Cell(share, "F3"))];
    }
}
