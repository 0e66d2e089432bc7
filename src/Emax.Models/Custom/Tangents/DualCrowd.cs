using Emax.Native;

namespace Emax.Models.Custom;

/// <summary>A centre's <see cref="Crowd"/>, with the changes towards its neighbours.</summary>
/// <param name="Rules">How they live the period.</param>
/// <param name="Mass">By lived state and wealth point.</param>
/// <param name="Totals">By lived state, the numbers of an <c>emax_custom_totals</c>.</param>
/// <param name="Traced">The menus by origin, if flows were asked for and there is a period before.</param>
/// <param name="Flows">The mass that takes each of those menus' own option.</param>
internal sealed record DualCrowd(DualRules Rules, Dual Mass, Dual Totals, TracedGraph? Traced, Dual Flows)
{
    /// <summary>A share of people that changes by more over so short a step has jumped.</summary>
    private const double LargestChange = 0.01;

    /// <summary>Whether the changes can be trusted. Any that is not finite reaches the totals.</summary>
    public bool IsSmooth
    {
        get
        {
            var changes = Totals.Tangents;
            for (int at = 0; at < changes.Length; at++)
            {
                bool isOfMass = at % (CustomTangentKernel.TotalsPerState * Dual.Directions) < Dual.Directions;
                if (!float.IsFinite(changes[at]) || (isOfMass && Math.Abs(changes[at]) > LargestChange))
                    return false;
            }
            return true;
        }
    }
}
