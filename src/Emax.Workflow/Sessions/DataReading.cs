using Emax.Data;
using Emax.Reports;

namespace Emax.Workflow;

/// <summary>How a command takes in its data: the request's, or else the model file's.</summary>
internal static class DataReading
{
    /// <summary>Reads the data, and reports and writes what is to be said of it.</summary>
    public static Targets ReadData(this Session session)
    {
        var data = session.ReadDataQuietly();
        session.Report.Note(data.Notes);
        session.Report.Warn(data.Warnings);
        if (data.Tables.Count > 0)
            session.Report.Show([new Section("The data") { Paragraphs = data.Notes, Tables = data.Tables }]);

        var startingPeople = data.Starts.Select(start => start.Table);
        foreach (var table in data.Tables.Concat(data.Files).Concat(startingPeople))
            session.Output.WriteCsv(table);
        return data;
    }

    /// <summary>Reads the data, and sets the model to make its moments.</summary>
    public static Targets ReadDataQuietly(this Session session)
    {
        var data = session.File.ReadData(session.Request.Data, session.Run);
        session.CompareWith(data);
        return data;
    }

    /// <summary>
    /// What the model file's data says, for a command that can do without it. The groups in <paramref name="solved"/>
    /// get the model's moments beside it.
    /// </summary>
    public static Evidence EvidenceOfOwnData(this Session session, IReadOnlyList<string> solved)
    {
        var words = session.Model.Vocabulary;
        if (!session.HasData || session.File.Kind is ICalibrates)
            return Evidence.None;
        try
        {
            var data = session.File.ReadData(session.Request.Data, session.Run);
            var model = session.Model.ComparedWith(data);
            var moments = model.Moments(model.Parameters, solved, session.Run, []);
            var known = data.Moments.Where(row => row.Value is not null);
            return new([.. known.Select(row => new FitRow(row, moments.Find(row.Key)?.Value, ChiSquare: null))], words);
        }
        catch (InputException error)
        {
            session.Report.Note([$"The findings are not set beside the data. {error.Message}"]);
            return Evidence.None;
        }
    }

    /// <summary>Where the model starts from a panel's people, commands that fit nothing start from them too.</summary>
    public static void StartFromData(this Session session)
    {
        if (session.File.Kind is IStartsFromData && session.HasData)
            session.ReadDataQuietly();
    }
}
