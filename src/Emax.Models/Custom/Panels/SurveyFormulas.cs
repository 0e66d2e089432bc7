namespace Emax.Models.Custom;

/// <summary>A moment whose formulas read a panel's columns.</summary>
/// <param name="Moment">As the model has it.</param>
/// <param name="Value">What is measured.</param>
/// <param name="Among">Who counts.</param>
/// <param name="By">Their cell.</param>
/// <param name="ComparesCells">Whether the value sets a state with cells against the same one before.</param>
internal sealed record SurveyMoment(
    MomentDefinition Moment,
    Expression Value,
    Expression Among,
    Expression By,
    bool ComparesCells
);

/// <summary>
/// What formulas see of a row: its period, its cells, and those of the row before. In <paramref name="InCells"/>, an
/// amount of a state with cells is the midpoint of its cell, so that people are sorted and move as they do in the model.
/// </summary>
internal sealed record RowValues(double[] AsGiven, double[] InCells);

/// <summary>
/// Compiles a model's moments for a panel. A name is the column that has it; failing that, a named formula is written
/// out. Parameters are never known to the data.
/// </summary>
internal sealed class SurveyFormulas
{
    private readonly ModelDefinition model;
    private readonly Survey survey;
    private readonly (StateVariable State, int Column)[] withCells;
    private readonly SortedSet<string> lacking = new(StringComparer.OrdinalIgnoreCase);

    public SurveyFormulas(ModelDefinition model, Survey survey)
    {
        this.model = model;
        this.survey = survey;
        var columns = model.States.Variables.Select(state => (State: state, Column: survey.ColumnOf(state.Name)));
        withCells = [.. columns.Where(pair => pair.State.Cells is not null && pair.Column >= 0)];
        foreach (var moment in model.Moments)
        {
            lacking.Clear();
            var compiled = Compile(moment);
            if (moment.RelativeTo is not null)
                Notes.Add(
                    $"{moment.Name} is relative to each type's own level, which no panel shows. It is not fitted."
                );
            else if (moment.IsSum)
                Notes.Add($"{moment.Name} is a sum over the whole life, which no panel shows. It is not fitted.");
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

    public RowValues NewValues() =>
        new(new double[1 + 2 * survey.Names.Length], new double[1 + 2 * survey.Names.Length]);

    /// <summary>To be called for a person's rows in order. Says whether they were seen in the period before.</summary>
    public bool Fill(RowValues values, SurveyRow[] rows, int at)
    {
        int count = survey.Names.Length;
        foreach (double[] own in (ReadOnlySpan<double[]>)[values.AsGiven, values.InCells])
        {
            Array.Copy(own, 1, own, 1 + count, count);
            own[Slots.Period] = rows[at].Period;
            rows[at].Cells.CopyTo(own, 1);
        }
        foreach (var (state, column) in withCells)
            values.InCells[1 + column] = state.Nearest(rows[at].Cells[column]);
        return at > 0 && rows[at - 1].Period == rows[at].Period - 1;
    }

    private SurveyMoment Compile(MomentDefinition moment)
    {
        FormulaCompiler? compiler = null;
        compiler = new(model.Named, use => Variable(use, compiler!), knownNames: []);
        Expression Of(ModelFormula? formula, double usual) =>
            formula is null ? Expression.Constant(usual) : compiler.Compile(formula.Written).Expression;
        return new(moment, Of(moment.Value, 0), Of(moment.Among, 1), Of(moment.By, 0), ComparesCells(moment.Value));
    }

    private bool ComparesCells(ModelFormula value)
    {
        var nowAndBefore = model
            .Slots.PositionsIn(Inputs.State, value)
            .Intersect(model.Slots.PositionsIn(Inputs.Before, value));
        bool compares = value.Expression.Parts().Any(part => Operators.Jumps(part.Operator));
        return compares && nowAndBefore.Any(position => model.States.Variables[position].Cells is not null);
    }

    private Expression? Variable(NameInFormula use, FormulaCompiler compiler)
    {
        bool Is(string name) => use.Name.Equals(name, StringComparison.OrdinalIgnoreCase);
        if (survey.ColumnOf(use.Name) is >= 0 and int column)
            return Expression.Variable(1 + column + (use.IsBefore ? survey.Names.Length : 0));
        if (Is(Slots.PeriodName))
            return Expression.Of(
                Operator.Subtract,
                Expression.Variable(Slots.Period),
                Expression.Constant(use.IsBefore ? 1 : 0)
            );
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
