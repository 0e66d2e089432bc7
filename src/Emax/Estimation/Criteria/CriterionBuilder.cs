using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>
/// Chooses the weighting and the moments to fit, checks that the data supports them, and makes the weights.
/// </summary>
internal sealed class CriterionBuilder
{
    private readonly Targets data;
    private readonly MomentSet model;
    private readonly EstimationOptions options;
    private readonly IHasMomentScales? scales;
    private readonly Moment[] matched;
    private readonly Weighting weighting;

    /// <summary><paramref name="scales"/> is the model, if it has scales of its own.</summary>
    public CriterionBuilder(Targets data, MomentSet model, EstimationOptions options, IHasMomentScales? scales)
    {
        this.data = data;
        this.model = model;
        this.options = options;
        this.scales = scales;
        matched = MatchedTargets.Of(data, model);
        weighting = options.Weighting ?? DefaultWeighting();
    }

    public Criterion Build()
    {
        if (weighting == Weighting.Scales && scales is null)
            throw new InputException("The weighting \"scales\" needs a model that has them. Choose another.");
        var choice = new MomentChoice(options);
        var chosen = choice.Fitted(matched, weighting);
        Moment[] wanted = [.. chosen.Where(row => !row.MovesInSteps && options.Weights?.Contains(row.Key) != false)];
        RequireWeightsToMatch(wanted);
        Array.ForEach(wanted, RequireSamplingError);

        var (rows, independentCount, notes) = LeaveOutUninformative(wanted);
        if (rows.Length == 0)
        {
            notes = [.. ChoiceNotes(), .. notes];
            throw new InputException(
                $"No data moment is left to fit under the weighting \"{Text.Name(weighting)}\". "
                    + $"{string.Join(' ', notes)}"
            );
        }
        return new(data, rows, weighting, WeightsFor(rows), independentCount, [.. ChoiceNotes(), .. notes])
        {
            HasWeightsFromModel = weighting == Weighting.ChiSquare,
            HeldBack = choice.HeldBack(matched),
        };
    }

    private IEnumerable<string> ChoiceNotes()
    {
        if (matched.Where(row => row.MovesInSteps).Select(row => row.Key.Variable).Distinct().ToList() is [_, ..] steps)
        {
            yield return $"Not fitted: {Text.List(steps)}. A quantile of states moves only in steps, so it has no derivative. "
                + "Fit the share below some value in its place.";
        }
        if (options.Moments.Count > 0)
            yield return $"Only these moments are fitted: {Text.List(options.Moments, int.MaxValue)}.";
        if (options.LeaveOut.Count > 0)
            yield return $"Left out of the fit and of every test: {Text.List(options.LeaveOut, int.MaxValue)}.";
    }

    private Weighting DefaultWeighting()
    {
        if (options.Weights is not null)
            return Weighting.Matrix;
        if (matched.Any(row => row is { IsShare: true, N: not null }))
            return Weighting.ChiSquare;
        if (data.Covariance is not null || matched.Any(row => row.Se is not null))
            return Weighting.InverseVariance;
        return scales is not null ? Weighting.Scales : Weighting.Identity;
    }

    private bool IsPearson(Moment row) => weighting == Weighting.ChiSquare && row.IsShare;

    private bool NeedsVariance(Moment row) =>
        weighting is Weighting.ChiSquare or Weighting.InverseVariance or Weighting.Optimal && !IsPearson(row);

    private void RequireWeightsToMatch(Moment[] rows)
    {
        var groups = model.Select(moment => moment.Key.Group).ToHashSet();
        var weighted = (options.Weights?.Keys ?? []).Where(key => groups.Contains(key.Group));
        var known = options.ChoosesMoments ? matched : rows;
        if (weighted.Except(known.Select(row => row.Key)).ToList() is [var stray, ..])
            throw new InputException($"The weights name the moment {stray}, which is not among the fitted data.");
    }

    private void RequireSamplingError(Moment row)
    {
        if (IsPearson(row) && row.N is null)
        {
            throw new InputException(
                "The chi-square criterion needs the number of observations, "
                    + $"but the data gives no n for {row.Key}. Give it, or choose another weighting."
            );
        }
        if (NeedsVariance(row) && CovarianceOf([row]) is null)
        {
            throw new InputException(
                $"The weighting \"{Text.Name(weighting)}\" needs a standard error, "
                    + $"but the data gives no se for {row.Key}. Give it, or choose another weighting."
            );
        }
    }

    /// <summary>Leaves out what the weights cannot be formed for, and names it either way.</summary>
    private (Moment[] Rows, int IndependentCount, string[] Notes) LeaveOutUninformative(Moment[] rows)
    {
        if (rows.Length == 0 || CovarianceOf(rows) is not { } covariance)
            return (rows, rows.Length, []);

        var (independent, notes) = Redundancy.Of(rows, covariance);
        bool CanBeWeighted(Moment row, int i) =>
            weighting == Weighting.Optimal
                ? independent.Contains(i)
                : !NeedsVariance(row) || !Redundancy.HasNoVariance(row, covariance[i, i]);
        Moment[] kept = [.. rows.Where(CanBeWeighted)];
        if (kept.Length < rows.Length)
        {
            string which = weighting == Weighting.Optimal ? "all of these" : "those without variance";
            string count = Text.Count(rows.Length - kept.Length, "moment");
            notes = [.. notes, $"The weighting \"{Text.Name(weighting)}\" leaves out {which}: {count}."];
        }
        int emptyCells = kept.Count(row => IsPearson(row) && row.Value is 0);
        return (kept, independent.Length + emptyCells, notes);
    }

    private IWeights WeightsFor(Moment[] rows) =>
        weighting switch
        {
            Weighting.Optimal => MatrixWeights.Inverting(rows, CovarianceOf(rows)!),
            Weighting.Matrix => MatrixWeights.Given(rows, options.Weights!.Over(rows.Select(row => row.Key))),
            _ => new DiagonalWeights(rows, Array.ConvertAll(rows, FixedFactor)),
        };

    private double? FixedFactor(Moment row)
    {
        if (IsPearson(row))
            return null;
        if (NeedsVariance(row))
            return 1 / Math.Sqrt(CovarianceOf([row])![0, 0]);
        return weighting == Weighting.Scales ? 1 / scales!.ScaleOf(row) : 1;
    }

    private Matrix<double>? CovarianceOf(Moment[] rows) =>
        data.CovarianceOf(rows, [.. rows.Select(row => row.Value!.Value)]);
}
