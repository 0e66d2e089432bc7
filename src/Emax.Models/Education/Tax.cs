namespace Emax.Models.Education;

/// <summary>The earned income tax credit: it rises at a rate to a cap, and tapers from a start.</summary>
internal readonly record struct Credit(double Rate, double Cap, double Start, double Taper)
{
    public double On(double earnings) =>
        Math.Max(0, Math.Min(Rate * earnings, Math.Min(Cap, Cap - Taper * (earnings - Start))));

    public IEnumerable<double> Kinks =>
        new[] { Cap / Rate, Start, Start + Cap / Taper, (Cap + Taper * Start) / (Rate + Taper) }.Where(double.IsFinite);
}

/// <summary>One filing status's standard deduction, and its rates from each lower bound of taxable income.</summary>
internal sealed record Filing(double Deduction, (double From, double Rate)[] Brackets);

/// <summary>Federal tax from one year on, in real dollars. <paramref name="Credits"/> is by number of children.</summary>
internal sealed record TaxYear(int Year, Filing Single, Filing Married, double Exemption, Credit[] Credits)
{
    public const int MostBrackets = 50;

    /// <summary>The first row also holds for all earlier years.</summary>
    public static TaxYear In(IReadOnlyList<TaxYear> table, int year) =>
        table.LastOrDefault(row => row.Year <= year) ?? table[0];

    public double Net(double earnings, bool married, int children)
    {
        double taxable = earnings - Allowance(married, children),
            net = earnings + Credits[children].On(earnings),
            before = 0;
        foreach (var (from, rate) in (married ? Married : Single).Brackets)
        {
            if (taxable <= from)
                break;
            (net, before) = (net - (rate - before) * (taxable - from), rate);
        }
        return net;
    }

    /// <summary>The same function as changes of slope, which a vector unit can sum.</summary>
    public (double Start, double Slope)[] Steps(bool married, int children)
    {
        double[] kinks =
        [
            .. (married ? Married : Single)
                .Brackets.Select(bracket => bracket.From + Allowance(married, children))
                .Concat(Credits[children].Kinks)
                .Append(0)
                .Select(kink => Math.Round(kink, 4))
                .Distinct()
                .Order(),
        ];
        double[] slopes =
        [
            .. kinks.Zip(kinks.Skip(1).Append(kinks[^1] + 1000), (from, to) =>
                (
                    Net(double.Lerp(from, to, 0.75), married, children)
                    - Net(double.Lerp(from, to, 0.25), married, children)
                ) / (0.5 * (to - from))
            ),
        ];
        return
        [
            .. kinks
                .Select((kink, i) => (kink, Slope: slopes[i] - (i == 0 ? 0 : slopes[i - 1])))
                .Where(step => Math.Abs(step.Slope) > 1e-9),
        ];
    }

    private double Allowance(bool married, int children) =>
        (married ? Married : Single).Deduction + Exemption * (children + (married ? 2 : 1));
}
