namespace Emax.Models.Education;

/// <summary>The earned income tax credit: it rises at a rate to a cap, and tapers from a start.</summary>
internal readonly record struct Credit(double Rate, double Cap, double Start, double Taper)
{
    public double On(double earnings)
    {
        double tapered = Math.Min(Cap, Cap - Taper * (earnings - Start));
        return Math.Max(0, Math.Min(Rate * earnings, tapered));
    }

    /// <summary>The earnings at which its slope may change. Under a rate of 0, some are not finite.</summary>
    public double[] Kinks()
    {
        double reachesCap = Cap / Rate;
        double runsOut = Start + Cap / Taper;
        double riseMeetsTaper = (Cap + Taper * Start) / (Rate + Taper);
        return [reachesCap, Start, runsOut, riseMeetsTaper];
    }
}

/// <summary>One filing status's standard deduction, and its rates from each lower bound of taxable income.</summary>
internal sealed record Filing(double Deduction, (double From, double Rate)[] Brackets);

/// <summary>
/// Federal tax from one year on, in real dollars. <paramref name="Credits"/> is by number of children.
/// </summary>
internal sealed record TaxYear(int Year, Filing Single, Filing Married, double Exemption, Credit[] Credits)
{
    public const int MostBrackets = 50;

    /// <summary>Kinks that agree to this many decimals of a dollar are one.</summary>
    private const int KinkDecimals = 4;

    /// <summary>The dollars beyond the last kink over which the last slope is measured.</summary>
    private const double LastStretch = 1000;

    /// <summary>A change of slope up to this is rounding.</summary>
    private const double LeastSlopeChange = 1e-9;

    /// <summary>The first row also holds for all earlier years.</summary>
    public static TaxYear In(IReadOnlyList<TaxYear> table, int year) =>
        table.LastOrDefault(row => row.Year <= year) ?? table[0];

    /// <summary>Earnings less the tax, plus the credit.</summary>
    public double Net(double earnings, bool married, int children)
    {
        double taxable = earnings - Allowance(married, children);
        double net = earnings + Credits[children].On(earnings);
        double rateBelow = 0;
        foreach (var (from, rate) in FilingOf(married).Brackets)
        {
            if (taxable <= from)
                break;
            net -= (rate - rateBelow) * (taxable - from);
            rateBelow = rate;
        }
        return net;
    }

    /// <summary>
    /// Net income as a sum of Slope × max(0, earnings - Start), which a vector unit can add without branches.
    /// </summary>
    public (double Start, double Slope)[] Steps(bool married, int children)
    {
        var kinks = Kinks(married, children);
        var steps = new List<(double Start, double Slope)>();
        double slopeBelow = 0;
        for (int position = 0; position < kinks.Count; position++)
        {
            double kink = kinks[position];
            double end = position + 1 < kinks.Count ? kinks[position + 1] : kink + LastStretch;
            double slope = SlopeBetween(kink, end, married, children);
            if (Math.Abs(slope - slopeBelow) > LeastSlopeChange)
                steps.Add((kink, slope - slopeBelow));
            slopeBelow = slope;
        }
        return steps.ToArray();
    }

    private List<double> Kinks(bool married, int children)
    {
        var kinks = new List<double> { 0 };
        void Add(double kink)
        {
            double rounded = Math.Round(kink, KinkDecimals);
            if (double.IsFinite(rounded) && !kinks.Contains(rounded))
                kinks.Add(rounded);
        }

        foreach (var bracket in FilingOf(married).Brackets)
            Add(bracket.From + Allowance(married, children));
        foreach (double kink in Credits[children].Kinks())
            Add(kink);
        kinks.Sort();
        return kinks;
    }

    /// <summary>Measured over the middle half, clear of the rounded kinks.</summary>
    private double SlopeBetween(double from, double to, bool married, int children)
    {
        double low = Net(double.Lerp(from, to, 0.25), married, children);
        double high = Net(double.Lerp(from, to, 0.75), married, children);
        return (high - low) / (0.5 * (to - from));
    }

    private Filing FilingOf(bool married) => married ? Married : Single;

    private double Allowance(bool married, int children)
    {
        int adults = married ? 2 : 1;
        return FilingOf(married).Deduction + Exemption * (children + adults);
    }
}
