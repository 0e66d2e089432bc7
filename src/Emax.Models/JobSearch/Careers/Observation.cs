namespace Emax.Models.JobSearch;

/// <summary>Why the job held at an observation ended.</summary>
internal enum Reason : byte
{
    Unknown,
    Layoff,
    Quit,
}

/// <summary>A person seen in one quarter of their career, counted from 1. Unknown amounts are NaN.</summary>
internal readonly record struct Observation(
    short Quarter,
    bool Employed,
    Reason Reason,
    int Employer,
    double Wage,
    double Wealth,
    double Weight
)
{
    /// <summary>The employer of the unemployed, and of those whose employer is not known.</summary>
    public const int NoEmployer = 0;

    public bool HasEmployer => Employer != NoEmployer;

    public bool HasLogWage => Employed && Wage > 0;
}

/// <summary>The people of one group, each with observations in order of time.</summary>
internal sealed record CareerPanel(string Group, int People, Func<int, ReadOnlyMemory<Observation>> Career);
