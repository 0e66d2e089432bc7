namespace Emax.Reports;

/// <summary>A model's moments beside data.</summary>
internal sealed class FitSection
{
    /// <summary>A table of moments with more rows than this is folded away.</summary>
    private const int MostRowsShownOpen = 60;

    /// <summary>With more periods than this, the chi-square is given only in total.</summary>
    private const int MostPeriodColumns = 12;

    /// <summary>Without standard errors, a moment is called close within this fraction of itself.</summary>
    private const double Close = 0.05;

    private readonly Fit fit;
    private readonly Vocabulary words;
    private readonly Basis basis;
    private readonly FitRow[] chiSquareTerms;

    private FitSection(Fit fit, Vocabulary words, Basis basis)
    {
        this.fit = fit;
        this.words = words;
        this.basis = basis;
        chiSquareTerms = [.. fit.Rows.Where(row => row.ChiSquare is not null)];
    }

    /// <summary>The fit is judged by the data's sampling errors or, if it has none, by the model's scales.</summary>
    public static Section Of(Fit fit, MomentSet moments, Vocabulary words, IHasMomentScales? scales, Basis basis) =>
        new FitSection(fit, words, basis).Build(moments, scales);

    private Section Build(MomentSet moments, IHasMomentScales? scales)
    {
        var section = new Section($"Fit{basis.Phrase}") { Figures = Paths(moments), FindingRank = FindingRanks.Fit };
        FitRow[] withErrors = [.. fit.Rows.Where(row => row is { Se: > 0, Predicted: not null })];
        if (withErrors.Length == 0 && scales is not null)
            return JudgedByScales(section, scales);
        return JudgedByErrors(section, withErrors);
    }

    private Figure[] Paths(MomentSet moments)
    {
        string[] names = MomentPaths.MainNames(fit.Rows.Select(row => row.Actual), words);
        var paths = new MomentPaths(moments, fit.Rows, words);
        return paths.Figures($"fit{basis.Suffix}", $"Actual and predicted paths{basis.Phrase}", names);
    }

    private Section JudgedByErrors(Section section, FitRow[] withErrors)
    {
        bool hasChiSquare = chiSquareTerms.Length > 0;
        var details = AllMoments() with { IsDetail = hasChiSquare || fit.Rows.Count > MostRowsShownOpen };
        return section with
        {
            Findings = [withErrors.Length == 0 ? ClosenessFinding() : SamplingBandFinding(withErrors)],
            Tables = hasChiSquare ? [ChiSquares(), details] : [details],
        };
    }

    private Section JudgedByScales(Section section, IHasMomentScales scales)
    {
        var misses = Array.FindAll(fit.Misses(scales), miss => miss.Size > 1);
        int within = fit.Rows.Count - misses.Length;
        var details = AllMoments() with { IsDetail = true };
        return section with
        {
            Findings = [$"The model{basis.Phrase} is within one scale of {within} of {fit.Rows.Count} data moments."],
            Tables = misses.Length == 0 ? [details] : [Misses(misses), details],
        };
    }

    private string SamplingBandFinding(FitRow[] withErrors)
    {
        int inside = withErrors.Count(IsWithinSamplingBand);
        return $"The model{basis.Phrase} lies within the 95% sampling band of {inside} of {withErrors.Length} "
            + $"data moments{ChiSquareClause()}.";
    }

    private string ClosenessFinding()
    {
        int close = fit.Rows.Count(row =>
            Math.Abs((row.Predicted - row.Actual.Value) ?? double.NaN) <= Close * Math.Abs(row.Actual.Value!.Value)
        );
        return $"The model{basis.Phrase} is within {Text.Percent(Close)} of {Text.Number(close, "N0")} of "
            + $"{Text.Count(fit.Rows.Count, "data moment")}, which have no standard errors to judge it by.";
    }

    private static bool IsWithinSamplingBand(FitRow row) =>
        Math.Abs(row.Actual.Value!.Value - row.Predicted!.Value) <= Diagnosis.Z95 * row.Se;

    private string ChiSquareClause()
    {
        // At an estimate the verdict has a better test.
        if (chiSquareTerms.Length == 0 || basis.Name == Basis.Estimated.Name)
            return "";
        var groups = chiSquareTerms.Select(row => row.Actual.Key.Group).Distinct();
        var totals = groups.Select(group => $"{Text.Number(fit.ChiSquare(group), "N1")} for {group}");
        return $"; the chi-square is {Text.List(totals)}";
    }

    private Table AllMoments() =>
        TableBuilder
            .Over(fit.Rows)
            .Column("Group", row => row.Actual.Key.Group)
            .Column("Variable", row => row.Actual.Key.Variable)
            .Column(Wording.Capitalized(words.MomentPeriod), row => row.Actual.Key.Period)
            .Column("Cell", row => row.Actual.Key.Cell)
            .Column("Actual", row => new Cell(row.Actual.Value, FormatOf(row.Actual)))
            .Column("Predicted", row => new Cell(row.Predicted, FormatOf(row.Actual)))
            .Column("Difference", row => new Cell(row.Predicted - row.Actual.Value, FormatOf(row.Actual)))
            .Column("Chi-square", row => new Cell(row.ChiSquare, "F1"))
            .Column("In words", row => words.Measures.GetValueOrDefault(MomentPaths.NameOf(row.Actual))?.Label)
            .Build($"fit{basis.Suffix}", $"Actual and predicted moments{basis.Phrase}")
            .WithoutEmptyColumns();

    private static string FormatOf(Moment actual)
    {
        if (actual.IsShare)
            return "F3";
        return Math.Abs(actual.Value!.Value) >= 100 ? "N0" : "G4";
    }

    private Table Misses((FitRow Row, double Size)[] misses)
    {
        string Heading(Moment moment) => words.Heading(new OutcomeKey(MomentPaths.NameOf(moment), moment.Key.Period));
        Cell InUnitsOf(FitRow row, double? value) => words[MomentPaths.NameOf(row.Actual)].Cell(value);

        var table = TableBuilder
            .Over(misses)
            .Column("Group", miss => miss.Row.Actual.Key.Group)
            .Column("Moment", miss => Heading(miss.Row.Actual))
            .Column("Actual", miss => InUnitsOf(miss.Row, miss.Row.Actual.Value))
            .Column("Predicted", miss => InUnitsOf(miss.Row, miss.Row.Predicted))
            .Column("Miss, in scales", miss => double.IsFinite(miss.Size) ? new Cell(miss.Size, "F1") : "empty")
            .Build($"misses{basis.Suffix}", $"Moments missed by more than their scale{basis.Phrase}");
        return table with { Note = "The data has no errors, so moments are judged by settings.scales." };
    }

    private Table ChiSquares()
    {
        var table = TableBuilder
            .Over(ChiSquareRows())
            .Column("Group", row => row.Group)
            .Column("Variable", row => row.Variable);
        int[] periods = [.. chiSquareTerms.Select(term => term.Actual.Key.Period).Distinct().Order()];
        if (periods.Length is > 1 and <= MostPeriodColumns)
        {
            foreach (int period in periods)
                table.Column($"{Wording.Capitalized(words.MomentPeriod)} {period}", row => row.SumIn(period));
        }
        table.Column("Total", row => row.Total());
        string title = $"Chi-square by variable and {words.MomentPeriod}{basis.Phrase}";
        return table.Build($"chi_square{basis.Suffix}", title);
    }

    /// <summary>For each group, a row for each variable and then one for them all.</summary>
    private IEnumerable<ChiSquareRow> ChiSquareRows()
    {
        foreach (var group in chiSquareTerms.GroupBy(term => term.Actual.Key.Group))
        {
            foreach (var variable in group.GroupBy(term => term.Actual.Key.Variable))
                yield return new ChiSquareRow(group.Key, variable.Key, [.. variable]);
            yield return new ChiSquareRow(group.Key, "all", [.. group]);
        }
    }

    private sealed record ChiSquareRow(string Group, string Variable, FitRow[] Terms)
    {
        public Cell SumIn(int period) => Sum(Array.FindAll(Terms, term => term.Actual.Key.Period == period));

        public Cell Total() => Sum(Terms);

        private static Cell Sum(FitRow[] terms)
        {
            double? sum = terms.Length > 0 ? terms.Sum(term => term.ChiSquare) : null;
            return new Cell(sum, "F1");
        }
    }
}
