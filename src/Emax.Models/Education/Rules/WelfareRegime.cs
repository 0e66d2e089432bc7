namespace Emax.Models.Education;

/// <summary>A single mother's benefit (Table B.3), and the utility of taking it.</summary>
internal sealed class WelfareRegime(ParameterReader parameters, string name, bool hasTimeLimit)
{
    private readonly double constant = parameters.Number($"welfare.{name}.constant", 3000);
    private readonly double perChild = parameters.Number($"welfare.{name}.per_child", 1000);

    public double PerDollarEarned { get; } = parameters.Number($"welfare.{name}.earnings", 0.1);

    /// <summary>A stigma is negative.</summary>
    public double Utility { get; } = parameters.Number($"preferences.welfare_utility_{name}", 200);

    public bool HasTimeLimit => hasTimeLimit;

    public double WithoutEarnings(int children) => constant + perChild * children;

    public double Benefit(int children, double earnings) =>
        Math.Max(0, WithoutEarnings(children) + PerDollarEarned * earnings);

    public bool IsOpenAfter(int yearsOnWelfare) => !hasTimeLimit || yearsOnWelfare < LifeCourse.MostWelfareYears;
}
