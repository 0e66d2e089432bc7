using Emax.Native;

namespace Emax.Models.Custom;

/// <summary>
/// Finds a type's result, and to first order those of a few types that lie a very small step from it.
/// </summary>
internal sealed class TypeTangents(CustomModel model, Kernel kernel, bool makesSums)
{
    private readonly ModelDefinition definition = model.Definition;

    public CustomModel Model => model;

    public bool MakesSums => makesSums;

    /// <summary>The memory that one call takes.</summary>
    public double Bytes => TangentPolicy.BytesFor(definition, model.Space, Periods);

    private int Periods => definition.Horizon.PeriodsMeasured(makesSums);

    /// <summary>
    /// The centre's result, and then the neighbours'. They have only tallies. Null if they are not smooth.
    /// </summary>
    public TypeResult[]? Find(PersonType type, PersonType[] nearby, RunOptions run)
    {
        var centre = new Life(definition, model.Space, type);
        if (!Smoothness.HoldsAt(centre))
            return null;
        Life[] lives = [centre, .. run.Map(nearby.Length, k => SmoothNeighbour(centre, nearby[k])).OfType<Life>()];
        if (lives.Length <= nearby.Length)
            return null;

        var solvers = Array.ConvertAll(lives, life => model.SolverOf(life, run));
        using var policy = new TangentPolicy(new(solvers, new(kernel, run.Threads), run.Cancellation), Periods);
        return Measure(policy, run) is { } tallies ? [.. lives.Zip(tallies, ResultOf)] : null;
    }

    private Life? SmoothNeighbour(Life centre, PersonType type)
    {
        var life = new Life(definition, model.Space, type, like: centre);
        return Smoothness.HoldsBetween(centre, life) ? life : null;
    }

    private TypeResult ResultOf(Life life, List<CellTally>[] tallies) =>
        new(life.Type, tallies, ShareAtTop: double.NaN) { HasSums = makesSums };

    /// <summary>By life and moment. The moments of periods share one forward pass, and each sum has its own.</summary>
    private List<CellTally>[][]? Measure(TangentPolicy policy, RunOptions run)
    {
        var moments = definition.Moments;
        var ofPeriods = Array.FindAll(moments, moment => !moment.IsSum);
        var sums = moments.Where(moment => moment.IsSum && makesSums);
        var all = Array.ConvertAll(policy.Solver.Lives, _ => Array.ConvertAll(moments, _ => new List<CellTally>()));
        foreach (var together in sums.Select(sum => new[] { sum }).Prepend(ofPeriods))
        {
            if (MeasureInOnePass(policy, together, run) is not { } byLife)
                return null;
            foreach (var (own, found) in all.Zip(byLife))
            {
                foreach (var (moment, tallies) in together.Zip(found))
                    own[Array.IndexOf(moments, moment)] = tallies;
            }
        }
        return all;
    }

    private List<CellTally>[][]? MeasureInOnePass(TangentPolicy policy, MomentDefinition[] moments, RunOptions run)
    {
        var survey = new TangentSurvey(policy.Solver, moments);
        using var pass = new TangentPass(policy.Solver, survey);
        var crowds = moments is [{ IsSum: true } sum]
            ? pass.Discounted(policy.Rules, sum.Discount)
            : pass.Through(policy.Rules.Take(definition.Horizon.Observed!.Value));
        return Array.TrueForAll(crowds, crowd => crowd.IsSmooth) ? survey.Measure(crowds, run) : null;
    }
}
