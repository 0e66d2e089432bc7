namespace Emax.Models.Matching;

/// <summary>The keys of a group's moments at one age, which are the same in the data and in the model.</summary>
internal readonly record struct AgeKeys(string Group, int Age)
{
    public MomentKey Mean(string variable) => new(Group, variable, Age, "mean");

    /// <summary>The share of the population in a state, given by one of <see cref="LaborStatuses.Letters"/>.</summary>
    public MomentKey Share(string state) => new(Group, "share", Age, state);
}
