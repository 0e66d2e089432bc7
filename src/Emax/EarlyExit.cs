namespace Emax;

/// <summary>
/// What must be undone if the program ends while work is still running, so that no <c>finally</c> of that work runs.
/// </summary>
internal static class EarlyExit
{
    private static readonly Lock Gate = new();
    private static readonly Dictionary<object, Action> CleanUps = [];

    public static void Add(object owner, Action cleanUp)
    {
        lock (Gate)
            CleanUps[owner] = cleanUp;
    }

    public static void Remove(object owner)
    {
        lock (Gate)
            CleanUps.Remove(owner);
    }

    /// <summary>A hidden name beside a file, to write it under. Hand it to <see cref="Discard"/> afterwards.</summary>
    public static string TemporaryFor(string path)
    {
        string name = $".{Path.GetFileName(path)}.{Guid.NewGuid():N}.partial";
        string temporary = Path.Combine(Path.GetDirectoryName(path)!, name);
        Add(temporary, () => File.Delete(temporary));
        return temporary;
    }

    /// <summary>Deletes a temporary file, unless it has been moved into place.</summary>
    public static void Discard(string temporary)
    {
        try
        {
            File.Delete(temporary);
        }
        finally
        {
            Remove(temporary);
        }
    }

    /// <summary>Until this is disposed of, the program does not end.</summary>
    public static Lock.Scope Postpone() => Gate.EnterScope();

    /// <summary>The program must end after this. The gate stays shut, so that no file is begun or moved.</summary>
    public static void CleanUp()
    {
        Gate.Enter();
        foreach (var cleanUp in CleanUps.Values)
        {
            try
            {
                cleanUp();
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // Windows does not delete an open file. The others can still go.
            }
        }
    }
}
