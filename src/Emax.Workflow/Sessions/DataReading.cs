using Emax.Data;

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

    /// <summary>Where the model starts from a panel's people, commands that fit nothing start from them too.</summary>
    public static void StartFromData(this Session session)
    {
        if (session.File.Kind is IStartsFromData && session.HasData)
            session.ReadDataQuietly();
    }
}
