namespace Emax;

/// <summary>Patterns over parameter paths, in which <c>*</c> stands for any part or run of parts.</summary>
internal static class PathPattern
{
    public static bool HasWildcard(string pattern) => pattern.Contains('*', StringComparison.Ordinal);

    public static bool Matches(string pattern, string path)
    {
        const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;
        string[] pieces = pattern.Trim().Split('*');
        if (pieces.Length == 1)
            return path.Equals(pieces[0], AnyCase);
        if (!path.StartsWith(pieces[0], AnyCase))
            return false;
        int at = pieces[0].Length;
        foreach (string piece in pieces.AsSpan(1..^1))
        {
            at = path.IndexOf(piece, at, AnyCase);
            if (at < 0)
                return false;
            at += piece.Length;
        }
        return path.AsSpan(at).EndsWith(pieces[^1], AnyCase);
    }
}
