using PublicApiGenerator;

namespace Emax.Tests;

public class PublicApiTests
{
    /// <summary>Users' programs rely on every line of the list. To add to it, run this with EMAX_ACCEPT_API=1 and commit the change.</summary>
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
        Type[] anchors =
        [
            typeof(Model),
            typeof(Emax.Native.Kernel),
            typeof(Backend),
            typeof(ModelFile),
            typeof(Emax.Reports.Report),
        ];
        var parts = anchors.Select(type =>
            type.Assembly.GeneratePublicApi(new() { IncludeAssemblyAttributes = false })
        );
        return string.Join('\n', parts).ReplaceLineEndings("\n") + "\n";
    }

    /// <summary>Each member's line, with those of its namespace and type, which are indented less.</summary>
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
                space = line;
            else if (indent == TypeIndent)
                type = line;
            else
                members.Add((space + type, line));
        }
        return [.. members];
    }
}
