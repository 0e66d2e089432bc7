namespace Emax.Models.Matching;

/// <summary>The solution in full: a row for each group, age and level of experience.</summary>
internal static class CellTable
{
    private static readonly string[] Columns =
    [
        "group",
        "age",
        "experience",
        "human_capital",
        "wage_from_u",
        "wage_from_n",
        "theta_u",
        "theta_n",
        "pi_ue",
        "pi_ne",
        "mass_e_from_u",
        "mass_e_from_n",
        "mass_u",
        "mass_n",
    ];

    public static Table Of(MatchingModel model, ParameterSet parameters)
    {
        var solutions = model.Selected.Select(group => model.Solve(new(parameters, group)));
        return new(
            "policy_cells",
            "Wages, search and masses by age and experience",
            Columns,
            solutions.SelectMany(RowsOf)
        );
    }

    private static IEnumerable<Cell[]> RowsOf(MatchingSolution solution)
    {
        for (int t = 0; t < solution.Ages; t++)
        {
            for (int e = 0; e <= t; e++)
                yield return RowOf(solution, t, e);
        }
    }

    private static Cell[] RowOf(MatchingSolution solution, int t, int e)
    {
        // Nobody is hired at the last age, so its search is missing and not zero.
        Cell OfSearch(double value) => new(t < solution.Group.Last ? value : null);

        var cell = solution.Cells[t][e];
        var mass = solution.Masses[t][e];
        return
        [
            solution.Name,
            solution.Group.FirstAge + t,
            e,
            cell.Capital,
            cell.FromU.Wage,
            cell.FromN.Wage,
            OfSearch(cell.OfU.Tightness),
            OfSearch(cell.OfN.Tightness),
            OfSearch(cell.OfU.Finding),
            OfSearch(cell.OfN.Finding),
            mass.FromU,
            mass.FromN,
            mass.U,
            mass.N,
        ];
    }
}
