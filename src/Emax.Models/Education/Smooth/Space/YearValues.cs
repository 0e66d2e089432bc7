namespace Emax.Models.Education;

/// <summary>
/// One year's values, by last year's activity and this year's health and taste. A single man has no children, so his
/// lanes are all the same.
/// </summary>
internal sealed class YearValues(Couples couples, BufferPool<ByChildren> pool) : IDisposable
{
    /// <summary>At the start of the year.</summary>
    public BySex<ByChildren[]> Singles { get; } = new(sex => pool.Rent(couples[sex].TableLength));

    /// <summary>At the start of the year.</summary>
    public CoupleValues Couples { get; } = new(pool.Rent(couples.TableLength), pool.Rent(couples.TableLength));

    /// <summary>Once it is settled that the year is spent single.</summary>
    public BySex<ByChildren[]> Alone { get; } = new(sex => pool.Rent(couples[sex].TableLength));

    /// <summary>Once it is settled that the year is spent together, without the match's shock.</summary>
    public CoupleValues Together { get; } = new(pool.Rent(couples.TableLength), pool.Rent(couples.TableLength));

    public static double Bytes(Couples couples)
    {
        const int BytesPerEntry = (LifeCourse.MostChildren + 1) * sizeof(double);
        return 2.0 * BytesPerEntry * (2.0 * couples.TableLength + couples.Women.TableLength + couples.Men.TableLength);
    }

    public void Dispose()
    {
        ByChildren[][] tables =
        [
            Singles.Women,
            Singles.Men,
            Alone.Women,
            Alone.Men,
            Couples.Mean,
            Couples.Gap,
            Together.Mean,
            Together.Gap,
        ];
        Array.ForEach(tables, pool.Return);
    }
}
