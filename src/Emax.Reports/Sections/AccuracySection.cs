namespace Emax.Reports;

/// <summary>A run's key figures beside the same on finer grids.</summary>
internal sealed class AccuracySection
{
    /// <summary>A figure has moved if it changes by more than this many of its standard errors.</summary>
    private const double MostErrors = 0.5;

    /// <summary>Without an error: by more than this fraction of itself, or for a share, of the whole gap.</summary>
    private const double MostFraction = 0.05;

    /// <summary>A change below this fraction never counts, however small the error.</summary>
    private const double LeastFraction = 0.01;

    private const int NamesShown = 2;

    private readonly (KeyFigure Given, KeyFigure Finer)[] pairs;
    private readonly (string Name, double Errors)? furthestMoment;
    private readonly string finerGrids;

    /// <param name="given">The run's figures.</param>
    /// <param name="finer">The same on the finer grids.</param>
    /// <param name="fits">The fit on both.</param>
    /// <param name="words">Those of the finer model.</param>
    public AccuracySection(KeyFigure[] given, KeyFigure[] finer, (Fit Given, Fit Finer) fits, Vocabulary words)
    {
        pairs = [.. given.Join(finer, figure => figure.Label, figure => figure.Label, (one, other) => (one, other))];
        finerGrids = words.Label is { } label ? $"finer grids ({label})" : "finer grids";
        furthestMoment = FurthestMoment(fits.Given, fits.Finer, words);
    }

    public IEnumerable<string> Warnings()
    {
        string[] moved = [.. pairs.Where(HasMoved).Select(Movement)];
        if (moved.Length > 0)
        {
            yield return $"On {finerGrids}, these findings move: {Text.List(moved, NamesShown)}. "
                + "Raise the numbers of points under [solver], and estimate again.";
        }
        if (furthestMoment is { Errors: > 1 } moment)
        {
            yield return $"On {finerGrids}, a moment moves by {Text.Number(moment.Errors, "F1")} of the data's "
                + $"standard errors ({moment.Name}), so the estimates depend on the grids.";
        }
    }

    public Section Build()
    {
        var table = TableBuilder
            .Over(pairs)
            .Column("Finding", pair => pair.Given.Heading)
            .Column("As solved", pair => pair.Given.Cell)
            .Column("On finer grids", pair => pair.Finer.Cell)
            .Column("Std. error", pair => pair.Given.Measure.Cell(pair.Given.Se))
            .Column("Moves", pair => HasMoved(pair) ? "yes" : "no")
            .Build("accuracy", "The findings on finer grids");
        string note =
            "A finding moves if it changes by over half its standard error, or without one by over 5%. "
            + "A change of under 1%, or too small to show here, never counts.";
        return new Section("Accuracy")
        {
            Paragraphs = [.. Paragraphs()],
            Tables = pairs.Length == 0 ? [] : [table with { Note = note }],
        };
    }

    /// <summary>The moment that moves by the most of the data's standard errors; null if none has one.</summary>
    private static (string Name, double Errors)? FurthestMoment(Fit given, Fit finer, Vocabulary words)
    {
        var changes = new List<(string Name, double Errors)>();
        foreach (var (before, after) in given.Rows.Zip(finer.Rows))
        {
            if (before.Se is not (> 0 and { } se) || after.Predicted - before.Predicted is not { } change)
                continue;
            var key = before.Actual.Key;
            changes.Add(($"{words.LabelOf(key)}, {key.Group}", Math.Abs(change) / se));
        }
        return changes.Count == 0 ? null : changes.MaxBy(change => change.Errors);
    }

    private static bool HasMoved((KeyFigure Given, KeyFigure Finer) pair)
    {
        if (pair is not { Given.Value: { } given, Finer.Value: { } finer })
            return false;
        bool printsAlike = $"{pair.Given.Cell}" == $"{pair.Finer.Cell}";
        if (printsAlike)
            return false;
        double whole = pair.Given.IsShare ? 1 : Math.Abs(given);
        double allowed = pair.Given.Se is > 0 and { } se
            ? Math.Max(MostErrors * se, LeastFraction * whole)
            : MostFraction * whole;
        return Math.Abs(finer - given) > allowed;
    }

    private static string Movement((KeyFigure Given, KeyFigure Finer) pair)
    {
        var named = pair.Given.Measure with { Label = pair.Given.Heading };
        return $"the {named.InSentence} from {pair.Given.Cell} to {pair.Finer.Cell}";
    }

    private IEnumerable<string> Paragraphs()
    {
        yield return $"The model was solved again at the estimates on {finerGrids}.";
        if (furthestMoment is { } moment)
        {
            yield return $"No moment changes by more than {Text.Number(moment.Errors, "F2")} of the data's standard "
                + $"errors ({moment.Name}).";
        }
    }
}
