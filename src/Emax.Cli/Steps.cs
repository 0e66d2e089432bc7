using Emax.Data;
using Emax.Reports;

namespace Emax.Cli;

/// <summary>The steps that <c>emax run</c> shares with the commands that take them one at a time.</summary>
internal static class Steps
{
    public static readonly string[] EstimateFiles =
    [
        "estimates.csv",
        "model.toml",
        "moments.csv",
        "covariance.csv",
        "fit.csv",
    ];

    /// <summary>Solves every group, and reports its moments, beside the data if there is any.</summary>
    public static (MomentSet Moments, Fit? Fit) Solve(
        this Session session,
        ParameterSet parameters,
        Targets? data,
        Basis basis
    )
    {
        var warnings = new List<string>();
        var moments = session.Model.Moments(parameters, session.Model.Selected, session.Run, warnings);
        var fit = data is null ? null : Fit.Of(moments, data);
        warnings.AddRange(
            data is null || session.File.Kind is ICalibrates ? [] : MatchedTargets.Strangers(session.Model, data)
        );
        session.Add(report =>
            (
                fit is null
                    ? report.With([FitSection.Of(moments, session.Model.Vocabulary)], [])
                    : report.With(fit, moments, basis)
            ).With([], warnings)
        );
        session.Write(MomentsFile.ToTable(moments));
        return (moments, fit);
    }

    public static void WritePolicyRules(this Session session, ParameterSet parameters)
    {
        foreach (var table in session.Model.PolicyRules(parameters, session.Run))
            session.Write(table);
    }

    /// <summary>Reports an estimate, and writes it with a model file that starts from it.</summary>
    public static void Keep(this Session session, Estimate estimate, Targets data)
    {
        session.Add(report => report.With(estimate));
        foreach (
            string group in session
                .Model.GroupsAffectedBy(estimate.Free.Select(row => row.Path))
                .Where(session.File.Labels.ContainsKey)
        )
            session.File.Labels[group] = $"estimated in this run, starting from {session.File.Labels[group]}";
        session.Note(estimate.Notes);
        foreach (var table in ResultFiles.Of(estimate))
            session.Write(table);
        session.History = session.File.History.After(estimate, session.Model, data);
        session.Warn(session.History.Warnings(session.Model, session.Model.Groups));
        if (EstimatesSection.CovarianceTable(session.History) is { } covariance)
            session.WriteCsv(covariance);
        if (data.Starts.Count > 0 && session.Model is IStartsFromPeople started)
            session.WriteCsv(started.StartingPeople);
        session.Output.Write(
            "model.toml",
            session.File.AtEstimate(
                estimate,
                session.Estimation,
                data,
                session.Parsed.Find(Options.Data),
                session.Output.Location
            )
        );
    }

    /// <summary>Calibrates the data's groups exactly, and goes on with them in place of the file's.</summary>
    public static void Calibrate(this Session session, Targets data)
    {
        if (session.Parsed.Find(Options.Free) is { Length: > 0 })
            throw new InputException($"The {session.Model.Name} model is calibrated exactly, and takes no --free.");
        var (file, given) = (session.File, session.Parsed.Find(Options.Data));
        var calibration = file.Calibrate(session.Model, data, session.Estimation.Groups, session.Run);
        session.Adopt(file.Calibrated(calibration, ownData: given is null, out int dropped));
        session.Note([
            .. calibration.Notes,
            .. dropped == 0
                ? []
                : new[]
                {
                    $"{dropped} of the file's experiments and decompositions are about other groups, and are left out.",
                },
        ]);
        session.Write(ResultFiles.Of(calibration).First());
        foreach (var section in session.Model.Describe(session.Model.Parameters, session.Run).Sections)
            session.Terminal.Show(section);
        session.Output.Write(
            "model.toml",
            TomlWriter.Document(
                file.Calibrated(calibration, ownData: given is null, out _).MoveTo(session.Output.Location, given)
            )
        );
    }

    /// <summary>Reports the effects of the file's experiments.</summary>
    public static void Show(this Session session, Effects effects, ParameterSet parameters, Basis basis)
    {
        var model = session.Model;
        ExperimentCase[] cases = [.. session.File.Experiments.SelectMany(item => item.Cases(model, parameters))];
        var donors = cases.Select(item => item.Experiment.Swap?.Donor).OfType<string>();
        session.Add(report => report.With(effects, basis));
        session.Warn(session.History.Warnings(model, cases.Select(item => item.Group).Union(donors)));

        var unpaired = cases.Where(item => model is IPairsVariants typed && typed.BreaksPairing(item.At(parameters)));
        session.Warn(
            unpaired.Select(item =>
                $"Experiment '{item.Experiment.Name}': the swap also undoes how {item.Group} pairs the swapped variants "
                + "with the others, and its effect includes that. Give swap.pairing to keep the group's types."
            )
        );
    }

    /// <summary>Reports decompositions, the first few in full, with what the model adds to them.</summary>
    public static Description Show(
        this Session session,
        IReadOnlyList<Decomposition> decompositions,
        ParameterSet parameters,
        Basis basis
    )
    {
        const int InFull = 2;
        foreach (var (i, decomposition) in decompositions.Index())
        {
            string? doubt = Doubt(session, decomposition, parameters);
            session.Add(report =>
                report.With(decomposition, basis, brief: i >= (decompositions.Count > InFull ? 1 : InFull), doubt)
            );
            session.Warn(session.History.Warnings(session.Model, [decomposition.From, decomposition.To]));
        }
        var more =
            decompositions.Count == 0 ? new([], []) : session.Model.Describe(decompositions, parameters, session.Run);
        session.Add(report => report.With(more.Sections, []));
        foreach (var table in more.Files)
            session.Write(table);
        return more;
    }

    /// <summary>For a model that has scales: a group fits badly if it misses over a tenth of its moments by a scale, or any by three.</summary>
    private static string? Doubt(Session session, Decomposition decomposition, ParameterSet parameters)
    {
        if (session.Model is not IHasMomentScales scale)
            return null;
        var data = session.HasData ? session.File.ReadData(session.Parsed.Find(Options.Data), session.Run) : null;
        string? Fault(string group)
        {
            if (data?.Moments.Any(moment => moment.Key.Group == group) != true)
                return $"{group} has no data to be judged by";
            var misses = Fit.Of(session.Model.ComparedWith(data).Moments(parameters, [group], session.Run, []), data)
                .Misses(scale);
            int missed = misses.Count(miss => miss.Size > 1);
            return missed > 0.1 * misses.Length || misses[0].Size > 3
                ? $"{group} misses {missed} of its {misses.Length} moments by more than their scale"
                : null;
        }

        string[] faults = [.. new[] { decomposition.From, decomposition.To }.Select(Fault).OfType<string>()];
        return faults.Length == 0
            ? null
            : $"The decomposition of {decomposition.From} against {decomposition.To} is not a finding: {Text.List(faults)}.";
    }
}
