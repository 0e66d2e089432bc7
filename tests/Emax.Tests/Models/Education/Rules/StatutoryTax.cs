namespace Emax.Tests.Education;

/// <summary>Federal tax from the authors' year-by-year files, written apart from the product's.</summary>
internal sealed class StatutoryTax
{
    private const int FirstYearOfChildlessCredit = 1994;

    private readonly Dictionary<int, double[]> brackets = RowsByYear("tax_brackets.out");
    private readonly Dictionary<int, double[]> allowances = RowsByYear("deductions_exemptions.out");

    public double Net(int year, double earnings, bool married, int children) =>
        earnings + Credit(year, earnings, children) - Tax(year, earnings, married, children);

    private static Dictionary<int, double[]> RowsByYear(string file)
    {
        static double[] Numbers(string line) =>
            [.. line.Split((char[])null, StringSplitOptions.RemoveEmptyEntries).Select(Scratch.Number)];

        var rows = File.ReadLines(Needs.PublicData($"education-and-marriage/tax/{file}")).Select(Numbers);
        return rows.Where(row => row.Length > 0).ToDictionary(row => (int)row[0]);
    }

    private double Tax(int year, double earnings, bool married, int children)
    {
        double[] row = allowances[year];
        double deduction = row[married ? 1 : 2];
        double ownExemption = row[married ? 3 : 4];
        double childExemption = row[5];
        double taxable = earnings - deduction - ownExemption - children * childExemption;

        double[] bounds = married ? brackets[year][1..17] : brackets[year][32..49];
        double[] rates = married ? brackets[year][17..32] : brackets[year][49..];
        double InBracket(int bracket) => Math.Max(0, Math.Min(taxable, bounds[bracket + 1]) - bounds[bracket]);
        return rates.Select((rate, bracket) => rate * InBracket(bracket)).Sum();
    }

    private double Credit(int year, double earnings, int children)
    {
        if (children == 0 && year < FirstYearOfChildlessCredit)
            return 0;
        double[] credit = allowances[year][(6 + 6 * children)..];
        double rate = credit[0];
        double cap = credit[2];
        double taper = credit[3];
        double start = credit[4];
        double tapered = Math.Min(cap, cap - taper * (earnings - start));
        return Math.Max(0, Math.Min(rate * earnings, tapered));
    }
}
