using static Emax.Models.ParameterSheet;

namespace Emax.Models.JobSearch;

/// <summary>Where one group's parameters stand in the parameter set.</summary>
internal sealed class GroupLayout
{
    public const int LaborBlock = 0,
        WealthBlock = 1,
        TasteBlock = 2;
    private const int MostTypes = 10_000;

    public static readonly string[] Blocks = ["labor", "wealth", "taste"];

    private static readonly Parameter[][] Templates =
    [
        [
            Required("offer_rate_unemployed", Domain.Probability, 0.25),
            Required("offer_rate_employed", Domain.Probability, 0.25),
            Required("layoff_rate", Domain.Probability, 0.15),
            Required("log_wage_mean", new(-100, 100), 0.5),
            Required("log_wage_sd", new(1e-4, 100), 0.25),
            Required("offer_trend_unemployed", new(-1, 1), 0.05),
            Required("offer_trend_employed", new(-1, 1), 0.05),
            Required("layoff_trend", new(-1, 1), 0.05),
            Required("wage_growth", new(-1, 1), 0.01),
            Required("wage_growth_squared", new(-1, 1), 2e-4),
        ],
        [
            Required("borrowing_share", new(0, 1, UpperOpen: true), 0.05),
            Required("log_wealth_mean", new(-100, 100), 2),
            Required("log_wealth_sd", new(1e-4, 30), 1),
        ],
        [
            Required("transfers", new(0, 1e12, LowerOpen: true), 500),
            Required("risk_aversion", new(0.01, 20), 0.5),
            Required("work_disutility", Domain.NonNegative, 0.5),
        ],
    ];

    /// <summary>By block, the parameter that ranks its variants.</summary>
    private static readonly string[] RankedBy = ["log_wage_mean", "log_wealth_mean", "risk_aversion"];

    /// <summary>By block and variant: the position of its first parameter, and of its share or -1.</summary>
    private readonly (int First, int Share)[][] variants;
    private readonly (int[] Variants, int Share)[] listedTypes;
    private readonly int grant;

    public GroupLayout(string group, ParameterSheet sheet)
    {
        string[] labels = sheet.PartsAfter($"{group}.shares.");
        variants =
        [
            .. Blocks.Select((_, block) => TakeVariants(group, block, sheet, sharesPerType: labels.Length > 0)),
        ];
        double count = variants.Aggregate(1.0, (product, block) => product * block.Length);
        Checks.That(
            labels.Length > 0 || count <= MostTypes,
            group,
            $"has {count} types, but the limit is {MostTypes}."
        );
        listedTypes =
        [
            .. labels.Select(label =>
                (
                    ParseLabel($"{group}.shares.{label}", label),
                    sheet.Take($"{group}.shares.", ShareTemplate(label, $"{group}'s types"))
                )
            ),
        ];
        Checks.That(
            listedTypes.DistinctBy(type => Label(type.Variants)).Count() == labels.Length,
            $"{group}.shares",
            "gives a type twice."
        );
        grant = sheet.Take(
            $"{group}.",
            new("grant", 0)
            {
                Domain = Domain.NonNegative,
                Scale = 1000,
                Calibrated = true,
            }
        );
    }

    public int VariantCount(int block) => variants[block].Length;

    /// <summary><c>121</c>, or <c>1-12-1</c> where an index needs two digits.</summary>
    public static string Label(int[] variants) =>
        string.Join(variants.Max() < 9 ? "" : "-", variants.Select(variant => variant + 1));

    public IEnumerable<TypeShare> Types(double[] values)
    {
        double Share(int block, int variant) => variants[block][variant].Share is var at and >= 0 ? values[at] : 1;
        return listedTypes.Length > 0
            ? listedTypes.Select(type => new TypeShare(type.Variants, values[type.Share]))
            : from labor in Enumerable.Range(0, VariantCount(LaborBlock))
            from wealth in Enumerable.Range(0, VariantCount(WealthBlock))
            from taste in Enumerable.Range(0, VariantCount(TasteBlock))
            select new TypeShare(
                [labor, wealth, taste],
                Share(LaborBlock, labor) * Share(WealthBlock, wealth) * Share(TasteBlock, taste)
            );
    }

    /// <summary>
    /// A block's variants from the lowest to the highest. Ties go by the other parameters, so that the order in which a
    /// file lists the variants does not matter.
    /// </summary>
    public int[] Ranking(double[] values, int block)
    {
        double Value(int variant, int parameter) => values[variants[block][variant].First + parameter];
        int key = Array.FindIndex(Templates[block], template => template.Path == RankedBy[block]);
        var ranking = Enumerable.Range(0, VariantCount(block)).OrderBy(variant => Value(variant, key));
        foreach (int parameter in Enumerable.Range(0, Templates[block].Length))
            ranking = ranking.ThenBy(variant => Value(variant, parameter));
        return [.. ranking];
    }

    /// <summary>The shares of types, with variants numbered by their rank at <paramref name="rankedAt"/>.</summary>
    public TypeTable Table(double[] values, double[] rankedAt)
    {
        int[][] rankings = [.. Blocks.Select((_, block) => Ranking(rankedAt, block))];
        int Rank(int variant, int block) => Array.IndexOf(rankings[block], variant);
        var types = Types(values).Select(type => type with { Variants = [.. type.Variants.Select(Rank)] });
        return new([.. types], [.. rankings.Select(ranking => ranking.Length)]);
    }

    public Labor Labor(double[] values, int variant)
    {
        var v = values.AsSpan(variants[LaborBlock][variant].First);
        return new(v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7], v[8], v[9]);
    }

    public (double BorrowingShare, Endowment Endowment) Wealth(double[] values, int variant)
    {
        var v = values.AsSpan(variants[WealthBlock][variant].First);
        return (v[0], new(v[1], v[2], values[grant]));
    }

    public Taste Taste(double[] values, int variant)
    {
        var v = values.AsSpan(variants[TasteBlock][variant].First);
        return new(v[0], v[1], v[2]);
    }

    private static Parameter ShareTemplate(string name, string set) =>
        Required(name, Domain.Probability, 0.25) with
        {
            ShareOf = set,
        };

    private static (int, int)[] TakeVariants(string group, int block, ParameterSheet sheet, bool sharesPerType)
    {
        string path = $"{group}.{Blocks[block]}";
        int count = Math.Max(1, sheet.PartsAfter(path + ".").Count(part => int.TryParse(part, out _)));
        Checks.That(
            sheet.PartsAfter(path + ".") is var parts
                && (parts.Length == 0 || parts.Any(part => int.TryParse(part, out _))),
            path,
            $"is a list of variants, and needs double brackets: [[groups.{path}]]."
        );
        var found = new (int First, int Share)[count];
        for (int variant = 0; variant < count; variant++)
        {
            string prefix = $"{path}.{variant + 1}.";
            Checks.That(
                !sharesPerType || !sheet.Has(prefix + "share"),
                prefix + "share",
                $"is given, but so is {group}.shares. Give shares per variant or per type, not both."
            );
            bool hasShare = !sharesPerType && (count > 1 || sheet.Has(prefix + "share"));
            found[variant].Share = hasShare ? sheet.Take(prefix, ShareTemplate("share", path)) : -1;
            found[variant].First = Templates[block].Select(template => sheet.Take(prefix, template)).ToArray()[0];
        }
        return found;
    }

    private int[] ParseLabel(string path, string label)
    {
        string[] parts = label.Contains('-', StringComparison.Ordinal)
            ? label.Split('-')
            : [.. label.Select(digit => $"{digit}")];
        int[] indices = [.. parts.Select(part => int.TryParse(part, out int index) ? index - 1 : -1)];
        Checks.That(
            indices.Length == Blocks.Length
                && indices.Index().All(at => at.Item >= 0 && at.Item < VariantCount(at.Index)),
            path,
            $"names no type. A label gives the labor, wealth and taste variant, from 111 to {Label([.. variants.Select(block => block.Length - 1)])}."
        );
        return indices;
    }
}
