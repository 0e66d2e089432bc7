using System.Runtime.CompilerServices;

namespace Emax.Models.Education;

/// <summary>One year's choice of a pregnancy, which is made once hours are chosen.</summary>
internal sealed class Conception(PregnancyUtility utility, int age)
{
    private static readonly LogisticShock Standard = new(sd: 1);
    private static readonly ByChildren Possible = Lanes.Of(children => children < LifeCourse.MostChildren ? 1 : 0);

    private readonly ByChildren own = Lanes.Of(children =>
        utility.Of(children, age, pregnantLastYear: false, shock: 0)
    );
    private readonly ByChildren inverseSd = Lanes.Of(children => 1 / utility.ShockSd(children));
    private readonly ByChildren sdIfPossible = Possible * Lanes.Of(utility.ShockSd);

    public bool IsPossible { get; } = age <= LifeCourse.LastFertileAge;

    /// <summary>The expected gain from the choice, given what a pregnancy changes besides its own utility.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ByChildren Gain(ByChildren otherEffects, out ByChildren chance)
    {
        var gain = Standard.Gain((own + otherEffects) * inverseSd, out var ifPossible);
        chance = Possible * ifPossible;
        return sdIfPossible * gain;
    }
}
