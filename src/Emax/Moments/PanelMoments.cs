namespace Emax;

/// <summary>Weighted means and shares of what is seen of people, with a covariance clustered by person.</summary>
public static class PanelMoments
{
    /// <summary>
    /// The moments that anyone is reported under. Groups are independent samples, and a bootstrap draws people from
    /// each again.
    /// </summary>
    /// <param name="people">Real or simulated.</param>
    /// <param name="groupOf">The name of a person's group.</param>
    /// <param name="observe">
    /// Reports what is seen of one person. It is called several times for each, from several threads, and must report
    /// the same every time.
    /// </param>
    /// <param name="run">The processors to use.</param>
    public static Targets Of<TPerson>(
        IEnumerable<TPerson> people,
        Func<TPerson, string> groupOf,
        Action<TPerson, MomentTally> observe,
        RunOptions? run = null
    )
    {
        var groups = people.GroupBy(groupOf, (name, members) => GroupOf(name, [.. members], observe));
        return PanelGroup.Collect([.. groups], run ?? new());
    }

    private static PanelGroup GroupOf<TPerson>(string name, TPerson[] people, Action<TPerson, MomentTally> observe)
    {
        // Sums need their layout in advance, so a first pass only learns which variables are reported.
        var variables = new TalliedVariables(name);
        var learning = new MomentTally(variables, sums: null);
        foreach (var person in people)
            observe(person, learning);

        var ratios = variables.Declare();
        return new(ratios, people.Length, (person, sums) => observe(people[person], new(variables, sums)));
    }
}
