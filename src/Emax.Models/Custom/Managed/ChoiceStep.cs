using Emax.Native;

namespace Emax.Models.Custom;

/// <summary>The discrete choices of one period. Unlike the kernel, it compares every offer with its fallback.</summary>
internal sealed class ChoiceStep
{
    private const int None = CustomGraph.None;

    private readonly CustomChoices choices;
    private readonly CustomGraph graph;

    /// <summary>By menu: its own option against the rest.</summary>
    private readonly Contest[] menus;

    public ChoiceStep(CustomChoices choices, Memory<double> livedValues)
    {
        this.choices = choices;
        graph = choices.Graph;
        menus = new Contest[graph.Menus.Length];
        foreach (var (m, menu) in graph.Menus.Index())
        {
            double[] own = [.. Shape.Row(livedValues, menu.state)];
            Add(own, Filled(choices.Utilities[menu.utility]));
            menus[m] = menu.rest == None ? Unopposed(own) : Contest.Of(own, menus[menu.rest].Best, choices.TasteShock);
        }
    }

    private RowShape Shape => choices.Shape;

    public void Expect(Memory<double> livedSlopes, Curves entering)
    {
        double[][] slopes = Rows(graph.Menus.Length);
        foreach (var (m, menu) in graph.Menus.Index())
        {
            Add(slopes[m], Shape.Row(livedSlopes, menu.state), menus[m].FirstShares);
            if (menu.rest != None)
                Add(slopes[m], slopes[menu.rest], menus[m].SecondShares);
        }

        double[][] prospectValues = Rows(graph.Prospects.Length);
        double[][] prospectSlopes = Rows(graph.Prospects.Length);
        foreach (var (p, prospect) in graph.Prospects.Index())
        {
            foreach (var (chance, menu, contest) in DrawsOf(prospect))
            {
                Add(prospectValues[p], contest.Best, factor: chance);
                Add(prospectSlopes[p], slopes[menu], contest.FirstShares, chance);
                if (prospect.fallback != None)
                    Add(prospectSlopes[p], slopes[prospect.fallback], contest.SecondShares, chance);
            }
        }

        for (int state = 0; state < graph.EnteringCount; state++)
        {
            Shape.Row(entering.Values, state).Clear();
            Shape.Row(entering.Slopes, state).Clear();
            foreach (var branch in graph.BranchesOf(state))
            {
                double chance = choices.Chances[branch.chance];
                Add(Shape.Row(entering.Values, state), prospectValues[branch.prospect], factor: chance);
                Add(Shape.Row(entering.Slopes, state), prospectSlopes[branch.prospect], factor: chance);
            }
        }
    }

    public void Choose(Memory<double> enteringMass, Memory<double> livedMass, double[]? flows)
    {
        double[][] inProspects = Rows(graph.Prospects.Length);
        for (int state = 0; state < graph.EnteringCount; state++)
        {
            foreach (var branch in graph.BranchesOf(state))
                Add(
                    inProspects[branch.prospect],
                    Shape.Row(enteringMass, state),
                    factor: choices.Chances[branch.chance]
                );
        }

        double[][] inMenus = Rows(graph.Menus.Length);
        foreach (var (p, prospect) in graph.Prospects.Index())
        {
            foreach (var (chance, menu, contest) in DrawsOf(prospect))
            {
                Add(inMenus[menu], inProspects[p], contest.FirstShares, chance);
                if (prospect.fallback != None)
                    Add(inMenus[prospect.fallback], inProspects[p], contest.SecondShares, chance);
            }
        }

        livedMass.Span[..Shape.LengthFor(graph.LivedCount)].Clear();
        for (int m = graph.Menus.Length - 1; m >= 0; m--)
        {
            var menu = graph.Menus[m];
            Add(Shape.Row(livedMass, menu.state), inMenus[m], menus[m].FirstShares);
            if (menu.rest != None)
                Add(inMenus[menu.rest], inMenus[m], menus[m].SecondShares);
            flows?[m] = inMenus[m].Zip(menus[m].FirstShares, (mass, share) => mass * share).Sum();
        }
    }

    private static void Add(Span<double> to, ReadOnlySpan<double> from, double[]? shares = null, double factor = 1)
    {
        for (int point = 0; point < to.Length; point++)
            to[point] += factor * (shares?[point] ?? 1) * from[point];
    }

    /// <summary>Each menu that a prospect may bring, as the first in a contest with the fallback.</summary>
    private IEnumerable<(double Chance, int Menu, Contest Contest)> DrawsOf(emax_custom_prospect prospect)
    {
        if (prospect.offers == None)
            yield return (1, prospect.fallback, Unopposed(menus[prospect.fallback].Best));
        for (int k = prospect.offers; k != None; k = graph.Offers[k].next)
        {
            var offer = graph.Offers[k];
            yield return (choices.Chances[offer.chance], offer.menu, AgainstFallback(menus[offer.menu].Best, prospect));
        }
    }

    private Contest AgainstFallback(double[] offered, emax_custom_prospect prospect)
    {
        if (prospect.fallback == None)
            return Unopposed(offered);
        double[] fallback = menus[prospect.fallback].Best;
        return prospect.offers_first != 0
            ? Contest.Of(offered, fallback, choices.TasteShock)
            : Contest.Of(fallback, offered, choices.TasteShock).Reversed();
    }

    private Contest Unopposed(double[] values) => new(values, Filled(1), Filled(0));

    private double[] Filled(double value) => [.. Enumerable.Repeat(value, Shape.Points)];

    private double[][] Rows(int count) => [.. Enumerable.Range(0, count).Select(_ => new double[Shape.Points])];
}
