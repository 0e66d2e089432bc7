namespace Emax.Data;

/// <summary>The keys that say how the rest of a model file is read: <c>format</c> and <c>model</c>.</summary>
internal static class FileHeader
{
    public const long Format = 1;

    public static void CheckFormat(TomlNode root)
    {
        if (root["format"] is { } format && format.Long != Format)
        {
            throw format.Error(
                $"The file has format {format.Long}, but this version of Emax reads format {Format}. "
                    + "A newer Emax may have written it."
            );
        }
    }

    public static ModelKind KindOf(TomlNode root, IReadOnlyList<ModelKind> kinds)
    {
        string[] names = [.. kinds.Select(kind => kind.Name)];
        if (root["model"] is not { } key)
        {
            throw root.Error(
                $"The key 'model' is missing. It must come before any [table], and be one of {Text.List(names)}."
            );
        }
        string written = key.Words;
        string name = InputException.At(key.Place, () => Text.OneOf(written, names, "model"));
        return kinds.First(kind => kind.Name == name);
    }
}
