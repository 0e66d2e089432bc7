namespace Emax.Models.Education;

/// <summary>
/// The shares of each sex in each state, laid out as the values are. Couples appear once for each sex, since each draws
/// its partners from outside the model. Interpolation between knots can make a single entry negative.
/// </summary>
internal sealed class YearMasses(Couples couples, BufferPool<ByChildren> pool) : IDisposable
{
    public BySex<ByChildren[]> Singles { get; private set; } = new(sex => Empty(pool, couples[sex].TableLength));

    public BySex<ByChildren[]> NextSingles { get; private set; } = new(sex => Empty(pool, couples[sex].TableLength));

    public BySex<ByChildren[]> Couples { get; } = new(_ => Empty(pool, couples.TableLength));

    public void StartNextYear()
    {
        (Singles, NextSingles) = (NextSingles, Singles);
        Array.Clear(NextSingles.Women);
        Array.Clear(NextSingles.Men);
    }

    public void Dispose()
    {
        ByChildren[][] tables =
        [
            Singles.Women,
            Singles.Men,
            NextSingles.Women,
            NextSingles.Men,
            Couples.Women,
            Couples.Men,
        ];
        Array.ForEach(tables, pool.Return);
    }

    private static ByChildren[] Empty(BufferPool<ByChildren> pool, int length)
    {
        var table = pool.Rent(length);
        Array.Clear(table);
        return table;
    }
}
