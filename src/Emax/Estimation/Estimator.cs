namespace Emax;

/// <summary>Minimum-distance estimation of any <see cref="Model"/>.</summary>
public static class Estimator
{
    /// <summary>Searches from the model's parameters, and judges what it finds.</summary>
    public static Estimate Estimate(
        Model model,
        Targets data,
        EstimationOptions? options = null,
        RunOptions? run = null
    )
    {
        options ??= new();
        return Resumption.Estimate(model.ComparedWith(data), data, options, run ?? new());
    }

    /// <summary>Without <paramref name="diagnose"/> the result has no errors, no verdicts and no bootstrap.</summary>
    internal static Estimate Estimate(
        Model model,
        Targets data,
        EstimationOptions options,
        RunOptions run,
        bool diagnose,
        ParameterSet? start = null
    )
    {
        if (options.CoarseFirst && start is null)
            return CoarseStart.Estimate(model, data, options, run, diagnose);

        start ??= model.Parameters;
        var plan = SearchPlan.Of(model, start, data, options);
        var parts = new List<Estimate>();
        foreach (var linked in plan.Linked)
        {
            var space = new ParameterSpace(start, linked.Coordinates, plan.Free.ShareSets);
            if (options.Criterion == CriterionKind.Likelihood)
            {
                parts.Add(new LikelihoodEstimation(model, space, linked.Groups, data, options, run).Run(diagnose));
                continue;
            }
            using var estimation = new GroupEstimation(model, space, linked.Groups, data, options, run);
            parts.Add(estimation.Run(diagnose));
        }

        var estimate = Join(start, parts);
        var unsearched = plan.Groups.Except(plan.Linked.SelectMany(linked => linked.Groups));
        bool hasErrors = options.Criterion == CriterionKind.Moments && parts.Any(part => part.Covariance is not null);
        estimate = estimate with
        {
            Notes = hasErrors ? [SamplingNote(data, options), .. estimate.Notes] : estimate.Notes,
            Warnings =
            [
                .. estimate.Warnings,
                .. data.Warnings,
                .. MomentChoice.Warnings(options, data),
                .. MatchedTargets.Strangers(model, data),
                .. unsearched.Select(group => $"{group} has data but no free parameter, and was not estimated."),
                .. RoughnessWarning(model, options),
            ],
        };
        if (!diagnose || options.Bootstrap == 0)
            return estimate;
        return Bootstrap.Gather(estimate, Bootstrap.Replicates(model, data, options, estimate.Parameters).RunAll(run));
    }

    /// <summary>The estimates whose values mean little, and whose uncertainty a covariance does not hold.</summary>
    internal static string[] Unidentified(IEnumerable<ParameterEstimate> estimates)
    {
        static bool MeansLittle(ParameterEstimate estimate) =>
            estimate.Status
                is Identification.Weak
                    or Identification.NotIdentified
                    or Identification.Stalled
                    or Identification.NotConverged;
        return [.. estimates.Where(MeansLittle).Select(estimate => estimate.Path)];
    }

    /// <summary>The estimates of groups that were searched apart, on independent samples.</summary>
    private static Estimate Join(ParameterSet start, List<Estimate> parts)
    {
        ParameterEstimate[] free = [.. parts.SelectMany(part => part.Free)];
        double[] values = start.CopyValues();
        foreach (var estimate in free)
            values[start.IndexOf(estimate.Path)] = estimate.Value;

        bool allHaveErrors = parts.All(part => part.Covariance is not null);
        return new(start.WithValues(values), free, [.. parts.SelectMany(part => part.Searches)])
        {
            Covariance = allHaveErrors ? ParameterCovariance.Join([.. parts.Select(part => part.Covariance!)]) : null,
            HeldBack = [.. parts.SelectMany(part => part.HeldBack)],
            Sensitivities = [.. parts.SelectMany(part => part.Sensitivities)],
            Profiles = [.. parts.SelectMany(part => part.Profiles)],
            Notes = [.. parts.SelectMany(part => part.Notes).Distinct()],
            Warnings = [.. parts.SelectMany(part => part.Warnings).Distinct()],
        };
    }

    private static string[] RoughnessWarning(Model model, EstimationOptions options)
    {
        bool searchUsesThem = options.Method is SearchMethod.LevenbergMarquardt or SearchMethod.Secant;
        if (model.Roughness is not { } reason || (!searchUsesThem && options.Errors == StandardErrors.None))
            return [];
        string users = searchUsesThem ? "The search and any standard errors" : "The standard errors";
        return
        [
            $"{users} use derivatives, but the moments are step functions of the parameters: {reason}. "
                + "Derivatives are taken over wide steps, and are rough.",
        ];
    }

    private static string SamplingNote(Targets data, EstimationOptions options) =>
        options.Errors == StandardErrors.Misses
            ? "Standard errors are taken from the misses, as if these were independent and of one variance "
                + "once weighted. An interval is then the range over fits that are about as good, "
                + "and says nothing of sampling."
        : data.Covariance is not null
            ? "Sampling error is taken from the moments' covariance matrix, which for a panel is clustered by person."
        : "The data has no covariance matrix, so each observation is taken as an independent draw: "
            + "multinomial within a distribution, and uncorrelated across variables and periods. "
            + "If the same people are seen repeatedly, the standard errors are too small.";
}
