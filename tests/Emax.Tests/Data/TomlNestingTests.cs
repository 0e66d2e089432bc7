namespace Emax.Tests;

public class TomlNestingTests
{
    [TestCase("[", "]", 33)]
    [TestCase("[", "]", 70)]
    [TestCase("{a = ", "}", 70)]
    public void What_is_nested_too_deep_is_refused_at_its_line(string open, string close, int depth)
    {
        using var scratch = new Scratch();
        string path = scratch.Write("m.toml", $"a = 1\nb = {Nested(open, close, depth)}\nc = 2\n");
        string message = Compare.Refusal(() => TomlReader.Read(new Source(path)));
        Assert.That(message, Does.StartWith($"{path}, line 2: ").And.EndWith("nested more than 32 deep."));
    }

    [Test]
    public void Lists_may_be_nested_as_deep_as_the_manual_says() =>
        Assert.That(TomlReader.ValueOf(Nested("[", "]", 32), "b", "--set"), Is.InstanceOf<List<TomlNode>>());

    private static string Nested(string open, string close, int depth) =>
        string.Concat([.. Enumerable.Repeat(open, depth), "1", .. Enumerable.Repeat(close, depth)]);
}
