using BenchmarkDotNet.Attributes;
using Emax.Data;
using Emax.Workflow;
using MathNet.Numerics.LinearAlgebra;

namespace Emax.Benchmarks;

/// <summary>
/// The derivatives of a bundled custom model's moments by all its parameters, on two threads, against one evaluation.
/// Where a model offers no tangents, that case takes differences too.
/// </summary>
public class CustomJacobian
{
    private const int Times = 5;

    private Objective? objective;
    private Trial? start;

    [Params("search-and-savings", "benefit-expiry", "benefit-exhaustion", "retirement", "mccall", "rust-1987")]
    public string Example { get; set; } = "";

    /// <summary>The data is the model's own moments, without sums, as a panel would give them.</summary>
    [GlobalSetup]
    public void Load()
    {
        var model = ModelFile.Load(Example).Model;
        var observed = model.Moments().Where(moment => moment.Value is not null && moment.Key.Variable != "surplus");
        Targets data = new(new(observed.Select(moment => moment with { Se = 1 })));
        model = model.ComparedWith(data);

        var options = new EstimationOptions { Weighting = Weighting.InverseVariance, Means = true };
        var plan = SearchPlan.Of(model, model.Parameters, data, options);
        var space = new ParameterSpace(model.Parameters, plan.Linked[0].Coordinates, plan.Free.ShareSets);
        var criterion = new CriterionBuilder(data, model.Moments(), options, null).Build();

        // It has nothing to lend, so that every evaluation is a whole one.
        Solution[] near = [new(data.Moments)];
        objective = new(new(model, space, model.Groups, near, criterion, Work.TwoThreads), criterion);
        start = objective.At(space.Start);
        Commands.Bench(new(Example));
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Times)]
    public void Evaluation() => Repeat(() => objective!.At(start!.Point));

    [Benchmark(OperationsPerInvoke = Times)]
    public void ByTangents() => Repeat(() => _ = objective!.TangentJacobian(start!) ?? Differences());

    [Benchmark(OperationsPerInvoke = Times)]
    public void ByDifferences() => Repeat(() => Differences());

    private Matrix<double> Differences() => objective!.Jacobian(start!, Stencil.OneSided, objective.Steps.Fine);

    private static void Repeat(Action work)
    {
        for (int i = 0; i < Times; i++)
            work();
    }
}
