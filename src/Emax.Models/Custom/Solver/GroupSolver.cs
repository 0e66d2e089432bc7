namespace Emax.Models.Custom;

/// <summary>
/// Solves a group's types, each only as far as it differs from the others and from those of a solution nearby. A type
/// that is alike in all needs no work, and one with the same rules needs no backward pass.
/// </summary>
internal sealed class GroupSolver
{
    /// <summary>Of the rules that a solution keeps for others: 64 MB.</summary>
    private const long MostEntriesKept = 8_000_000;

    private readonly CustomModel model;
    private readonly RunOptions run;
    private readonly bool makesSums;
    private readonly int periods;
    private readonly TypeResult[] nearResults;
    private readonly SharedPolicy[] nearPolicies;

    public GroupSolver(CustomModel model, SolveOptions options, bool makesSums)
    {
        this.model = model;
        this.makesSums = makesSums;
        run = options.Run;
        periods = model.Definition.Horizon.PeriodsMeasured(makesSums);
        var near = options.Near is CustomSolution own && ReferenceEquals(own.Model, model.Definition) ? own : null;
        nearResults = [.. near?.Results.Where(result => result.HasSums || !makesSums) ?? []];
        nearPolicies = near?.Policies ?? [];
    }

    /// <summary>
    /// Each type's result, and the policies that are worth keeping, which the caller then holds. With as many sets of
    /// rules as threads, each thread solves whole types. Otherwise they share each period.
    /// </summary>
    public (TypeResult[] Results, SharedPolicy[] Policies) Solve(PersonType[] types)
    {
        var families = UnsolvedByRules(types);
        double entries = types.Length * Policy.EntriesFor(model.Definition, model.Space, periods);
        bool keeps = model.Definition.Uses.HasOthers && entries <= MostEntriesKept;
        bool splitsTypes = families.Count >= run.Threads;
        var forEach = splitsTypes ? run.Inner : run;
        var solved = (splitsTypes ? run : run.Inner).Map(families.Count, i => Solve(families[i], keeps, forEach));

        List<TypeResult> known = [.. nearResults, .. solved.SelectMany(family => family.Results)];
        var results = Array.ConvertAll(types, type => known.Find(result => result.Type.IsAlike(type))!);
        var inherited = nearPolicies.Where(policy => types.Any(type => policy.Serves(type, periods)));
        var made = solved.Select(family => family.Kept).OfType<SharedPolicy>();
        return (results, [.. inherited.Select(policy => policy.Hold()), .. made]);
    }

    /// <summary>The types that have no result yet, each once, in families that have the same rules.</summary>
    private List<List<PersonType>> UnsolvedByRules(PersonType[] types)
    {
        var families = new List<List<PersonType>>();
        foreach (var type in types.Where(type => !nearResults.Any(result => result.Type.IsAlike(type))))
        {
            var family = families.Find(others => others[0].AgreesIn(model.Definition.Uses.InRules, type));
            if (family is null)
                families.Add([type]);
            else if (!family.Exists(type.IsAlike))
                family.Add(type);
        }
        return families;
    }

    private (TypeResult[] Results, SharedPolicy? Kept) Solve(List<PersonType> family, bool keeps, RunOptions threads)
    {
        if (Array.Find(nearPolicies, policy => policy.Serves(family[0], periods)) is { } near)
            return ([.. family.Select(type => Restart(type, near.Policy, threads))], null);

        var policy = model.PolicyOf(family[0], periods, threads);
        TypeResult[] results =
        [
            model.ResultOf(policy, family[0], makesSums, threads),
            .. family.Skip(1).Select(type => Restart(type, policy, threads)),
        ];
        if (keeps)
            return (results, new(policy, periods));
        policy.Dispose();
        return (results, null);
    }

    private TypeResult Restart(PersonType type, Policy solved, RunOptions threads)
    {
        var life = new Life(model.Definition, model.Space, type, like: solved.Life);
        using var policy = new RestartedPolicy(model.SolverOf(life, threads), solved);
        return model.ResultOf(policy, type, makesSums, threads);
    }
}
