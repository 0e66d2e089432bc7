using static Emax.Models.ParameterSheet;

namespace Emax.Models.JobSearch;

/// <summary>Where one group's parameters stand in the parameter set.</summary>
internal sealed class GroupLayout
{
    public const int LaborBlock = 0;
    public const int WealthBlock = 1;
    public const int TasteBlock = 2;
    public const string InterestRate = "interest_rate";
    public const string WealthMax = "wealth_max";
    public const string DiscountFactor = "discount_factor";
    private const string EmployedAtStart = "employed_at_start";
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

    /// <summary>By block, the parameters that a variant may leave out.</summary>
    private static readonly Parameter[][] OptionalTemplates =
    [
        [Required(EmployedAtStart, Domain.Probability, 0.5)],
        [
            Required(InterestRate, JobSearchModel.InterestRates, 0.05),
            Required(WealthMax, new(1e-6, 1e12), 1e5) with
            {
                Calibrated = true,
            },
        ],
        [Required(DiscountFactor, JobSearchModel.DiscountFactors, 0.05)],
    ];

    /// <summary>By block, the parameter that ranks its variants.</summary>
    private static readonly string[] RankedBy = ["log_wage_mean", "log_wealth_mean", "risk_aversion"];

    /// <summary>By block and variant.</summary>
    private readonly Variant[][] variants;

    /// <summary>Empty unless the group gives shares per type.</summary>
    private readonly ListedType[] listedTypes;

    private readonly int grantAt;
    private readonly int taxRateAt;

    public GroupLayout(string group, ParameterSheet sheet)
    {
        string[] labels = sheet.PartsAfter($"{group}.shares.");
        bool sharesPerType = labels.Length > 0;
        variants = [.. Blocks.Select((_, block) => TakeVariants(group, block, sheet, sharesPerType))];
        double combinations = variants.Aggregate(1.0, (product, block) => product * block.Length);
        Checks.That(
            sharesPerType || combinations <= MostTypes,
            group,
            $"has {combinations} types, but the limit is {MostTypes}."
        );

        listedTypes = Array.ConvertAll(labels, label => TakeType(group, label, sheet));
        int distinctTypes = listedTypes.DistinctBy(type => TypeShare.Label(type.Variants)).Count();
        Checks.That(distinctTypes == labels.Length, $"{group}.shares", "gives a type twice.");
        grantAt = sheet.Take(
            $"{group}.",
            new("grant", 0)
            {
                Domain = Domain.NonNegative,
                Scale = 1000,
                Calibrated = true,
            }
        );
        taxRateAt = sheet.Take(
            $"{group}.",
            new("tax_rate", 0)
            {
                Domain = new(-1, 1, LowerOpen: true, UpperOpen: true),
                Scale = 0.1,
                Calibrated = true,
                AddedLater = true,
            }
        );
        Survey = new(group, sheet);
    }

    public SurveyBlock Survey { get; }

    public int VariantCount(int block) => variants[block].Length;

    public IEnumerable<TypeShare> Types(double[] values) =>
        listedTypes.Length > 0
            ? listedTypes.Select(type => new TypeShare(type.Variants, values[type.ShareAt]))
            : IndependentTypes(values);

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
        foreach (var template in OptionalTemplates[block])
            ranking = ranking.ThenBy(variant => Optional(values, block, variant, template.Path));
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

    /// <summary>
    /// A variant's values stand in the order of its templates, which is that of the record's members.
    /// </summary>
    public Labor Labor(double[] values, int variant)
    {
        var own = ValuesOf(values, LaborBlock, variant);
        return new(own[0], own[1], own[2], own[3], own[4], own[5], own[6], own[7], own[8], own[9])
        {
            EmployedAtStart = Optional(values, LaborBlock, variant, EmployedAtStart) ?? 0,
        };
    }

    /// <summary>In a swap it goes with the labor block, as the grant goes with the wealth block.</summary>
    public double TaxRate(double[] values) => values[taxRateAt];

    public (double BorrowingShare, Endowment Endowment) Wealth(double[] values, int variant)
    {
        var own = ValuesOf(values, WealthBlock, variant);
        return (BorrowingShare: own[0], new(LogMean: own[1], LogSd: own[2], Grant: values[grantAt]));
    }

    public Taste Taste(double[] values, int variant)
    {
        var own = ValuesOf(values, TasteBlock, variant);
        return new(Transfers: own[0], RiskAversion: own[1], WorkDisutility: own[2]);
    }

    /// <summary>One of a variant's optional parameters; null if it leaves that out.</summary>
    public double? Optional(double[] values, int block, int variant, string name) =>
        variants[block][variant].OptionalAt[name] is { } at ? values[at] : null;

    private static Parameter ShareTemplate(string name, string set) =>
        Required(name, Domain.Probability, 0.25) with
        {
            ShareOf = set,
        };

    private static Variant[] TakeVariants(string group, int block, ParameterSheet sheet, bool sharesPerType)
    {
        string path = $"{group}.{Blocks[block]}";
        string[] parts = sheet.PartsAfter($"{path}.");
        int numbered = parts.Count(part => int.TryParse(part, out _));
        Checks.That(
            parts.Length == 0 || numbered > 0,
            path,
            $"is a list of variants, and needs double brackets: [[groups.{path}]]."
        );

        var found = new Variant[Math.Max(1, numbered)];
        for (int variant = 0; variant < found.Length; variant++)
        {
            string prefix = $"{path}.{variant + 1}.";
            bool givesShare = sheet.Has(prefix + "share");
            Checks.That(
                !(sharesPerType && givesShare),
                prefix + "share",
                $"is given, but so is {group}.shares. Give shares per variant or per type, not both."
            );
            bool hasShare = !sharesPerType && (found.Length > 1 || givesShare);
            int? shareAt = hasShare ? sheet.Take(prefix, ShareTemplate("share", path)) : null;
            int[] positions = Array.ConvertAll(Templates[block], template => sheet.Take(prefix, template));
            var optionalAt = OptionalTemplates[block]
                .ToDictionary(template => template.Path, template => sheet.TakeIfGiven(prefix, template));
            found[variant] = new(positions[0], shareAt, optionalAt);
        }
        return found;
    }

    private Span<double> ValuesOf(double[] values, int block, int variant) =>
        values.AsSpan(variants[block][variant].First);

    private IEnumerable<TypeShare> IndependentTypes(double[] values)
    {
        double Share(int block, int variant) => variants[block][variant].ShareAt is { } at ? values[at] : 1;
        return from labor in Enumerable.Range(0, VariantCount(LaborBlock))
            from wealth in Enumerable.Range(0, VariantCount(WealthBlock))
            from taste in Enumerable.Range(0, VariantCount(TasteBlock))
            let share = Share(LaborBlock, labor) * Share(WealthBlock, wealth) * Share(TasteBlock, taste)
            select new TypeShare([labor, wealth, taste], share);
    }

    private ListedType TakeType(string group, string label, ParameterSheet sheet)
    {
        int[] chosen = ParseLabel($"{group}.shares.{label}", label);
        return new(chosen, sheet.Take($"{group}.shares.", ShareTemplate(label, $"{group}'s types")));
    }

    private int[] ParseLabel(string path, string label)
    {
        bool hasHyphens = label.Contains('-', StringComparison.Ordinal);
        string[] parts = hasHyphens ? label.Split('-') : [.. label.Select(digit => $"{digit}")];
        int[] chosen = [.. parts.Select(part => int.TryParse(part, out int number) ? number - 1 : -1)];

        bool Exists(int variant, int block) => variant >= 0 && variant < VariantCount(block);
        bool namesType = chosen.Length == Blocks.Length && chosen.Select(Exists).All(exists => exists);
        string last = TypeShare.Label([.. variants.Select(block => block.Length - 1)]);
        Checks.That(
            namesType,
            path,
            $"names no type. A label gives the labor, wealth and taste variant, from 111 to {last}."
        );
        return chosen;
    }

    /// <summary>The positions of a variant's first parameter, and of its share and its optional ones.</summary>
    private readonly record struct Variant(int First, int? ShareAt, Dictionary<string, int?> OptionalAt);

    private sealed record ListedType(int[] Variants, int ShareAt);
}
