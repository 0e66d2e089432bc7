namespace Emax.Models.Education;

/// <summary>A simulated person or their partner under smooth choices. Children stay with the mother.</summary>
internal sealed class SmoothAdult(Sex sex, SingleKind kind, Activity lastActivity)
{
    public Sex Sex => sex;

    /// <summary>For a spouse, what they would be after a divorce.</summary>
    public SingleKind Kind { get; set; } = kind;

    public Activity LastActivity { get; set; } = lastActivity;

    public double Experience { get; set; }

    public Health Health { get; set; } = Health.Good;

    /// <summary>The node of a woman's taste for home.</summary>
    public int Taste { get; set; }

    public int Children { get; set; }

    /// <summary>The most hours on offer this year.</summary>
    public Activity Offer { get; set; }

    /// <summary>For a full-time year.</summary>
    public double Wage { get; set; }

    public Level Level => Kind.Level;

    public int Circumstance => Taste * Couples.Healths + (int)Health;

    /// <summary>A year at school leaves the same offers as one at home.</summary>
    public Activity LastHours => LastActivity.IsWork() ? LastActivity : Activity.Home;

    public Activity[] OpenHours => Offer.IsWork() ? [Activity.Home, Offer] : [Activity.Home];
}
