namespace Emax.Models.Custom;

/// <summary>A moment whose formulas read a panel's columns.</summary>
/// <param name="Moment">As the model has it.</param>
/// <param name="Value">What is measured.</param>
/// <param name="Among">Who counts.</param>
/// <param name="By">Their cell.</param>
/// <param name="CellState">The state with cells that <paramref name="By"/> is, if it is one.</param>
internal sealed record SurveyMoment(
    MomentDefinition Moment,
    Expression Value,
    Expression Among,
    Expression By,
    StateVariable? CellState
)
{
    /// <summary>NaN if it is not known. An amount counts as the cell that holds it.</summary>
    public double CellAt(double[] values)
    {
        double cell = By.At(values);
        if (CellState is null || double.IsNaN(cell))
            return cell;
        return CellState.PositionHolding(cell) is { } position ? CellState[position] : double.NaN;
    }
}

/// <summary>
/// Compiles a model's moments for a panel. A name is the column that has it; failing that, a named formula is written
/// out. Parameters are never known to the data.
/// </summary>
internal sealed class SurveyFormulas
{
    private readonly ModelDefinition model;
    private readonly Survey survey;
    private readonly SortedSet<string> lacking = new(StringComparer.OrdinalIgnoreCase);

    public SurveyFormulas(ModelDefinition model, Survey survey)
    {
        this.model = model;
        this.survey = survey;
        foreach (var moment in model.Moments)
        {
            lacking.Clear();
            var compiled = Compile(moment);
            if (moment.RelativeTo is not null)
                Notes.Add($"{moment.Name} is relative to each type's own level, which no panel shows. It is not fitted.");
            else if (lacking.Count > 0)
                Notes.Add($"{moment.Name} is not fitted, since the data has no {Text.List(lacking)}.");
            else
                Moments.Add(compiled);
        }
    }

    /// <summary>Those that the panel can show.</summary>
    public List<SurveyMoment> Moments { get; } = [];

    /// <summary>Why it cannot show each of the others.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>The period, a row's cells, and those of the row before it.</summary>
    public double[] NewValues() => new double[1 + 2 * survey.Names.Length];

    /// <summary>Says whether the person was seen in the period before.</summary>
    public bool Fill(double[] values, SurveyRow[] rows, int at)
    {
        values[Slots.Period] = rows[at].Period;
        rows[at].Cells.CopyTo(values, 1);
        bool follows = at > 0 && rows[at - 1].Period == rows[at].Period - 1;
        if (follows)
            rows[at - 1].Cells.CopyTo(values, 1 + survey.Names.Length);
        return follows;
    }

    private SurveyMoment Compile(MomentDefinition moment)
    {
        FormulaCompiler? compiler = null;
        compiler = new(model.Named, use => Variable(use, compiler!), knownNames: []);
        Expression Of(ModelFormula? formula, double usual) =>
            formula is null ? Expression.Constant(usual) : compiler.Compile(formula.Written).Expression;
        return new(moment, Of(moment.Value, 0), Of(moment.Among, 1), Of(moment.By, 0), CellStateOf(moment.By));
    }

    private StateVariable? CellStateOf(ModelFormula? by)
    {
        if (by?.Expression.Operator != Operator.Variable)
            return null;
        int[] read = [.. model.Slots.PositionsIn(Inputs.State, by), .. model.Slots.PositionsIn(Inputs.Before, by)];
        return read.Select(position => model.States.Variables[position]).FirstOrDefault(state => state.Cells is not null);
    }

    private Expression? Variable(NameInFormula use, FormulaCompiler compiler)
    {
        bool Is(string name) => use.Name.Equals(name, StringComparison.OrdinalIgnoreCase);
        if (survey.ColumnOf(use.Name) is >= 0 and int column)
            return Expression.Variable(1 + column + (use.IsBefore ? survey.Names.Length : 0));
        if (Is(Slots.PeriodName))
            return Expression.Of(Operator.Subtract, Expression.Variable(Slots.Period), Expression.Constant(use.IsBefore ? 1 : 0));
        if (Is(Slots.ConsumptionName) && model.Wealth is null)
            return compiler.Compile(use with { Name = Slots.IncomeName });
        if (model.Named.ContainsKey(use.Name))
            return null;

        // The user can supply the named formula that needs it, or the thing itself unless it is a parameter.
        bool isParameter = model.Slots.Names[model.Slots.FirstParameter..].Any(Is);
        string? within = compiler.Outermost;
        lacking.Add(isParameter ? within ?? $"parameter, such as {use.Name}" : use.Name);
        return Expression.Constant(double.NaN);
    }
}
