namespace Emax.Models.Custom;

/// <summary>A policy that several solutions may hold. Its tables are given back once the last has let go.</summary>
/// <param name="policy">Its maker is its first holder.</param>
/// <param name="periods">The first periods, whose rules it has.</param>
internal sealed class SharedPolicy(Policy policy, int periods)
{
    private int holders = 1;

    public Policy Policy => policy;

    /// <summary>Whether it has the rules of a type's first periods.</summary>
    public bool Serves(PersonType type, int wanted) =>
        wanted <= periods && type.AgreesIn(policy.Life.Model.Uses.InRules, policy.Life.Type);

    public SharedPolicy Hold()
    {
        Interlocked.Increment(ref holders);
        return this;
    }

    public void Release()
    {
        if (Interlocked.Decrement(ref holders) == 0)
            policy.Dispose();
    }
}
