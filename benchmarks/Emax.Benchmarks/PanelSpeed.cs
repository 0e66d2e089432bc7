using BenchmarkDotNet.Attributes;
using Emax.Data;
using nietras.SeparatedValues;

namespace Emax.Benchmarks;

/// <summary>
/// A simulated panel becomes moments, against the CSV library parsing the numbers in the same file and doing nothing
/// with them.
/// </summary>
public class PanelSpeed
{
    private const string Example = "one-type";
    private const int RowsPerPerson = 41;

    private static readonly string[] NumericColumns =
    [
        "person",
        "quarter",
        "wage",
        "wealth",
        "consumption",
        "employer",
    ];

    private string folder = "";

    [Params(1_000_000, 10_000_000)]
    public int Rows { get; set; }

    private string Panel => Path.Combine(folder, "panel.csv");

    [GlobalSetup]
    public void Simulate()
    {
        folder = Directory.CreateTempSubdirectory("emax-bench-").FullName;
        int people = Rows / RowsPerPerson + 1;
        Command.Run("simulate", Example, "--people", $"{people}", "--out", folder);
    }

    [GlobalCleanup(Target = nameof(Moments))]
    public void MeasureMemory()
    {
        Command.Run("moments", Example, "--data", Panel);
        Delete();
    }

    [GlobalCleanup(Target = nameof(ParseNumbers))]
    public void Delete() => Directory.Delete(folder, recursive: true);

    [Benchmark(Baseline = true)]
    public double ParseNumbers()
    {
        using var reader = Sep.New(',').Reader().FromFile(Panel);
        int[] columns = reader.Header.IndicesOf(NumericColumns);
        double sum = 0;
        foreach (var row in reader)
        {
            foreach (int column in columns)
                sum += row[column].Span.IsEmpty ? 0 : row[column].Parse<double>();
        }
        return sum;
    }

    [Benchmark]
    public Targets Moments() => ModelFile.Load(Example).ReadData(Panel, Work.TwoThreads);
}
