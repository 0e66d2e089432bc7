using Emax.Data;
using Emax.Reports;

namespace Emax.Workflow;

/// <summary>Writes the data's moments, with their covariance.</summary>
internal static class DataMomentsStep
{
    public static Results Run(Session session)
    {
        var data = session.ReadData();
        // Labels are about parameters, and nothing here rests on those.
        session.File.Labels.Clear();
        session.Report.Show([MomentsSection.Of(data.Moments, session.Model.Vocabulary, "Data moments")]);
        session.Write(MomentsFile.ToTable(data.Moments));
        if (data.Covariance is not null)
            session.Output.WriteCsv(MomentsFile.ToTable(data.Covariance));
        return new(session.Model) { Moments = data.Moments };
    }
}
