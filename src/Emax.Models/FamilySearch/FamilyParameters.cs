using static Emax.Models.ParameterSheet;

namespace Emax.Models.FamilySearch;

/// <summary>The parameters of the family-search model: their names, their ranges, and the types that they make.</summary>
internal static class FamilyParameters
{
    public static readonly string[] Blocks = ["husband", "wife", "couple", "shares", "start"];

    private static readonly string[] Types = ["11", "12", "21", "22"];

    public static (ParameterSet Parameters, string[] Groups) Read(ParameterSheet sheet)
    {
        string[] groups = Model.CheckGroups(
            sheet.PartsAfter("").Where(part => !part.Equals("settings", StringComparison.OrdinalIgnoreCase))
        );
        foreach (string group in groups)
        {
            // Without wealth, the parameters that only matter with it are not freed by a wildcard.
            bool hasWealth = sheet.Peek($"{group}.couple.has_wealth") != 0;
            foreach (var template in Spouse("husband").Concat(Spouse("wife")).Concat(Couple(hasWealth)))
                sheet.Take($"{group}.", template);
            foreach (string type in Types)
                sheet.Take(
                    $"{group}.shares.",
                    new(type, 0)
                    {
                        Domain = Domain.Probability,
                        Scale = 0.3,
                        ShareOf = $"{group}'s types",
                    }
                );
            foreach (
                var template in sheet.PartsAfter($"{group}.start.").Length > 0
                    ? StartingDistribution.Templates(group)
                    : []
            )
                sheet.Take($"{group}.start.", template with { Calibrated = true });
        }
        sheet.Take(
            "settings.",
            new("interest_rate", Math.Pow(1.05, 1 / 12.0) - 1)
            {
                Domain = new(0, 0.2, LowerOpen: true),
                Scale = 0.002,
                Calibrated = true,
            }
        );
        sheet.Take(
            "settings.",
            new("discount_factor", Math.Pow(0.95, 1 / 12.0))
            {
                Domain = new(0.01, 0.99999),
                Scale = 0.002,
                Calibrated = true,
            }
        );
        return (sheet.Finish(), groups);
    }

    /// <summary>The types with any share.</summary>
    public static CoupleType[] TypesOf(Scenario scenario)
    {
        double Value(string block, string name) => scenario.Parameters[$"{scenario.SourceOf(block)}.{block}.{name}"];
        Searcher Of(string block, char level)
        {
            string kind = level == '1' ? "low" : "high";
            return new(
                Value(block, "offer_rate_nonemployed"),
                Value(block, "offer_rate_employed"),
                Value(block, "layoff_rate"),
                Value(block, $"log_wage_mean_{kind}"),
                Value(block, "log_wage_sd"),
                Value(block, "transfers"),
                Value(block, $"leisure_{kind}")
            );
        }

        return
        [
            .. Types
                .Where(label => Value("shares", label) > 0)
                .Select(label =>
                {
                    var (husband, wife) = (Of("husband", label[0]), Of("wife", label[1]));
                    return new CoupleType(
                        label,
                        Value("shares", label),
                        new(
                            husband,
                            Switch(scenario, "equal_markets")
                                ? husband with
                                {
                                    Transfers = wife.Transfers,
                                    Leisure = wife.Leisure,
                                }
                                : wife,
                            Value("couple", "risk_aversion"),
                            Value("couple", "borrowing_share"),
                            Value("couple", "joint_leisure"),
                            scenario.Parameters["settings.interest_rate"],
                            scenario.Parameters["settings.discount_factor"],
                            Switch(scenario, "has_wealth")
                        )
                    );
                }),
        ];
    }

    /// <summary>Switches are parameters so that an experiment can set them.</summary>
    public static bool Switch(Scenario scenario, string name)
    {
        string path = $"{scenario.SourceOf("couple")}.couple.{name}";
        Checks.That(
            scenario.Parameters[path] is 0 or 1,
            path,
            $"is {Text.Number(scenario.Parameters[path])}, but must be 0 or 1."
        );
        return scenario.Parameters[path] == 1;
    }

    private static IEnumerable<Parameter> Spouse(string who) =>
        new[]
        {
            Required("offer_rate_nonemployed", Domain.Probability, 0.1),
            Required("offer_rate_employed", Domain.Probability, 0.1),
            Required("layoff_rate", Domain.Probability, 0.01),
            Required("log_wage_mean_low", new(-20, 30), 1),
            Required("log_wage_mean_high", new(-20, 30), 1),
            Required("log_wage_sd", new(0.01, 10), 0.4),
            Required("transfers", Domain.NonNegative, 200),
            new("leisure_low", 0) { Scale = 0.02 },
            new("leisure_high", 0) { Scale = 0.02 },
        }.Select(template => template with { Path = $"{who}.{template.Path}" });

    private static Parameter[] Couple(bool hasWealth) =>
        [
            Required("couple.risk_aversion", new(0, 10), 0.5),
            new("couple.borrowing_share", 0)
            {
                Domain = new(0, 1, UpperOpen: true),
                Scale = 0.2,
                Calibrated = !hasWealth,
            },
            new("couple.joint_leisure", 0) { Scale = 0.05 },
            new("couple.has_wealth", 1) { Domain = Domain.Probability, Calibrated = true },
            new("couple.equal_markets", 0) { Domain = Domain.Probability, Calibrated = true },
        ];
}
