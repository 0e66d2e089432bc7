namespace Emax.Models.Education;

/// <summary>One sex's utility of time at home, and the AR(1) process of the log of the taste for it (z).</summary>
internal sealed class Leisure
{
    private readonly double perLevel;
    private readonly double poorHealth;
    private readonly double whenPregnant;
    private readonly double tasteConstant;
    private readonly double tastePersistence;
    private readonly double tasteAfterBirth;

    /// <summary>By hours: time at home (l), and l^γ / γ.</summary>
    private readonly double[] homeTime;
    private readonly double[] curvedHomeTime;

    public Leisure(Sex sex, ParameterReader own, ParameterReader shared)
    {
        perLevel = own.Number("leisure_education", 2);
        poorHealth = own.Number("leisure_health", 4);
        whenPregnant = sex == Sex.Woman ? own.Number("leisure_pregnant", 4) : 0;

        tasteConstant = own.Number("home_const", 0.3);
        tastePersistence = own.Number("home_ar", 0.15, new(-0.99, 0.99));
        tasteAfterBirth = own.Number("home_birth", 2);
        TasteShockSd = own.Sd("sd_home", 0.5, new(-10, 1));

        double scale = shared.Number("leisure_scale", 40, Domain.NonNegative);
        double curvature = shared.Number("gamma", 0.2, new(0.01, 2));
        homeTime = [scale, scale / 2, 0];
        curvedHomeTime = Array.ConvertAll(homeTime, time => Math.Pow(time, curvature) / curvature);
    }

    public double TasteShockSd { get; }

    /// <summary>Of the stationary law without births.</summary>
    public double MeanLogTaste => tasteConstant / (1 - tastePersistence);

    /// <summary>Of the stationary law without births.</summary>
    public double SdOfLogTaste => TasteShockSd / Math.Sqrt(1 - tastePersistence * tastePersistence);

    /// <summary>Next year's log taste before its shock.</summary>
    public double NextLogTaste(double logTaste, bool birth) =>
        tasteConstant + tastePersistence * logTaste + (birth ? tasteAfterBirth : 0);

    public double Utility(Level level, Health health, double taste, bool pregnant, Activity hours)
    {
        double weight = perLevel * (int)level + poorHealth * (int)health + whenPregnant * (pregnant ? 1 : 0);
        return weight * curvedHomeTime[(int)hours] + taste * homeTime[(int)hours];
    }
}
