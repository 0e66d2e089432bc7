namespace Emax.Models.JobSearch;

/// <summary>One quarter of a simulated career.</summary>
/// <param name="Wealth">At its start.</param>
/// <param name="Income">The wage before tax, or transfers.</param>
/// <param name="NextWealth">The savings chosen.</param>
/// <param name="Consumption">What is left to consume.</param>
/// <param name="Job">Counted from 1; 0 is unemployment.</param>
/// <param name="Move">The move into the next quarter, if any.</param>
internal record struct Quarter(
    double Wealth,
    double Income,
    double NextWealth,
    double Consumption,
    int Job,
    Total? Move
)
{
    public readonly bool Employed => Job > 0;

    /// <summary>NaN out of work.</summary>
    public readonly double Wage => Employed ? Income : double.NaN;

    /// <summary>Why the job ends after this quarter, if it does.</summary>
    public readonly Reason Reason =>
        Move switch
        {
            Total.LaidOff or Total.ChangedAfterLayoff => Reason.Layoff,
            Total.Quit or Total.ChangedByChoice => Reason.Quit,
            _ => Reason.Unknown,
        };

    public readonly Transition TransitionTo(in Quarter later) =>
        Transitions.Between(Employed, later.Employed, sameJob: later.Job == Job);
}
