namespace Emax.Data;

/// <summary>Unpacks into a file that the system removes when it is closed, even if the process is killed.</summary>
internal static class TemporaryCopy
{
    private const int BufferSize = 1 << 16;

    public static Stream Of(Stream packed, Source source)
    {
        Stream? copy = null;
        try
        {
            copy = Create();
            packed.CopyTo(copy);
            copy.Position = 0;
            return copy;
        }
        catch (Exception error)
        {
            Discard(copy);
            if (error is not (IOException or UnauthorizedAccessException))
                throw;
            throw new InputException(
                $"{source} could not be unpacked into {Path.GetTempPath()}: {error.Message} "
                    + "Set TMPDIR to a folder with room, or unpack the file yourself."
            );
        }
    }

    private static FileStream Create()
    {
        // Only its owner can read a file made in this way, and survey data is often confidential.
        string path = Path.GetTempFileName();
        var options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, BufferSize, options);
        if (!OperatingSystem.IsWindows())
            File.Delete(path);
        return file;
    }

    private static void Discard(Stream? copy)
    {
        try
        {
            copy?.Dispose();
        }
        catch (IOException)
        {
            // On a full disk the last write fails again, but the file is closed.
        }
    }
}
