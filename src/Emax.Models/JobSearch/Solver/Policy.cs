namespace Emax.Models.JobSearch;

/// <summary>
/// The decision rules of one type for its first periods, in the kernel's layout. Solutions share it by counting
/// references, so that its buffer can be used again: touching fresh memory costs a fifth of a solve.
/// </summary>
internal sealed class Policy
{
    private const int WidestVector = 8;

    private int references = 1;

    public Policy(LifeCycle life, int periods, BufferPool<double> pool, bool everyColumn = false)
    {
        Life = life;
        Periods = periods;
        Pool = pool;
        EveryColumn = everyColumn;
        Stride = StrideFor(life.Settings.WealthPointCount);
        AllSavings = pool.Rent(periods * life.Columns * Stride);
        AllReservations = pool.Rent(periods * Stride);
        StartValue = new double[Stride];
    }

    public LifeCycle Life { get; }

    public BufferPool<double> Pool { get; }

    public int Periods { get; }

    public bool IsWholeLife => Periods == Life.Periods.Length;

    /// <summary>Whether savings are there even for jobs so poor that nobody holds them.</summary>
    public bool EveryColumn { get; }

    /// <summary>The length of a stored row of wealth points.</summary>
    public int Stride { get; }

    public double[] AllSavings { get; }

    public double[] AllReservations { get; }

    /// <summary>Expected utility at graduation, before the first offer, by wealth point.</summary>
    public double[] StartValue { get; }

    /// <summary>Rows are padded to whole vectors of the widest instruction set.</summary>
    public static int StrideFor(int points) => (points + WidestVector - 1) / WidestVector * WidestVector;

    /// <summary>Next period's wealth, by wealth point.</summary>
    public Span<double> Savings(int period, int column) =>
        AllSavings.AsSpan((period * Life.Columns + column) * Stride, Life.Grids[period].Count);

    /// <summary>The reservation wage as a position on the wage grid, by wealth point.</summary>
    public Span<double> Reservation(int period) => AllReservations.AsSpan(period * Stride, Life.Grids[period].Count);

    public Policy Share()
    {
        Interlocked.Increment(ref references);
        return this;
    }

    public void Release()
    {
        if (Interlocked.Decrement(ref references) != 0)
            return;
        Pool.Return(AllSavings);
        Pool.Return(AllReservations);
    }
}
