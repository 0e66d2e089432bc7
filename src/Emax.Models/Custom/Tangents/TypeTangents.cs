using Emax.Native;

namespace Emax.Models.Custom;

/// <summary>Finds a type's result, and to first order those of a few types that lie a very small step from it.</summary>
internal sealed class TypeTangents(CustomModel model, Kernel kernel, bool makesSums)
{
    private readonly ModelDefinition definition = model.Definition;

    public CustomModel Model => model;

    public bool MakesSums => makesSums;

    /// <summary>The memory that one call takes.</summary>
    public double Bytes => TangentPolicy.BytesFor(definition, model.Space, Periods);

    private int Periods => definition.Horizon.PeriodsMeasured(makesSums);

    /// <summary>The centre's result, and then the neighbours'. They have only tallies. Null if they are not smooth.</summary>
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
        TypeResult[] results = [.. lives.Select(Unmeasured)];
        var sums = definition.Moments.Where(moment => moment.IsSum && makesSums);
        bool isSmooth = MeasurePeriods(policy, results) && sums.All(sum => MeasureSum(policy, sum, results));
        return isSmooth ? results : null;
    }

    private Life? SmoothNeighbour(Life centre, PersonType type)
    {
        var life = new Life(definition, model.Space, type, like: centre);
        return Smoothness.HoldsBetween(centre, life) ? life : null;
    }

    private TypeResult Unmeasured(Life life) =>
        new(life.Type, Array.ConvertAll(definition.Moments, _ => new List<CellTally>()), double.NaN)
        {
            HasSums = makesSums,
        };

    private bool MeasurePeriods(TangentPolicy policy, TypeResult[] results)
    {
        var moments = Array.FindAll(definition.Moments, moment => !moment.IsSum);
        using var pass = new TangentPass(policy.Solver, moments);
        if (!policy.Rules.Take(definition.Horizon.Observed!.Value).All(pass.Step))
            return false;
        Keep(pass, moments, results);
        return true;
    }

    private bool MeasureSum(TangentPolicy policy, MomentDefinition sum, TypeResult[] results)
    {
        using var pass = new TangentPass(policy.Solver, [sum]);
        foreach (var rules in policy.Rules)
        {
            if (!pass.Step(rules))
                return false;
            pass.Discount(rules, sum.Discount);
        }
        Keep(pass, [sum], results);
        return true;
    }

    private void Keep(TangentPass pass, MomentDefinition[] moments, TypeResult[] results)
    {
        foreach (var (result, tallies) in results.Zip(pass.Tallies))
        {
            foreach (var (moment, own) in moments.Zip(tallies))
                result.Tallies[Array.IndexOf(definition.Moments, moment)] = own;
        }
    }
}
