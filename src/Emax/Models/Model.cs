namespace Emax;

/// <summary>
/// A pure function from named parameters to named moments. Estimation, experiments, decompositions and reports are
/// written against this class alone. It must be safe to solve from several threads at once. What only some models can
/// do is an interface that they implement, such as <see cref="IHasMomentScales"/>.
/// </summary>
public abstract class Model
{
    /// <summary>The kind of model, such as <c>job-search</c>.</summary>
    public abstract string Name { get; }

    /// <summary>The parameters as given, from which a search starts.</summary>
    public abstract ParameterSet Parameters { get; }

    /// <summary>
    /// The groups of people, which are solved separately. A parameter of one group has a path that starts with its
    /// name.
    /// </summary>
    public abstract IReadOnlyList<string> Groups { get; }

    /// <summary>The blocks of parameters that one group can take from another.</summary>
    public virtual IReadOnlyList<string> Blocks => [];

    /// <summary>Why moments are step functions of the parameters, or null if they are smooth.</summary>
    public virtual string? Roughness => null;

    /// <summary>The groups that commands run unless told otherwise.</summary>
    internal IReadOnlyList<string> Selected
    {
        get => field ?? Groups;
        set;
    }

    /// <summary>
    /// The smallest step, in units of a parameter's scale, over which derivatives of smooth moments mean anything.
    /// </summary>
    internal virtual double MinimumDerivativeStep => 0;

    /// <summary>Whether one solve can use several threads. If not, several groups are solved side by side.</summary>
    internal virtual bool SolvesInParallel => true;

    /// <summary>How results are named and which are shown first.</summary>
    internal virtual Vocabulary Vocabulary => new();

    /// <summary>
    /// A model of your own, from a function of the parameters and a group. Parameters named <c>GROUP.BLOCK</c> or
    /// <c>GROUP.BLOCK.…</c> can be swapped between groups and decomposed.
    /// </summary>
    public static Model FromFunction(
        ParameterSet parameters,
        IReadOnlyList<string> groups,
        Func<ParameterSet, string, IEnumerable<Moment>> moments
    ) => new FunctionModel(parameters, groups, moments);

    /// <summary>Solves one group. Throws <see cref="SolveException"/> where there is no solution.</summary>
    public abstract Solution Solve(Scenario scenario, SolveOptions options);

    /// <summary>
    /// Throws <see cref="InputException"/> if a scenario's parameters, each valid alone, do not go together. It solves
    /// nothing.
    /// </summary>
    public virtual void Check(Scenario scenario) { }

    /// <summary>Simulated people of one group, in batches of rows.</summary>
    public virtual IEnumerable<Frame> Simulate(Scenario scenario, int people, long seed, RunOptions run) =>
        throw new InputException($"The {Name} model has no simulator.");

    /// <summary>
    /// The data moments of a simulated sample, observed like the data that the model is compared with.
    /// </summary>
    public virtual Targets Sample(Scenario scenario, int people, long seed) =>
        throw new InputException($"The {Name} model cannot draw samples.");

    /// <summary>The moments of every group.</summary>
    public MomentSet Moments(ParameterSet? parameters = null, RunOptions? run = null) =>
        Moments(parameters ?? Parameters, Groups, run ?? new(), []);

    /// <summary>The moments of every group as some data observes them: at its gaps, and with its timing.</summary>
    public MomentSet MomentsLike(Targets data, ParameterSet? parameters = null, RunOptions? run = null) =>
        ComparedWith(data).Moments(parameters, run);

    internal MomentSet Moments(
        ParameterSet parameters,
        IEnumerable<string> groups,
        RunOptions run,
        List<string> warnings,
        Action<Solution>? onSolved = null
    )
    {
        var moments = new List<Moment>();
        var options = run.ForSolve with { OnProgress = run.OnProgress };
        foreach (string group in groups)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            using var solution = Solve(new(parameters, group), options);
            moments.AddRange(solution.Moments);
            warnings.AddRange(solution.Warnings);
            onSolved?.Invoke(solution);
        }
        return new(moments);
    }

    /// <summary>
    /// The same model, set to be compared with some data in place of any other: its moments and its samples are
    /// observed as that data is, and its outcomes stay those of the population. If the data has none of the selected
    /// groups, its own are selected.
    /// </summary>
    internal Model ComparedWith(Targets data)
    {
        var model = this.ObservedLike(data.Moments);
        foreach (var start in data.Starts)
            model = start.Apply(model);

        string[] present = [.. Groups.Intersect(data.Moments.Select(moment => moment.Key.Group))];
        bool hasOnlyOtherGroups = present.Length > 0 && !present.Intersect(Selected).Any();
        return model.Selecting(hasOnlyOtherGroups ? present : Selected);
    }

    internal Model Selecting(IEnumerable<string> groups)
    {
        var copy = Copy<Model>();
        copy.Selected = [.. Groups.Intersect(groups.Select(GroupNamed))];
        return copy;
    }

    /// <summary>
    /// The number of a group's first simulated person, so that a panel of all groups has no number twice.
    /// </summary>
    internal long FirstId(string group, int people)
    {
        long earlierGroups = Groups.ToList().IndexOf(GroupNamed(group));
        return earlierGroups * people + 1;
    }

    /// <summary>Whether a parameter can change a group's results: it does unless it belongs to another group.</summary>
    internal virtual bool Affects(string path, string group) =>
        !Groups.Any(other => other != group && path.StartsWith(other + ".", StringComparison.Ordinal));

    /// <summary>False for a parameter that changes only how the truth is reported, and so only moments.</summary>
    internal virtual bool AffectsOutcomes(string path) => true;

    internal string[] GroupsAffectedBy(IEnumerable<string> paths) =>
        [.. Groups.Intersect(paths.SelectMany(path => Groups.Where(group => Affects(path, group))))];

    /// <summary>The model's spelling of a group's name.</summary>
    internal string GroupNamed(string name) => Text.OneOf(name, Groups, "group");

    /// <summary>A copy that shares everything, for a model to change one thing in.</summary>
    internal T Copy<T>()
        where T : Model => (T)MemberwiseClone();

    internal static string[] CheckGroups(IEnumerable<string> groups)
    {
        string[] names = [.. groups];
        if (names.Length == 0)
            throw new InputException("The model has no groups.");
        if (names.FirstOrDefault(name => !CanStartPath(name)) is { } bad)
        {
            throw new InputException(
                $"The group name '{bad}' cannot start a parameter's path: "
                    + "it must not be empty, hold '.' or '*', or start or end with a space."
            );
        }
        var spellings = names.GroupBy(name => name, StringComparer.OrdinalIgnoreCase);
        if (spellings.FirstOrDefault(same => same.Count() > 1) is { } twice)
            throw new InputException($"The group '{twice.Key}' is given twice.");
        return names;
    }

    private static bool CanStartPath(string name) =>
        name.Length > 0 && name.Trim() == name && !name.AsSpan().ContainsAny(".*") && !name.Any(char.IsControl);
}
