using System.Reflection;
using PublicApiGenerator;

namespace Emax.Tests;

public class PublicApiTests
{
    /// <summary>
    /// Users' programs rely on every line of the list. To add to it, run this with EMAX_ACCEPT_API=1 and commit the
    /// change.
    /// </summary>
    [Test]
    public void The_public_surface_is_the_checked_in_list()
    {
        string path = Path.Combine(Needs.Repository, "src/Emax.Package/PublicApi.txt");
        string surface = Surface();
        if (Environment.GetEnvironmentVariable("EMAX_ACCEPT_API") is not null)
            File.WriteAllText(path, surface);
        Assert.That(surface, Is.EqualTo(File.ReadAllText(path)));
    }

    [Test]
    public void Every_released_member_is_still_in_its_type()
    {
        var released = Members(File.ReadAllText(Released.PathOf("PublicApi.txt")));
        var current = Members(Surface());
        Assert.That(released, Has.Length.GreaterThan(300));
        Assert.That(released.Except(current), Is.Empty);

        // A user's class that derives from a released one, or implements a released interface, would lack these.
        var oldTypes = released.Select(member => member.Type).ToHashSet();
        var demands = current
            .Except(released)
            .Where(member => oldTypes.Contains(member.Type))
            .Where(member =>
                member.Type.Contains(" interface ", StringComparison.Ordinal)
                || member.Line.Contains(" abstract ", StringComparison.Ordinal)
            );
        Assert.That(demands, Is.Empty);
    }

    private static string Surface()
    {
        string[] files = Directory.GetFiles(AppContext.BaseDirectory, "Emax*.dll");
        var libraries = files.Select(Path.GetFileNameWithoutExtension).Except(["Emax.Cli", "Emax.Tests"]);
        var parts = libraries
            .Order(StringComparer.Ordinal)
            .Select(name => Assembly.Load(name!).GeneratePublicApi(new() { IncludeAssemblyAttributes = false }));
        return string.Join('\n', parts).ReplaceLineEndings("\n") + "\n";
    }

    /// <summary>Each member's line and each base type, with the namespace and type that they belong to.</summary>
    private static (string Type, string Line)[] Members(string surface)
    {
        const int TypeIndent = 4;
        var members = new List<(string, string)>();
        string space = "";
        string type = "";
        foreach (string line in surface.Split('\n').Where(line => line.Trim() is not ("" or "{" or "}")))
        {
            int indent = line.Length - line.TrimStart().Length;
            if (indent == 0)
            {
                space = line;
            }
            else if (indent == TypeIndent)
            {
                string[] nameAndBases = line.Split([" : ", ", "], StringSplitOptions.None);
                type = nameAndBases[0];
                members.AddRange(nameAndBases.Skip(1).Select(baseType => (space + type, baseType)));
            }
            else
            {
                members.Add((space + type, line));
            }
        }
        return [.. members];
    }
}
