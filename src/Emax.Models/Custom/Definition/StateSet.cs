using System.Numerics;

namespace Emax.Models.Custom;

/// <summary>A model's state variables together. A state is one number, with some bits for each variable.</summary>
internal sealed class StateSet
{
    private const int MostBits = 62;

    private readonly StateVariable[] variables;
    private readonly int[] shifts;
    private readonly long[] masks;

    public StateSet(TomlNode table)
    {
        variables = [.. table.Entries.Select(entry => new StateVariable(entry.Key, entry.Value))];
        shifts = new int[variables.Length];
        masks = new long[variables.Length];

        // The first variable has the highest bits, so that states sort as the file lists them.
        int used = 0;
        for (int v = variables.Length - 1; v >= 0; v--)
        {
            int bits = BitOperations.Log2(BitOperations.RoundUpToPowerOf2((uint)variables[v].Count));
            shifts[v] = used;
            masks[v] = (1L << bits) - 1;
            used += bits;
        }
        if (used > MostBits)
        {
            throw table.Error(
                $"The state space is too large: the states have {Text.Number(Combinations, "G3")} combinations, "
                    + $"which take {used} bits to tell apart, and the limit is {MostBits}."
            );
        }
        Start = variables.Index().Aggregate(0L, (state, entry) => With(state, entry.Index, entry.Item.Start));
    }

    public IReadOnlyList<StateVariable> Variables => variables;

    public long Start { get; }

    /// <summary>Reachable or not.</summary>
    public double Combinations => variables.Aggregate(1.0, (product, variable) => product * variable.Count);

    public int PositionIn(long state, int variable) => (int)((state >> shifts[variable]) & masks[variable]);

    public double ValueIn(long state, int variable) => variables[variable][PositionIn(state, variable)];

    public long With(long state, int variable, int position) =>
        (state & ~(masks[variable] << shifts[variable])) | ((long)position << shifts[variable]);

    /// <summary>The bits of some variables. Two states that agree in these look alike to a formula of them.</summary>
    public long MaskOf(IEnumerable<int> some) => some.Aggregate(0L, (mask, v) => mask | (masks[v] << shifts[v]));

    public void Decode(long state, Span<double> values)
    {
        for (int v = 0; v < variables.Length; v++)
            values[v] = ValueIn(state, v);
    }

    /// <summary>The position of the variable that a key names.</summary>
    public int Named(string name, TomlNode key)
    {
        string[] names = Array.ConvertAll(variables, variable => variable.Name);
        return Array.IndexOf(names, InputException.At(key.Place, () => Text.OneOf(name, names, "state")));
    }

    public string Describe(long state) =>
        Text.List(variables.Select((each, v) => $"{each.Name} = {Text.Number(ValueIn(state, v))}"), int.MaxValue);
}
