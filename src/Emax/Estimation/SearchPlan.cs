namespace Emax;

/// <summary>Groups that must be searched together, and the coordinates that move their parameters.</summary>
internal sealed record LinkedGroups(string[] Groups, Coordinate[] Coordinates);

/// <summary>What an estimation searches over. Making it checks the options against the model and the data.</summary>
/// <param name="Groups">The groups that have data.</param>
/// <param name="Free">The free parameters.</param>
/// <param name="Linked">One search for each, in the order of the groups.</param>
internal sealed record SearchPlan(string[] Groups, FreeParameters Free, IReadOnlyList<LinkedGroups> Linked)
{
    public static SearchPlan Of(Model model, ParameterSet start, Targets data, EstimationOptions options)
    {
        options.Check();
        if (options.Criterion == CriterionKind.Likelihood)
            LikelihoodEstimation.RequireLikelihood(model);
        MomentChoice.RequireMatches(options, data);
        string[] groups = MatchedTargets.Groups(model, data, options);
        var free = new FreeParameters(model, start, options, groups);
        bool dataLinksGroups = data.Covariance?.LinksGroups == true || options.Weights?.LinksGroups == true;

        bool Moves(Coordinate coordinate, string group) =>
            dataLinksGroups || coordinate.Members.Any(i => model.Affects(start.PathAt(i), group));

        var linked = new List<LinkedGroups>();
        foreach (var coordinate in ParameterSpace.CoordinatesOf(start, free))
        {
            string[] moved = [.. groups.Where(group => Moves(coordinate, group))];
            var joined = linked.FindAll(part => part.Groups.Intersect(moved).Any());
            linked.RemoveAll(joined.Contains);
            var together = moved.Concat(joined.SelectMany(part => part.Groups));
            linked.Add(
                new([.. groups.Intersect(together)], [.. joined.SelectMany(part => part.Coordinates), coordinate])
            );
        }
        return new(groups, free, [.. linked.OrderBy(part => Array.IndexOf(groups, part.Groups[0]))]);
    }
}
