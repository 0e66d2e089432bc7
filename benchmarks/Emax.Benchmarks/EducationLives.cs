using BenchmarkDotNet.Attributes;
using Emax.Models.Education;

namespace Emax.Benchmarks;

/// <summary>Moments of one solved cell, on two threads.</summary>
public class EducationLives
{
    private const string Cell = EducationKernel.Cell;

    private static readonly EducationModel Model = EducationKernel.Model;
    private static readonly ISolvedCell Solved = Model.SolveCell(new(Model.Parameters, Cell), threads: 2);

    [Benchmark(Baseline = true)]
    public MomentSet People10000() => MomentsOf(peopleOfEachSex: 5000);

    [Benchmark]
    public MomentSet People100000() => MomentsOf(peopleOfEachSex: 50_000);

    private static MomentSet MomentsOf(int peopleOfEachSex) =>
        Model.MomentsOf(Solved, Cell, peopleOfEachSex, Work.TwoThreads);
}
