using CsCheck;

namespace Emax.Tests;

/// <summary>Whatever a file holds, it is either read or refused with a message.</summary>
public class DamagedInputTests
{
    private const int FuzzedFiles = 500;

    private const string SmallPanel =
        "person,quarter,status,wage,wealth,employer,reason,weight\n"
        + "1,1,employed,2000,5,1,quit,1\n"
        + "1,2,unemployed,,7,,,2\n"
        + "2,1,employed,900,0,3,,1\n";

    // csharpier-ignore
    private static readonly string[] Insertions =
        ["", "\"", ",", "\n", "[", "]", "{", "=", ".", "-", "9", "99999999999", "*", "\0", "é", " ", "nan", "#"];

    [Test]
    public void Fuzzed_files_are_read_or_refused_but_never_crash(
        [Values("moments", "panel", "model", "mapping")] string kind
    )
    {
        using var scratch = new Scratch();
        var model = ModelFile.Load("one-type");
        string original = SoundFile(kind);
        int read = 0;
        void ReadOrRefuse(Edit[] edits)
        {
            string path = scratch.Write("f", edits.Aggregate(original, (text, edit) => edit.ApplyTo(text)));
            try
            {
                if (kind is "model" or "mapping")
                    ModelFile.Load(path);
                else
                    model.ReadData(path);
                read++;
            }
            catch (InputException error)
            {
                Assert.That(error.Message, Is.Not.Empty);
            }
        }

        Compare.ForAll(EditsOf(original).Array[1, 3], FuzzedFiles, ReadOrRefuse);
        Assert.That(read, Is.InRange(1, FuzzedFiles - 1));
    }

    [Test]
    public void Model_files_beyond_the_limits_are_refused([Values("[", "{a=", "dots", "long")] string kind)
    {
        using var scratch = new Scratch();
        string text = kind switch
        {
            "long" => new string('#', 5_000_000),
            "dots" => Repeated("a.", 50_000) + "a = 1",
            _ => "a = " + Repeated(kind, 200_000),
        };
        string path = scratch.Write("m.toml", text);
        Assert.That(Compare.Refusal(() => ModelFile.Load(path)), Does.Contain("m.toml"));
    }

    private static string Repeated(string text, int times) => string.Concat(Enumerable.Repeat(text, times));

    private static string SoundFile(string kind) =>
        kind switch
        {
            "moments" => SmallMoments.Csv,
            "panel" => SmallPanel,
            "model" => ExampleWithBundledData(),
            _ => File.ReadAllText(Path.Combine(Needs.Repository, "examples/models/nlsy79-men.toml")),
        };

    private static string ExampleWithBundledData()
    {
        string example = TextDecoding.Head(Source.Example("rendon-2006.toml"), 99_999);
        return example.Replace("file = \"", "file = \"example:", StringComparison.Ordinal);
    }

    private static Gen<Edit> EditsOf(string text)
    {
        var positions = Gen.Int[0, text.Length - 1];
        var deletions = Gen.Int[0, 3];
        var insertions = Gen.Int[0, Insertions.Length - 1].Select(i => Insertions[i]);
        return Gen.Select(positions, deletions, insertions, (at, deleted, inserted) => new Edit(at, deleted, inserted));
    }

    private sealed record Edit(int At, int Deleted, string Inserted)
    {
        public string ApplyTo(string text)
        {
            int start = Math.Min(At, text.Length);
            int end = Math.Min(At + Deleted, text.Length);
            return text[..start] + Inserted + text[end..];
        }
    }
}
