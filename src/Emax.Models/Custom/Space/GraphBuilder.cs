using Emax.Native;

namespace Emax.Models.Custom;

/// <summary>An option with the position of its utility, which is all that its value depends on.</summary>
internal readonly record struct PricedOption(Option Option, int Utility);

/// <summary>
/// Collects the nodes of a <see cref="CustomGraph"/>. Equal ones are kept once, so menus and lists of offers that end
/// alike share their ends, and the kernel does the work for them once.
/// </summary>
internal sealed class GraphBuilder
{
    private const int None = CustomGraph.None;

    private readonly Numbering<(PricedOption Own, int Others)> menus = new();
    private readonly Numbering<(int Menu, int Chance, int Next)> offers = new();
    private readonly Numbering<(int Offers, int Fallback, bool OffersFirst)> prospects = new();
    private readonly Dictionary<long, emax_custom_branch[]> branchesByState = [];
    private long branchCount;

    /// <summary>The states that any option leads to, in the order in which they were found.</summary>
    public Numbering<long> Destinations { get; } = new();

    public long NodeCount => branchCount + menus.Count + offers.Count + prospects.Count;

    public int Menu(ReadOnlySpan<PricedOption> options)
    {
        int menu = None;
        for (int k = options.Length - 1; k >= 0; k--)
        {
            int known = menus.Count;
            menu = menus.NumberOf((options[k], menu));
            if (menu == known)
                Destinations.NumberOf(options[k].Option.State);
        }
        return menu;
    }

    public int Offer(int menu, int chance, int next) => offers.NumberOf((menu, chance, next));

    public int Prospect(int offerList, int fallback, bool offersFirst) =>
        prospects.NumberOf((offerList, fallback, offersFirst));

    public void AddEntering(long state, emax_custom_branch[] branches)
    {
        branchesByState[state] = branches;
        branchCount += branches.Length;
    }

    /// <summary>The graph between two sorted lists of states, and the choice of each menu's own option.</summary>
    public (CustomGraph Graph, int[] ChoiceOfMenu) Finish(long[] entering, long[] lived)
    {
        emax_custom_menu Menu((PricedOption Own, int Others) node) =>
            new()
            {
                state = Array.BinarySearch(lived, node.Own.Option.State),
                utility = node.Own.Utility,
                rest = node.Others,
            };
        static emax_custom_offer Offer((int Menu, int Chance, int Next) node) =>
            new()
            {
                menu = node.Menu,
                chance = node.Chance,
                next = node.Next,
            };
        static emax_custom_prospect Prospect((int Offers, int Fallback, bool OffersFirst) node) =>
            new()
            {
                offers = node.Offers,
                fallback = node.Fallback,
                offers_first = node.OffersFirst ? 1 : 0,
            };

        var branches = new List<emax_custom_branch>();
        List<int> starts = [0];
        foreach (long state in entering)
        {
            branches.AddRange(branchesByState[state]);
            starts.Add(branches.Count);
        }
        var graph = new CustomGraph(
            [.. menus.Items.Select(Menu)],
            [.. offers.Items.Select(Offer)],
            [.. prospects.Items.Select(Prospect)],
            [.. branches],
            [.. starts],
            lived.Length
        );
        return (graph, [.. menus.Items.Select(menu => menu.Own.Option.Choice)]);
    }
}
