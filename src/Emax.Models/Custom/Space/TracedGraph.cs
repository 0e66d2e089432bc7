using Emax.Native;

namespace Emax.Models.Custom;

/// <summary>
/// A layer's menus, copied for each kind of entering state. The flow through a menu then has one origin and one
/// destination, which is what a moment with <c>before</c> and a likelihood need.
/// </summary>
/// <param name="Graph">The copies. They use the layer's chances and utilities.</param>
/// <param name="Origins">By menu, an entering state that leads to it, and that stands for all that do.</param>
/// <param name="Choices">By menu, the choice that its own option belongs to.</param>
internal sealed record TracedGraph(CustomGraph Graph, long[] Origins, int[] Choices)
{
    private const int None = CustomGraph.None;

    /// <summary>Entering states are of one kind if they agree in the bits of the mask.</summary>
    public static TracedGraph Of(Layer layer, long mask)
    {
        var copier = new Copier(layer.Graph);
        var origins = new Dictionary<long, long>();
        var branches = new List<emax_custom_branch>();
        foreach (var (entering, state) in layer.Entering.Index())
        {
            origins.TryAdd(state & mask, state);
            foreach (var branch in layer.Graph.BranchesOf(entering))
                branches.Add(branch with { prospect = copier.Prospect(origins[state & mask], branch.prospect) });
        }

        var graph = layer.Graph with
        {
            Menus = [.. copier.Menus],
            Offers = [.. copier.Offers],
            Prospects = [.. copier.Prospects],
            Branches = [.. branches],
        };
        return new(graph, [.. copier.Origins], [.. copier.Originals.Select(menu => layer.ChoiceOfMenu[menu])]);
    }

    private sealed class Copier(CustomGraph original)
    {
        private readonly Dictionary<(long Origin, int Node), int> menuCopies = [];
        private readonly Dictionary<(long Origin, int Node), int> offerCopies = [];
        private readonly Dictionary<(long Origin, int Node), int> prospectCopies = [];

        public List<emax_custom_menu> Menus { get; } = [];

        public List<long> Origins { get; } = [];

        /// <summary>By menu, the one that it is a copy of.</summary>
        public List<int> Originals { get; } = [];

        public List<emax_custom_offer> Offers { get; } = [];

        public List<emax_custom_prospect> Prospects { get; } = [];

        public int Prospect(long origin, int prospect)
        {
            if (prospectCopies.TryAdd((origin, prospect), Prospects.Count))
            {
                var own = original.Prospects[prospect];
                Prospects.Add(
                    own with
                    {
                        offers = OfferList(origin, own.offers),
                        fallback = Menu(origin, own.fallback),
                    }
                );
            }
            return prospectCopies[(origin, prospect)];
        }

        /// <summary>
        /// Copies a list from its end, as far as it has no copy yet. Lists are too long to recurse down.
        /// </summary>
        private static int CopyList(
            Dictionary<(long, int), int> copies,
            (long Origin, int Node) head,
            Func<int, int> next,
            Func<int, int, int> copyBefore
        )
        {
            var uncopied = new Stack<int>();
            int node = head.Node;
            for (; node != None && !copies.ContainsKey((head.Origin, node)); node = next(node))
                uncopied.Push(node);

            int copy = node == None ? None : copies[(head.Origin, node)];
            while (uncopied.TryPop(out node))
            {
                copy = copyBefore(node, copy);
                copies[(head.Origin, node)] = copy;
            }
            return copy;
        }

        private int Menu(long origin, int menu)
        {
            int CopyBefore(int node, int rest)
            {
                Menus.Add(original.Menus[node] with { rest = rest });
                Origins.Add(origin);
                Originals.Add(node);
                return Menus.Count - 1;
            }
            return CopyList(menuCopies, (origin, menu), node => original.Menus[node].rest, CopyBefore);
        }

        private int OfferList(long origin, int offer)
        {
            int CopyBefore(int node, int next)
            {
                var own = original.Offers[node];
                Offers.Add(own with { menu = Menu(origin, own.menu), next = next });
                return Offers.Count - 1;
            }
            return CopyList(offerCopies, (origin, offer), node => original.Offers[node].next, CopyBefore);
        }
    }
}
