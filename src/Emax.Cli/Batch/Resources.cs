using System.Text.RegularExpressions;

namespace Emax.Cli;

/// <summary>What a job array asks of the cluster. Whatever is null is left to its defaults.</summary>
internal sealed partial record Resources(
    string? Partition,
    string? Account,
    string? Time,
    string? Memory,
    int Cpus,
    int? MostRunning,
    int WarningSeconds
)
{
    /// <summary>Whether anything is asked that only a cluster can give.</summary>
    public bool AreOfCluster => (Partition ?? Account ?? Time ?? Memory) is not null || MostRunning is not null;

    /// <summary>Slurm reads its directives itself, with no quoting to rely on, so values must be plain.</summary>
    public void Check()
    {
        foreach (var (name, value) in Given())
        {
            if (!Plain().IsMatch(value))
                throw new InputException(
                    $"Slurm's {name} is '{value}', but may hold only letters, digits and . , : _ + -"
                );
        }
    }

    public IEnumerable<string> Directives() => Given().Select(option => $"--{option.Name}={option.Value}");

    [GeneratedRegex(@"^[A-Za-z0-9.,:_+-]+\z")]
    private static partial Regex Plain();

    private IEnumerable<(string Name, string Value)> Given()
    {
        if (Partition is not null)
            yield return ("partition", Partition);
        if (Account is not null)
            yield return ("account", Account);
        if (Time is not null)
            yield return ("time", Time);
        if (Memory is not null)
            yield return ("mem", Memory);
        yield return ("cpus-per-task", $"{Cpus}");
    }
}
