using Emax.Data;
using Emax.Reports;

namespace Emax.Workflow;

/// <summary>Fits the model again under each check of the file's <c>[robustness]</c>, and compares the findings.</summary>
internal sealed class RobustnessStep(Session session)
{
    private static readonly string[] EndingsOfMomentSettings = ["_bins", "_quantiles", "_lags", "_gaps"];

    /// <summary>Read at once, so that a mistake in one shows before the estimation takes its time.</summary>
    private readonly (RobustnessCheck Check, ModelFile File)[] variants =
    [
        .. session.File.Robustness.Select(check => (check, session.File.Under(check))),
    ];

    /// <param name="stage">The run's own results.</param>
    /// <param name="data">Its data, if it has any.</param>
    /// <param name="estimate">Its estimate or calibration, if it made one.</param>
    public void Run(Stage stage, Targets? data, Estimate? estimate)
    {
        if (variants.Length == 0 || Recalibrate(stage.Decompositions, stage.Parameters))
            return;
        var results = variants.Select(variant => ResultOf(variant.Check, variant.File, stage, data, estimate)).ToList();
        var section = new RobustnessSection(FiguresOf(stage.KeyFigures(session.Model), estimate), results);
        session.Report.Show([section.Build()]);
        session.Report.Warn(results.SelectMany(result => result.Remarks));
        session.Write(section.ToFile());
    }

    /// <summary>Runs the checks of a model that needs no data for them. False for any other model.</summary>
    public bool Recalibrate(IReadOnlyList<Decomposition> decompositions, ParameterSet parameters)
    {
        if (session.Model is not IRecalibrates model)
            return false;
        if (variants.Length > 0 && decompositions.Count > 0)
            session.Publish(
                model.Robustness(
                    [.. variants.Select(variant => (variant.Check, variant.File.Model))],
                    decompositions,
                    parameters,
                    session.Run
                )
            );
        return true;
    }

    /// <summary>The findings, or without any the estimates; and the criteria, which show a check's cost in fit.</summary>
    private static KeyFigure[] FiguresOf(KeyFigure[] findings, Estimate? estimate)
    {
        if (estimate is null)
            return findings;
        var main = findings.Length > 0 ? findings : estimate.Free.Select(FigureOf);
        return [.. main, .. estimate.Searches.Select(CriterionOf)];
    }

    private static KeyFigure FigureOf(ParameterEstimate row) => new(row.Path, new("", "", "G4"), row.Value, row.Se);

    private static KeyFigure CriterionOf(SearchResult search) =>
        new($"Criterion, {Text.List(search.Groups)}", new("", "", "N1"), search.Criterion, Se: null);

    private static bool AreComparable(KeyFigure[] given, KeyFigure[] found) =>
        given.Length == 0 || found.Any(figure => figure.Label == given[0].Label);

    /// <summary>Keys that say how a panel becomes moments can do nothing to moments that are already made.</summary>
    private static bool ShapesMoments(RobustnessCheck check) =>
        check.Path.StartsWith("data.", StringComparison.OrdinalIgnoreCase)
        || EndingsOfMomentSettings.Any(ending => check.Path.EndsWith(ending, StringComparison.OrdinalIgnoreCase));

    private RobustnessResult ResultOf(
        RobustnessCheck check,
        ModelFile file,
        Stage stage,
        Targets? data,
        Estimate? estimate
    )
    {
        var run = session.Run with
        {
            OnProgress = step => session.Run.OnProgress?.Invoke(step with { Task = $"{check.Name}: {step.Task}" }),
        };
        try
        {
            var (model, refit) =
                data is null || estimate is null ? (file.Model, null) : Refit(check, file, data, estimate, run);
            var again = stage.Again(session.File, model, refit?.Parameters ?? model.Parameters, run);
            var figures = FiguresOf(again.KeyFigures(model), refit);
            var warnings = NewWarnings(again, refit);
            if (!AreComparable(stage.KeyFigures(session.Model), figures))
                warnings = warnings.Append("The findings are of other periods or outcomes, and cannot be compared.");
            return new(check, figures, [.. warnings.Select(warning => $"At {check.Name}: {warning}")]);
        }
        catch (Exception error) when (error is InputException or SolveException)
        {
            return new(check, [], [$"At {check.Name} there is no result. {error.Message}"]);
        }
    }

    /// <summary>Those of a check that the run has not given already.</summary>
    private IEnumerable<string> NewWarnings(Stage again, Estimate? refit)
    {
        var ofSolutions = again.Decompositions.SelectMany(result => result.Warnings).Concat(again.Effects.Warnings);
        string[] all = [.. refit?.Warnings ?? [], .. ofSolutions];
        return all.Select(session.Report.InWords).Except(session.Report.Content.Warnings);
    }

    private (Model Model, Estimate? Estimate) Refit(
        RobustnessCheck check,
        ModelFile file,
        Targets data,
        Estimate estimate,
        RunOptions run
    )
    {
        string[] changed =
        [
            .. file
                .Model.Parameters.Select(parameter => parameter.Path)
                .Where(path => PathPattern.Matches(check.Path, path)),
        ];
        bool namesOtherFile = check.Path.Equals("data.file", StringComparison.OrdinalIgnoreCase);
        if (changed.Length == 0)
            data = file.ReadData(namesOtherFile ? null : session.Request.Data, run);
        if (ShapesMoments(check) && !namesOtherFile && data.ResamplePeople is null)
            throw new InputException(
                "That needs the panel, and not moments that are already made. Give it with --data."
            );
        if (file.Kind is ICalibrates)
            return (file.Calibrated(data).Model, null);

        var model = file.Model.ComparedWith(data).Selecting(session.Model.Selected);
        var options = session.Request.Over(file.Estimation);
        options = options.FromOneStart() with { Fixed = [.. options.Fixed, .. changed], Bootstrap = 0 };
        var start = StartOf(model.Parameters, estimate, except: changed);

        // Other moments may be too few for the parameters, which only the diagnosis shows.
        return (model, Estimator.Estimate(model, data, options, run, diagnose: ShapesMoments(check), start));
    }

    /// <summary>A variant's parameters, with the free ones at the run's estimates.</summary>
    private static ParameterSet StartOf(ParameterSet variant, Estimate estimate, string[] except)
    {
        double[] values = variant.CopyValues();
        foreach (var row in estimate.Free.Where(row => variant.Has(row.Path) && !except.Contains(row.Path)))
            values[variant.IndexOf(row.Path)] = row.Value;
        return variant.WithValues(values);
    }
}
