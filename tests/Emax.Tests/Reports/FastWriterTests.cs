using System.Globalization;
using System.Text.Json;
using CsCheck;
using Emax.Reports;
using Emax.Workflow;
using nietras.SeparatedValues;

namespace Emax.Tests;

/// <summary>The writers that are made for speed give the same text as the general ones.</summary>
public class FastWriterTests
{
    private const int NumbersPerSample = 1000;

    private static readonly Gen<string> Words = Gen.String[Gen.Char["ab ,\"\r\n\té中<\\"], 0, 5]
        .Select(end => $"w{end}");

    private static readonly Gen<double> AnyBits = Gen.ULong.Select(BitConverter.UInt64BitsToDouble);

    /// <summary>From a little below the sizes that have no exponent to a little above.</summary>
    private static readonly Gen<double> UsualSizes = Gen.Select(Gen.Long[1L << 52, 1L << 53], Gen.Int[-70, 2])
        .Select((significand, exponent) => Math.ScaleB(significand, exponent));

    private static readonly Gen<double> ShortDecimals = Gen.Select(Gen.Int, Gen.Int[-16, 8])
        .Select((digits, exponent) => Scratch.Number($"{digits}e{exponent}"));

    /// <summary>These may lie exactly halfway between two shortest texts.</summary>
    private static readonly Gen<double> FewBits = Gen.Select(Gen.Int[1, 1 << 22], Gen.Int[-40, 0])
        .Select((significand, exponent) => Math.ScaleB(significand, exponent));

    [Test]
    public void Numbers_are_written_as_in_the_round_trip_format()
    {
        var numbers = Gen.OneOf(AnyBits, UsualSizes, ShortDecimals, FewBits);
        Compare.ForAll(numbers.Array[NumbersPerSample], 200, AssertAsRoundTripFormat);
    }

    [Test]
    public void So_are_the_numbers_at_the_edges_of_its_rules()
    {
        var powersOfTwo = Enumerable.Range(-70, 140).Select(power => Math.ScaleB(1, power));
        var powersOfTen = Enumerable.Range(-20, 45).Select(power => Scratch.Number($"1e{power}"));
        AssertAsRoundTripFormat([0, double.NaN, double.PositiveInfinity, .. powersOfTwo, .. powersOfTen]);
    }

    [Test]
    public void Tables_are_written_as_a_library_for_CSV_writes_them()
    {
        var cells = Gen.OneOf(
            Words.Select(words => (Cell)words),
            UsualSizes.Select(number => new Cell(number)),
            Gen.Const<Cell>(""),
            Gen.Const(default(Cell))
        );
        var tables = Gen.Int[1, 4].SelectMany(width => Gen.Select(Words.Array[width], cells.Array[width].Array[0, 5]));
        Compare.ForAll(tables, 300, table =>
        {
            var (columns, rows) = table;
            using var written = new StringWriter();
            CsvFile.Write(written, columns, rows);
            string[][] texts = [columns, .. rows.Select(row => Array.ConvertAll(row, cell => cell.InFull))];
            Assert.That(written.ToString(), Is.EqualTo(AsSepWrites(texts)));
        });
    }

    [Test]
    public void A_report_is_stored_as_the_serializer_would_store_it() =>
        Compare.ForAll(Gen.Select(Words.Array[12], UsualSizes.Array[4]), 50, parts =>
        {
            var document = DocumentOf(parts.Item1, parts.Item2);
            Assert.That(document.ToJson(), Is.EqualTo(JsonSerializer.Serialize(document, DocumentJson.Options)));
        });

    [Test]
    public void So_is_the_record_of_a_run([Values("native", "managed")] string backend)
    {
        using var scratch = new Scratch();
        scratch.Emax($"solve one-type --set solver.wealth_points=11 --backend {backend} --out ~");
        string stored = scratch.Text("run.json");
        var record = JsonSerializer.Deserialize<RunRecord>(stored, RunRecord.Json);
        Assert.That(stored, Is.EqualTo(JsonSerializer.Serialize(record, RunRecord.Json) + "\n"));
    }

    /// <summary>With their neighbours, and with either sign.</summary>
    private static void AssertAsRoundTripFormat(double[] numbers)
    {
        char[] buffer = new char[RoundTripText.MostCharacters];
        string Plain(double number) => number.ToString("R", CultureInfo.InvariantCulture);
        var tried = numbers.SelectMany(x => new[] { x, -x, Math.BitIncrement(x), Math.BitDecrement(x) });
        var wrong = tried.Where(number => !RoundTripText.Of(number, buffer).SequenceEqual(Plain(number)));
        Assert.That(wrong.Select(Plain), Is.Empty);
    }

    private static string AsSepWrites(string[][] rows)
    {
        using var writer = Sep.New(',').Writer(usual => usual with { Escape = true, WriteHeader = false }).ToText();
        foreach (string[] texts in rows)
        {
            using var row = writer.NewRow();
            foreach (var (column, text) in texts.Index())
                row[column].Set(text);
        }
        return writer.ToString();
    }

    /// <summary>Every optional part is there once, and missing once.</summary>
    private static Document DocumentOf(string[] words, double[] numbers)
    {
        Point[] points = [new(numbers[0], numbers[1]), new(0, 1, Lower: numbers[2], Upper: numbers[3])];
        Series[] series = [new(words[0], points), new(words[1], [], Mark.Points) { Family = words[2] }];
        var chart = new Chart(words[3], words[4], words[5], series) { Categories = words[..2] };
        var figure = new Figure(words[6], words[7], [chart]) { Note = words[8], Stamp = words[9] };
        Cell[][] rows =
        [
            [words[0], numbers[0]],
            [default, new(numbers[1], "N0")],
        ];
        var table = new Table(words[10], words[11], words[2..4], rows) { Note = words[0], IsDetail = true };
        var section = new Section(words[1])
        {
            Findings = words[4..6],
            FindingRank = FindingRanks.Fit,
            Paragraphs = words[6..8],
            Figures = [figure],
            Tables = [table],
        };
        return new(words[2], words[3], [section, new("")], words[8..10], [new(words[10], words[11])]);
    }
}
