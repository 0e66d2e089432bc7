using PublicApiGenerator;

namespace Emax.Tests;

public class PublicApiTests
{
    /// <summary>Users' programs rely on every line of the list. To add to it, run this with EMAX_ACCEPT_API=1 and commit the change.</summary>
    [Test]
    public void The_public_surface_is_the_checked_in_list()
    {
        string path = Path.Combine(Needs.Repository, "src/Emax.Package/PublicApi.txt");
        string surface = string.Join('\n', new[] { typeof(Model), typeof(Emax.Native.Kernel), typeof(Backend), typeof(ModelFile), typeof(Emax.Reports.Report) }
            .Select(type => type.Assembly.GeneratePublicApi(new() { IncludeAssemblyAttributes = false }))).ReplaceLineEndings("\n") + "\n";
        if (Environment.GetEnvironmentVariable("EMAX_ACCEPT_API") is not null)
            File.WriteAllText(path, surface);
        Assert.That(surface, Is.EqualTo(File.ReadAllText(path)));
    }
}
