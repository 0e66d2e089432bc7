using System.Collections.Concurrent;
using Emax.Native;

namespace Emax.Models.Custom;

/// <summary>The reachable states of a period, and the menus between them. Periods that are alike share one.</summary>
/// <param name="Entering">The states in which the period can be entered, in order.</param>
/// <param name="Lived">Those in which it can be lived, in order. They are the next period's entering ones.</param>
/// <param name="Graph">The menus.</param>
/// <param name="ChoiceOfMenu">By menu, the choice that its own option belongs to.</param>
/// <param name="Chances">What the graph's chances stand for.</param>
/// <param name="Utilities">What its utilities stand for.</param>
internal sealed record Layer(
    long[] Entering,
    long[] Lived,
    CustomGraph Graph,
    int[] ChoiceOfMenu,
    ChanceTable Chances,
    UtilityTable Utilities
)
{
    private readonly ConcurrentDictionary<long, TracedGraph> tracedByMask = [];

    /// <summary>Whether anyone has two options or more.</summary>
    public bool HasChoice =>
        Graph.Menus.Any(menu => menu.rest != CustomGraph.None)
        || Graph.Prospects.Any(prospect => Math.Min(prospect.offers, prospect.fallback) != CustomGraph.None);

    /// <summary>The menus, kept apart for entering states that differ in the bits of a mask.</summary>
    public TracedGraph Traced(long mask) => tracedByMask.GetOrAdd(mask, _ => TracedGraph.Of(this, mask));
}
