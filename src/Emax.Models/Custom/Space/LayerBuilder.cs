using System.Runtime.InteropServices;
using Emax.Native;

namespace Emax.Models.Custom;

/// <summary>
/// Goes through every draw of the shocks in each entering state, and finds the menus of one period. The shock with the
/// most draws is taken to be an offer. For given draws of the others, the options that all its draws have in common
/// are the fallback, and the rest of each draw's options is what it offers.
/// </summary>
internal sealed class LayerBuilder
{
    private const int None = CustomGraph.None;

    private readonly ModelDefinition model;
    private readonly Situation situation;
    private readonly ChanceTable chances;
    private readonly UtilityTable utilities;
    private readonly int? offerShock;
    private readonly int[] otherShocks;
    private readonly Choice[] choicesReadingOffer;

    // The state in hand.
    private readonly ChanceTable.Distribution[] distributions;
    private readonly OrderedDictionary<int, int> chanceOfProspect = [];
    private long entering;

    // The options of each draw of the offer, one draw after the other.
    private readonly List<Option> open = [];
    private readonly List<PricedOption> options = [];
    private readonly List<Range> optionsOfDraw = [];

    public LayerBuilder(ModelDefinition model, int period)
    {
        this.model = model;
        situation = new(model) { Period = period };
        chances = new(model);
        utilities = new(model);
        distributions = new ChanceTable.Distribution[model.Shocks.Length];

        var shocks = Enumerable.Range(0, model.Shocks.Length);
        offerShock = model.Shocks.Length == 0 ? null : shocks.MaxBy(shock => model.Shocks[shock].Count);
        otherShocks = [.. shocks.Where(shock => shock != offerShock)];
        bool ReadsOffer(Choice choice) =>
            model.Slots.PositionsIn(Inputs.Shock, [.. choice.Rules, choice.Utility]).Any(shock => shock == offerShock);
        choicesReadingOffer = Array.FindAll(model.Choices, ReadsOffer);
    }

    public GraphBuilder Graph { get; } = new();

    public void Add(long state)
    {
        entering = state;
        situation.SetState(state);
        for (int shock = 0; shock < distributions.Length; shock++)
            distributions[shock] = chances.Of(shock, state, situation);

        chanceOfProspect.Clear();
        DrawOthers(done: 0, ChanceTable.Certain);
        var branches = chanceOfProspect.Select(entry => new emax_custom_branch
        {
            prospect = entry.Key,
            chance = entry.Value,
        });
        Graph.AddEntering(state, [.. branches]);
    }

    public Layer Finish(long[] enteringStates, long[] lived)
    {
        var (graph, choiceOfMenu) = Graph.Finish(enteringStates, lived);
        return new(enteringStates, lived, graph, choiceOfMenu, chances, utilities);
    }

    private void DrawOthers(int done, int chance)
    {
        if (done == otherShocks.Length)
        {
            DrawOffer(chance);
            return;
        }
        var distribution = distributions[otherShocks[done]];
        foreach (int draw in distribution.Draws)
        {
            situation.SetDraw(distribution.Shock, draw);
            DrawOthers(done + 1, chances.Product(chance, distribution.First + draw));
        }
    }

    private void DrawOffer(int chance)
    {
        options.Clear();
        optionsOfDraw.Clear();
        if (offerShock is not { } shock || !MayMatter(shock))
        {
            ListOptions();
            AddBranch(Graph.Prospect(None, Graph.Menu(OptionsOf(0)), offersFirst: false), chance);
            return;
        }

        foreach (int draw in distributions[shock].Draws)
        {
            situation.SetDraw(shock, draw);
            ListOptions();
        }
        AddOffers(distributions[shock], chance);
    }

    /// <summary>An offer is of no matter if every choice that reads it is closed whatever it is.</summary>
    private bool MayMatter(int shock)
    {
        situation.SetDraw(shock, double.NaN);
        bool mayMatter = false;
        foreach (var choice in choicesReadingOffer)
            mayMatter |= choice.When.Expression.At(situation.Values) != 0;
        situation.SetDraw(shock, distributions[shock].Draws[0]);
        return mayMatter;
    }

    private void ListOptions()
    {
        open.Clear();
        model.AddOptions(situation, entering, open);
        int first = options.Count;
        foreach (var option in open)
            options.Add(new(option, utilities.PositionOf(option.Choice, entering, situation)));
        optionsOfDraw.Add(first..options.Count);
    }

    private ReadOnlySpan<PricedOption> OptionsOf(int draw) => CollectionsMarshal.AsSpan(options)[optionsOfDraw[draw]];

    /// <summary>Only options at one end of every menu can be the fallback, or ties would go another way.</summary>
    private void AddOffers(ChanceTable.Distribution offer, int chance)
    {
        var (atStart, atEnd) = CommonOptions();
        bool offersFirst = atEnd >= atStart;
        var offered = offersFirst ? ..^atEnd : atStart..;
        int fallback = Graph.Menu(OptionsOf(0)[offersFirst ? ^atEnd.. : ..atStart]);

        int list = None;
        for (int k = offer.Draws.Length - 1; k >= 0; k--)
        {
            if (!OptionsOf(k)[offered].IsEmpty)
                list = Graph.Offer(Graph.Menu(OptionsOf(k)[offered]), offer.First + offer.Draws[k], list);
        }
        if (list == None)
        {
            AddBranch(Graph.Prospect(None, fallback, offersFirst: false), chance);
            return;
        }
        AddBranch(Graph.Prospect(list, fallback, offersFirst), chance);

        int? ofNothing = null;
        for (int k = 0; k < offer.Draws.Length; k++)
        {
            if (OptionsOf(k)[offered].IsEmpty)
                ofNothing = chances.Sum(ofNothing, offer.First + offer.Draws[k]);
        }
        if (ofNothing is { } nothing)
            AddBranch(Graph.Prospect(None, fallback, offersFirst: false), chances.Product(chance, nothing));
    }

    /// <summary>How many options all draws of the offer share at the start of their menus, and at the end.</summary>
    private (int AtStart, int AtEnd) CommonOptions()
    {
        var first = OptionsOf(0);
        int atStart = first.Length;
        int atEnd = first.Length;
        for (int k = 1; k < optionsOfDraw.Count; k++)
        {
            var other = OptionsOf(k);
            atStart = first[..atStart].CommonPrefixLength(other);
            int same = 0;
            while (same < Math.Min(atEnd, other.Length) && first[^(same + 1)] == other[^(same + 1)])
                same++;
            atEnd = same;
        }
        return (atStart, atEnd);
    }

    private void AddBranch(int prospect, int chance)
    {
        int? earlier = chanceOfProspect.TryGetValue(prospect, out int known) ? known : null;
        chanceOfProspect[prospect] = chances.Sum(earlier, chance);
    }
}
