using Emax;

namespace OwnModel;

/// <summary>A person in one year, of a panel or of a simulation.</summary>
internal readonly record struct WorkYear(int Year, bool IsEmployed, double? Wage, double Weight = 1);

/// <summary>The moments of careers. Real and simulated people both go through here, so the two cannot differ.</summary>
internal static class TurnoverMoments
{
    public static void Observe(IReadOnlyList<WorkYear> career, MomentTally tally)
    {
        foreach (var now in career)
        {
            string status = now.IsEmployed ? "employed" : "unemployed";
            tally.Share("status", now.Year, TurnoverModel.Statuses, status, now.Weight);
            if (now.IsEmployed && now.Wage is { } wage)
                tally.Mean("wage", period: 0, wage, now.Weight);
        }
        foreach (var (before, after) in career.Zip(career.Skip(1)))
        {
            // The model's rates are yearly, so a move over a gap says nothing of them.
            if (after.Year != before.Year + 1)
                continue;
            bool hasMoved = after.IsEmployed != before.IsEmployed;
            tally.Mean(before.IsEmployed ? "job_lost" : "job_found", period: 0, hasMoved ? 1 : 0, before.Weight);
        }
    }
}
