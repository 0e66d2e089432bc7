using static Emax.Models.Education.Schooling;

namespace Emax.Models.Education;

/// <summary>The backward recursion of one cell. Dispose of it so that the next solve can reuse its memory, which is slow to touch afresh.</summary>
internal sealed class SolvedCell : IDisposable
{
    private readonly BufferPool<float> pool;
    private readonly Dictionary<int, ValueTables> tables = [];

    /// <summary>It keeps the tables that choices up to <paramref name="lastAge"/> need.</summary>
    public SolvedCell(
        Society society,
        EducationSettings settings,
        int lastAge,
        Engine engine,
        BufferPool<float> pool,
        int threads
    )
    {
        (Society, LastAge, this.pool) = (society, lastAge, pool);
        var next = tables[settings.RetirementAge + 1] = ValueTables.Rent(
            settings.RetirementAge + 1,
            settings.Knots,
            pool
        );
        next.Retire(society);

        // No age's rules depend on any values, so they are tabulated beforehand, in parallel.
        var years = new RunOptions { Threads = threads }.Map(settings.RetirementAge - FirstAge, i =>
        {
            var grid = new ValueTables(FirstAge + 1 + i, settings.Knots, [], []);
            var points = new YearDraws(society, grid, settings.Draws, settings.Seed);
            return (points, KernelYear.Of(society, points, grid, new(grid.Age + 1, settings.Knots, [], [])));
        });
        for (int age = settings.RetirementAge; age > FirstAge; next = tables[age--])
        {
            var (now, (draws, rules)) = (
                tables[age] = ValueTables.Rent(age, settings.Knots, pool),
                years[age - FirstAge - 1]
            );
            if (engine.Kernel is { } kernel)
                rules
                    .Less(now.CentreOn(next, society.Discount))
                    .Solve(kernel, threads, (next.Singles, next.Couples), (now.Singles, now.Couples));
            else
                new ManagedYear(society, draws, now, next).Solve();
            if (age > lastAge)
                Release(age + 1);
        }
        // Anything that is not finite at a later age reaches these.
        if (
            !Array.TrueForAll(next.Singles, value => Math.Abs(value) < 1e8)
            || !Array.TrueForAll(next.Couples, value => Math.Abs(value) < 1e8)
        )
            throw new SolveException(
                "Expected values are too large or not numbers. Look for an extreme wage or taste parameter."
            );
    }

    public Society Society { get; }

    public int LastAge { get; }

    public ValueTables this[int age] => tables[age];

    public void Dispose()
    {
        foreach (int age in tables.Keys.ToList())
            Release(age);
    }

    private void Release(int age)
    {
        pool.Return(tables[age].Singles);
        pool.Return(tables[age].Couples);
        tables.Remove(age);
    }
}
