namespace Emax;

/// <summary>Input that cannot be used. The message names the cause and what would be right.</summary>
public sealed class InputException(string message) : Exception(message)
{
    /// <summary>The parameter or setting at fault, so that a file reader can add where it stands.</summary>
    internal string? Path { get; init; }

    /// <summary>Runs a check, and puts <paramref name="place"/> before the message of any bad input it finds.</summary>
    internal static void At(string place, Action check) => At(place, () =>
        {
            check();
            return true;
        });

    /// <summary>
    /// Runs <paramref name="work"/>, and puts <paramref name="place"/> before the message of any bad input it finds.
    /// </summary>
    internal static T At<T>(string place, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (InputException error)
        {
            throw new InputException($"{place}: {error.Message}");
        }
    }
}
