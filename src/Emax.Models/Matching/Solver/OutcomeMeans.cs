namespace Emax.Models.Matching;

/// <summary>
/// A solved group's weighted means, by age and by experience. An outcome is given by its position in
/// <see cref="Names"/>.
/// </summary>
internal sealed class OutcomeMeans
{
    /// <summary>The paper's eight outcomes.</summary>
    public static readonly string[] Headlines =
    [
        "wage",
        "employment",
        "unemployment",
        "nonparticipation",
        "theta_u",
        "theta_n",
        "pi_ue",
        "pi_ne",
    ];

    /// <summary>The headlines, and then what only moments and figures use.</summary>
    public static readonly string[] Names = [.. Headlines, "human_capital", "pi_un", "pi_nu"];

    private readonly string group;
    private readonly WeightedSum[,] byAge;
    private readonly WeightedSum[,] byExperience;

    public OutcomeMeans(string group, Bargain[][] cells, Masses[][] masses)
    {
        this.group = group;
        byAge = new WeightedSum[Names.Length, cells.Length];
        byExperience = new WeightedSum[Names.Length, cells.Length];
        for (int t = 0; t < cells.Length; t++)
        {
            bool isLastAge = t == cells.Length - 1;
            for (int e = 0; e <= t; e++)
                Add(t, e, cells[t][e], masses[t][e], isLastAge);
        }
    }

    public static int PositionOf(string outcome) => Array.IndexOf(Names, outcome);

    /// <summary>Null where nobody counts toward the mean.</summary>
    public double? AtAge(int outcome, int t) => MeanOf(byAge[outcome, t], outcome);

    /// <summary>Null where nobody counts toward the mean.</summary>
    public double? AtExperience(int outcome, int e) => MeanOf(byExperience[outcome, e], outcome);

    private void Add(int t, int e, in Bargain cell, Masses mass, bool isLastAge)
    {
        // Nobody is hired at the last age, so its job seekers have no weight.
        double seekersU = isLastAge ? 0 : mass.U;
        double seekersN = isLastAge ? 0 : mass.N;
        ReadOnlySpan<WeightedSum> terms =
        [
            new(mass.FromU * cell.FromU.Wage + mass.FromN * cell.FromN.Wage, mass.Employed), // wage
            new(mass.Employed, mass.All), // employment
            new(mass.U, mass.All), // unemployment
            new(mass.N, mass.All), // nonparticipation
            new(seekersU * cell.OfU.Tightness, seekersU), // theta_u
            new(seekersN * cell.OfN.Tightness, seekersN), // theta_n
            new(seekersU * cell.OfU.Finding, seekersU), // pi_ue
            new(seekersN * cell.OfN.Finding, seekersN), // pi_ne
            new(mass.Employed * cell.Capital, mass.Employed), // human_capital
            new(seekersU * cell.OfU.Switching, seekersU), // pi_un
            new(seekersN * cell.OfN.Switching, seekersN), // pi_nu
        ];
        for (int outcome = 0; outcome < terms.Length; outcome++)
        {
            byAge[outcome, t] += terms[outcome];
            byExperience[outcome, e] += terms[outcome];
        }
    }

    private double? MeanOf(WeightedSum total, int outcome)
    {
        if (total.Weight == 0)
            return null;
        double mean = total.Sum / total.Weight;
        if (double.IsFinite(mean))
            return mean;
        throw new SolveException(
            $"{group}: {Names[outcome]} is not a finite number. "
                + "Look for an extreme return to experience or matching efficiency."
        );
    }

    private readonly record struct WeightedSum(double Sum, double Weight)
    {
        public static WeightedSum operator +(WeightedSum a, WeightedSum b) => new(a.Sum + b.Sum, a.Weight + b.Weight);
    }
}
