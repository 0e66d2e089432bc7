namespace Emax.Reports;

/// <summary>
/// The CSV files that commands write. Users' scripts rely on these columns: add to them, but never rename or reorder.
/// </summary>
internal static class ResultFiles
{
    public static Table Fit(IEnumerable<(Basis Basis, Fit Fit)> fits)
    {
        var rows = from stage in fits from row in stage.Fit.Rows select (stage.Basis, row.Actual.Key, Fit: row);
        return TableBuilder
            .Over(rows)
            .Column("group", row => row.Key.Group)
            .Column("variable", row => row.Key.Variable)
            .Column("period", row => row.Key.Period)
            .Column("cell", row => row.Key.Cell)
            .Column("actual", row => row.Fit.Actual.Value)
            .Column("predicted", row => row.Fit.Predicted)
            .Column("n", row => row.Fit.Actual.N)
            .Column("se", row => row.Fit.Se)
            .Column("chi_square", row => row.Fit.ChiSquare)
            .Column("parameters", row => row.Basis.Name)
            .BuildLazily("fit");
    }

    public static IEnumerable<Table> Of(Estimate estimate)
    {
        yield return Estimates(estimate);
        yield return Searches(estimate);
        yield return Sensitivities(estimate);
        if (estimate.HeldBack.Count > 0)
            yield return HeldBack(estimate);
        if (estimate.Profiles.Count > 0)
            yield return Profiles(estimate);
    }

    public static Table Experiments(IEnumerable<(Basis Basis, Effects Effects)> all)
    {
        var rows = from stage in all from effect in stage.Effects.Rows select (stage.Basis, Effect: effect);
        return TableBuilder
            .Over(rows)
            .Column("experiment", row => row.Effect.Experiment)
            .Column("group", row => row.Effect.Group)
            .Column("type", row => row.Effect.Outcome.Type)
            .Column("outcome", row => row.Effect.Outcome.Name)
            .Column("period", row => row.Effect.Outcome.Period)
            .Column("baseline", row => row.Effect.Baseline)
            .Column("value", row => row.Effect.Value)
            .Column("effect", row => row.Effect.Change)
            .Column("se", row => row.Effect.Se)
            .Column("lower", row => row.Effect.Lower)
            .Column("upper", row => row.Effect.Upper)
            .Column("sweep1", row => SweptAmount(row.Effect, 0))
            .Column("sweep2", row => SweptAmount(row.Effect, 1))
            .Column("parameters", row => row.Basis.Name)
            .BuildLazily("experiments");
    }

    public static Table Decompositions(IEnumerable<(Basis Basis, Decomposition Decomposition)> all)
    {
        var rows =
            from stage in all
            from gap in stage.Decomposition.Gaps
            from contribution in gap.Contributions
            select (stage.Basis, stage.Decomposition, Gap: gap, Contribution: contribution);
        return TableBuilder
            .Over(rows)
            .Column("from", row => row.Decomposition.From)
            .Column("to", row => row.Decomposition.To)
            .Column("outcome", row => row.Gap.Outcome.Name)
            .Column("period", row => row.Gap.Outcome.Period)
            .Column("block", row => row.Contribution.Block)
            .Column("contribution", row => row.Contribution.Amount)
            .Column("share", row => row.Contribution.Share)
            .Column("least", row => row.Contribution.Least)
            .Column("most", row => row.Contribution.Most)
            .Column("alone", row => row.Contribution.Alone)
            .Column("se", row => row.Contribution.Se)
            .Column("lower", row => DecompositionSection.Lower(row.Contribution))
            .Column("upper", row => DecompositionSection.Upper(row.Contribution))
            .Column("share_se", row => row.Contribution.ShareSe)
            .Column("from_value", row => row.Gap.From)
            .Column("to_value", row => row.Gap.To)
            .Column("gap", row => row.Gap.Size)
            .Column("gap_se", row => row.Gap.Se)
            .Column("parameters", row => row.Basis.Name)
            .BuildLazily("decomposition");
    }

    public static Table Of(MonteCarlo study)
    {
        const string Note =
            "Coverage is the share of 95% intervals that hold the truth, among the samples in which the parameter "
            + "had one.";
        var table = TableBuilder
            .Over(study.Rows)
            .Column("parameter", row => row.Path)
            .SamplingColumns(row => row)
            .Column("samples", _ => study.Samples)
            .Build("montecarlo", "Monte Carlo study");
        return table with { Note = Note };
    }

    public static Table TestsOf(MonteCarlo study)
    {
        var table = TableBuilder
            .Over(study.Tests)
            .Column("group", test => test.Group)
            .Column("rejection_rate", test => new Cell(test.RejectionRate, "F3"))
            .Column("tests", test => test.Count)
            .Column("samples", _ => study.Samples)
            .Build("montecarlo_tests", "The overidentification test of the true model");
        return table with { Note = "At the 5% level, among the samples that had a test." };
    }

    public static Table EffectsOf(MonteCarlo study) =>
        TableBuilder
            .Over(study.Effects)
            .Column("experiment", effect => effect.Truth.Experiment)
            .Column("group", effect => effect.Truth.Group)
            .Column("outcome", effect => effect.Truth.Outcome.Name)
            .Column("period", effect => effect.Truth.Outcome.Period)
            .SamplingColumns(effect => effect.Row)
            .Column("samples", _ => study.Samples)
            .Column("sweep1", effect => SweptAmount(effect.Truth, 0))
            .Column("sweep2", effect => SweptAmount(effect.Truth, 1))
            .Build("montecarlo_effects", "Effects of the experiments");

    private static Table Estimates(Estimate estimate) =>
        TableBuilder
            .Over(estimate.Free)
            .Column("parameter", row => row.Path)
            .Column("estimate", row => row.Value)
            .Column("se", row => row.Se)
            .Column("lower", row => row.Lower)
            .Column("upper", row => row.Upper)
            .Column("start", row => row.Start)
            .Column("status", row => Text.Name(row.Status))
            .BuildLazily("estimates");

    private static Table Searches(Estimate estimate) =>
        TableBuilder
            .Over(estimate.Searches)
            .Column("groups", search => string.Join(" + ", search.Groups))
            .Column("weighting", search => search.CriterionName)
            .Column("start_criterion", search => search.StartCriterion)
            .Column("criterion", search => search.Criterion)
            .Column("iterations", search => search.Iterations)
            .Column("converged", search => search.Converged ? "true" : "false")
            .Column("moments", search => search.Moments)
            .Column("dimensions", search => search.Dimensions)
            .Column("rank", search => search.Rank)
            .Column("starts", search => search.Starts)
            .Column("starts_at_best", search => search.StartsAtBest)
            .Column("overid_statistic", search => search.Overidentification?.Statistic)
            .Column("overid_df", search => search.Overidentification?.DegreesOfFreedom)
            .Column("overid_p", search => search.Overidentification?.PValue)
            .Column("end", search => Text.Name(search.Ending))
            .Column("held_back_statistic", search => search.OutOfSample?.Statistic)
            .Column("held_back_df", search => search.OutOfSample?.DegreesOfFreedom)
            .Column("held_back_p", search => search.OutOfSample?.PValue)
            .Column("log_likelihood", search => search.LogLikelihood)
            .BuildLazily("criterion");

    private static Table HeldBack(Estimate estimate) =>
        TableBuilder
            .Over(estimate.HeldBack)
            .Column("group", row => row.Actual.Key.Group)
            .Column("variable", row => row.Actual.Key.Variable)
            .Column("period", row => row.Actual.Key.Period)
            .Column("cell", row => row.Actual.Key.Cell)
            .Column("actual", row => row.Actual.Value)
            .Column("predicted", row => row.Predicted)
            .Column("se", row => row.Se)
            .BuildLazily("held_back");

    private static Table Sensitivities(Estimate estimate) =>
        TableBuilder
            .Over(estimate.Sensitivities)
            .Column("parameter", row => row.Path)
            .Column("group", row => row.Moment.Group)
            .Column("variable", row => row.Moment.Variable)
            .Column("period", row => row.Moment.Period)
            .Column("cell", row => row.Moment.Cell)
            .Column("per_unit", row => row.PerUnit)
            .Column("per_se", row => row.PerError)
            .BuildLazily("sensitivity");

    private static Table Profiles(Estimate estimate) =>
        TableBuilder
            .Over(estimate.Profiles)
            .Column("parameter", point => point.Path)
            .Column("value", point => point.Value)
            .Column("criterion_others_fixed", point => point.OthersFixed)
            .Column("criterion_others_adjusted", point => point.OthersAdjusted)
            .BuildLazily("profiles");

    /// <summary>How the estimates of a parameter or an effect behaved over the samples of a study.</summary>
    private static TableBuilder<TRow> SamplingColumns<TRow>(
        this TableBuilder<TRow> table,
        Func<TRow, MonteCarloRow> sampling
    ) =>
        table
            .Column("truth", row => sampling(row).Truth)
            .Column("bias", row => new Cell(sampling(row).Bias, "G2"))
            .Column("rmse", row => new Cell(sampling(row).Rmse, "G3"))
            .Column("mean_se", row => new Cell(sampling(row).MeanSe, "G3"))
            .Column("coverage", row => new Cell(sampling(row).Coverage, "F3"))
            .Column("intervals", row => sampling(row).Intervals);

    private static double? SweptAmount(Effect effect, int sweep) =>
        sweep < effect.Amounts.Count ? effect.Amounts[sweep] : null;
}
