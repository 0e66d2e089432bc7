namespace Emax.Models.JobSearch;

/// <summary>The careers of one group, each held as the positions of its rows in the panel.</summary>
internal sealed class GroupCareers(string name, Panel<Observation> panel)
{
    [ThreadStatic]
    private static Observation[]? buffer;

    private readonly List<ReadOnlyMemory<int>> careers = [];

    public string Name => name;

    public int People => careers.Count;

    public long Rows => careers.Sum(rows => (long)rows.Length);

    public void Add(ReadOnlyMemory<int> rows) => careers.Add(rows);

    /// <summary>A person's observations, which are good only until this thread asks for another's.</summary>
    public ReadOnlyMemory<Observation> Career(int person)
    {
        var rows = careers[person].Span;
        if (buffer is null || buffer.Length < rows.Length)
            buffer = new Observation[2 * rows.Length];
        var career = buffer;
        for (int k = 0; k < rows.Length; k++)
            career[k] = panel[rows[k]].Payload;
        return career.AsMemory(0, rows.Length);
    }

    /// <summary>The known wages of evenly spaced people, of whom there are at most <paramref name="people"/>.</summary>
    public List<double> SampleWages(int people)
    {
        var wages = new List<double>();
        int stride = 1 + People / people;
        for (int person = 0; person < People; person += stride)
        {
            foreach (var seen in Career(person).Span)
            {
                if (!double.IsNaN(seen.Wage))
                    wages.Add(seen.Wage);
            }
        }
        return wages;
    }
}
