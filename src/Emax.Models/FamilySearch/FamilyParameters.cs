using static Emax.Models.ParameterSheet;

namespace Emax.Models.FamilySearch;

/// <summary>
/// The parameters of the family-search model: their names, their ranges, and the types that they make.
/// </summary>
internal static class FamilyParameters
{
    public static readonly string[] Blocks = ["husband", "wife", "couple", "shares", "start"];

    private const char LowLevel = '1';
    private const double PaperRiskAversion = 1.36;

    /// <summary>His level and then hers: 1 is low and 2 is high.</summary>
    private static readonly string[] TypeLabels = ["11", "12", "21", "22"];

    /// <summary>Monthly; by default 5% a year.</summary>
    private static readonly Parameter InterestRate = new("interest_rate", Math.Pow(1.05, 1 / 12.0) - 1)
    {
        Domain = new(0, 0.2, LowerOpen: true),
        Scale = 0.002,
        Calibrated = true,
    };

    /// <summary>Monthly; by default 0.95 a year.</summary>
    private static readonly Parameter DiscountFactor = new("discount_factor", Math.Pow(0.95, 1 / 12.0))
    {
        Domain = new(0.01, 0.99999),
        Scale = 0.002,
        Calibrated = true,
    };

    public static (ParameterSet Parameters, string[] Groups) Read(ParameterSheet sheet, double leisureUnit)
    {
        // The scales of leisure are the paper's, at its risk aversion.
        double leisureFactor = Math.Pow(leisureUnit, PaperRiskAversion - 1);
        var names = sheet.PartsAfter("").Where(part => !part.Equals("settings", StringComparison.OrdinalIgnoreCase));
        string[] groups = Model.CheckGroups(names);
        foreach (string group in groups)
            ReadGroup(sheet, group, leisureFactor);
        sheet.Take("settings.", InterestRate);
        sheet.Take("settings.", DiscountFactor);
        return (sheet.Finish(), groups);
    }

    /// <summary>The types with any share.</summary>
    public static CoupleType[] TypesOf(Scenario scenario)
    {
        var types = new List<CoupleType>();
        foreach (string label in TypeLabels)
        {
            double share = scenario.Parameters[PathOf(scenario, "shares", label)];
            if (share > 0)
                types.Add(new(label, share, HouseholdOf(scenario, hisLevel: label[0], herLevel: label[1])));
        }
        return [.. types];
    }

    /// <summary>Whether the wife has the husband's offers, layoffs and first job.</summary>
    public static bool HasEqualMarkets(Scenario scenario) => IsOn(scenario, "equal_markets");

    private static void ReadGroup(ParameterSheet sheet, string group, double leisureFactor)
    {
        bool hasWealth = sheet.Peek($"{group}.couple.has_wealth") != 0;
        foreach (var spouse in Spouses.Both)
        {
            foreach (var template in SpouseTemplates(leisureFactor))
                sheet.Take($"{group}.", template with { Path = $"{spouse.Name()}.{template.Path}" });
        }
        foreach (var template in CoupleTemplates(hasWealth, leisureFactor))
            sheet.Take($"{group}.", template);
        foreach (string label in TypeLabels)
            sheet.Take($"{group}.shares.", ShareTemplate(group, label));

        bool hasStartBlock = sheet.PartsAfter($"{group}.start.").Length > 0;
        if (!hasStartBlock)
            return;
        foreach (var template in StartingDistribution.Templates(group))
            sheet.Take($"{group}.start.", template with { Calibrated = true });
    }

    private static Parameter[] SpouseTemplates(double leisureFactor) =>
        [
            Required("offer_rate_nonemployed", Domain.Probability, scale: 0.1),
            Required("offer_rate_employed", Domain.Probability, scale: 0.1),
            Required("layoff_rate", Domain.Probability, scale: 0.01),
            Required("log_wage_mean_low", new(-20, 30), scale: 1),
            Required("log_wage_mean_high", new(-20, 30), scale: 1),
            Required("log_wage_sd", new(0.01, 10), scale: 0.4),
            Required("transfers", Domain.NonNegative, scale: 200),
            new("leisure_low", 0) { Scale = 0.02 * leisureFactor },
            new("leisure_high", 0) { Scale = 0.02 * leisureFactor },
        ];

    private static Parameter[] CoupleTemplates(bool hasWealth, double leisureFactor) =>
        [
            Required("couple.risk_aversion", new(0, 10), scale: 0.5),
            new("couple.borrowing_share", 0)
            {
                Domain = new(0, 1, UpperOpen: true),
                Scale = 0.2,
                // It only matters with wealth, so without it a wildcard must not free it.
                Calibrated = !hasWealth,
            },
            new("couple.joint_leisure", 0) { Scale = 0.05 * leisureFactor },
            new("couple.tax_rate", 0)
            {
                Domain = new(-1, 1, LowerOpen: true, UpperOpen: true),
                Scale = 0.1,
                Calibrated = true,
                AddedLater = true,
            },
            new("couple.has_wealth", 1) { Domain = Domain.Probability, Calibrated = true },
            new("couple.equal_markets", 0) { Domain = Domain.Probability, Calibrated = true },
        ];

    private static Parameter ShareTemplate(string group, string label) =>
        new(label, 0)
        {
            Domain = Domain.Probability,
            Scale = 0.3,
            ShareOf = $"{group}'s types",
        };

    private static Household HouseholdOf(Scenario scenario, char hisLevel, char herLevel)
    {
        var husband = SearcherOf(scenario, Spouse.Husband, hisLevel);
        var wife = SearcherOf(scenario, Spouse.Wife, herLevel);
        if (HasEqualMarkets(scenario))
            wife = husband with { Transfers = wife.Transfers, Leisure = wife.Leisure };

        double Value(string name) => scenario.Parameters[PathOf(scenario, "couple", name)];
        return new(
            husband,
            wife,
            RiskAversion: Value("risk_aversion"),
            BorrowingShare: Value("borrowing_share"),
            JointLeisure: Value("joint_leisure"),
            TaxRate: Value("tax_rate"),
            InterestRate: scenario.Parameters["settings.interest_rate"],
            DiscountFactor: scenario.Parameters["settings.discount_factor"],
            HasWealth: IsOn(scenario, "has_wealth")
        );
    }

    private static Searcher SearcherOf(Scenario scenario, Spouse spouse, char level)
    {
        string levelName = level == LowLevel ? "low" : "high";
        double Value(string name) => scenario.Parameters[PathOf(scenario, spouse.Name(), name)];
        return new(
            OfferRateNonemployed: Value("offer_rate_nonemployed"),
            OfferRateEmployed: Value("offer_rate_employed"),
            LayoffRate: Value("layoff_rate"),
            LogWageMean: Value($"log_wage_mean_{levelName}"),
            LogWageSd: Value("log_wage_sd"),
            Transfers: Value("transfers"),
            Leisure: Value($"leisure_{levelName}")
        );
    }

    /// <summary>Switches are parameters so that an experiment can set them.</summary>
    private static bool IsOn(Scenario scenario, string name)
    {
        string path = PathOf(scenario, "couple", name);
        double value = scenario.Parameters[path];
        Checks.That(value is 0 or 1, path, $"is {Text.Number(value)}, but must be 0 or 1.");
        return value == 1;
    }

    /// <summary>A scenario may take a block from another group.</summary>
    private static string PathOf(Scenario scenario, string block, string name) =>
        $"{scenario.SourceOf(block)}.{block}.{name}";
}
