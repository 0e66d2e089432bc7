using BenchmarkDotNet.Attributes;
using Emax.Data;

namespace Emax.Benchmarks;

/// <summary>
/// The derivatives of a group's criterion on two threads: by all 35 parameters of the replication, and by the 18 that
/// the main job frees.
/// </summary>
public class JobSearchJacobian
{
    private const int Evaluations = 100;
    private const int Jacobians = 20;

    /// <summary>In scales, so that no type is left as it was solved at the start.</summary>
    private const double DistanceFromStart = 0.003;

    private Objective objective = null!;
    private Trial at = null!;

    [Params(Work.Example, "nlsy79-men")]
    public string Example { get; set; } = "";

    [GlobalSetup]
    public void Prepare()
    {
        var file = ModelFile.Load(Example);
        var data = file.ReadData();
        var model = file.Model.ComparedWith(data);
        var options = (Example == Work.Example ? new() : file.Estimation) with { Groups = [Work.Group] };
        var plan = SearchPlan.Of(model, model.Parameters, data, options);
        var space = new ParameterSpace(model.Parameters, plan.Linked.Single().Coordinates, plan.Free.ShareSets);
        var start = model.Solve(new(model.Parameters, Work.Group), new());
        var criterion = new CriterionBuilder(data, start.Moments, options, null).Build();
        objective = new(new(model, space, [Work.Group], [start], criterion, Work.TwoThreads), criterion);
        at = objective.At(space.Clamp([.. space.Start.Select(_ => DistanceFromStart)]));
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Evaluations)]
    public void Evaluation()
    {
        for (int i = 0; i < Evaluations; i++)
            objective.At(at.Point);
    }

    [Benchmark(OperationsPerInvoke = Jacobians)]
    public void ByTangents()
    {
        for (int i = 0; i < Jacobians; i++)
            _ = objective.TangentJacobian(at) ?? throw new InvalidOperationException("The model gave no tangents.");
    }

    [Benchmark]
    public object ByDifferences() => objective.Jacobian(at, Stencil.OneSided, objective.Steps.Fine);
}
