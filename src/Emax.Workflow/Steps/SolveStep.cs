using Emax.Data;
using Emax.Reports;

namespace Emax.Workflow;

/// <summary>Solves the model, for its moments, its fit and its policy rules.</summary>
internal static class SolveStep
{
    public static Results Run(Session session)
    {
        var data = session.HasData ? session.ReadData() : null;
        var parameters = session.Model.Parameters;
        var heldTables = new List<Table>();
        void KeepRules(Solution solution)
        {
            if (solution is IHoldsPolicyTable holder)
                heldTables.Add(holder.PolicyTable());
        }

        var (moments, fit) = Report(session, parameters, data, Basis.Only, KeepRules);
        if (fit is not null)
            session.Write(ResultFiles.Fit([(Basis.Only, fit)]));
        JudgeSolver(session, parameters);
        if (heldTables.Count > 0)
            session.Write(heldTables[0] with { Rows = heldTables.SelectMany(table => table.Rows) });
        else
            WritePolicyRules(session, parameters);
        return new(session.Model) { Moments = moments, Fit = fit };
    }

    /// <summary>Solves every selected group, and reports its moments, beside the data if there is any.</summary>
    public static (MomentSet Moments, Fit? Fit) Report(
        Session session,
        ParameterSet parameters,
        Targets? data,
        Basis basis,
        Action<Solution>? onSolved = null
    )
    {
        var model = session.Model;
        var warnings = new List<string>();
        var moments = model.Moments(parameters, model.Selected, session.Run, warnings, onSolved);
        Fit? fit = null;
        if (data is null)
        {
            session.Report.Show([MomentsSection.Of(moments, model.Vocabulary, "Model moments")]);
        }
        else
        {
            fit = Fit.Of(moments, data);
            warnings.AddRange(session.Fitting.UnusedDataWarnings(model, data));
            session.Report.Show(report => report.With(fit, moments, basis));
        }
        session.Report.Warn(warnings);
        session.Write(MomentsFile.ToTable(moments));
        return (moments, fit);
    }

    public static void JudgeSolver(Session session, ParameterSet parameters)
    {
        if (session.Model is IJudgesItsSolver judging)
            session.Report.Show([judging.JudgeSolver(parameters, session.Run)]);
    }

    public static void WritePolicyRules(Session session, ParameterSet parameters)
    {
        foreach (var table in session.Model.PolicyRules(parameters, session.Run))
            session.Write(table);
    }
}
