namespace Emax.Models.Education;

/// <summary>Between the model's named parameters and a cell's <see cref="Society"/>.</summary>
internal static class EducationParameters
{
    /// <summary>The first parts of the paths that each cell has for itself, and that a decomposition swaps.</summary>
    public static readonly string[] Blocks = ["background", "labor", "marriage", "other"];

    /// <summary>
    /// The children's quality is undefined at a substitution parameter of 0, and loses its digits near it.
    /// </summary>
    private const double LeastSubstitution = 0.01;

    /// <summary>What every parameter reads as while it is only being declared.</summary>
    private const double Placeholder = 0.5;

    /// <summary>Builds a society for each group, to learn from its reading which parameters there are.</summary>
    public static ParameterSet Declare(ParameterSheet sheet, IEnumerable<string> groups, ChoiceRule choices)
    {
        var declared = new HashSet<string>();
        foreach (string group in groups)
        {
            double DeclareOnce(string name, double scale, Domain? domain, double usual)
            {
                string path = PathOf(name, _ => group);
                if (declared.Add(path))
                    sheet.Take("", Template(name, scale, domain, usual) with { Path = path });
                if (CellShifts.NameOf(name) is { } shift && declared.Add(PathOf(shift, _ => group)))
                    sheet.TakeIfGiven(
                        "",
                        new(PathOf(shift, _ => group), 0) { Scale = CellShifts.ScaleOf(scale, domain) }
                    );
                return Placeholder;
            }

            _ = new Society(new ParameterReader(DeclareOnce), choices);
            DeclareBackground(sheet, group);
        }
        if (choices == ChoiceRule.Sharp)
            RefuseSmoothParameters(sheet);
        return sheet.Finish();
    }

    /// <summary>
    /// The society of a scenario's group, with each block from the group that the scenario takes it from.
    /// </summary>
    public static Society Read(Scenario scenario, IReadOnlyList<TaxYear> taxes, ChoiceRule choices)
    {
        var reader = new ParameterReader((name, _, domain, _) => ValueOf(name, domain, scenario));
        var society = new Society(reader, choices)
        {
            BackgroundShares = Backgrounds.Of(scenario.Parameters, scenario.SourceOf("background")),
            Taxes = taxes,
        };
        Check(society, scenario);
        return society;
    }

    /// <summary>Whether one group has the same parameters in two scenarios, and so the same solution.</summary>
    public static bool AreSame(Scenario one, Scenario other, Func<string, bool> affects)
    {
        if (one.Group != other.Group || one.Swap is not null || other.Swap is not null)
            return false;
        var (first, second) = (one.Parameters, other.Parameters);
        bool IsSame(int i) =>
            first.PathAt(i) == second.PathAt(i) && (first.ValueAt(i) == second.ValueAt(i) || !affects(first.PathAt(i)));
        return first.Count == second.Count && Enumerable.Range(0, first.Count).All(IsSame);
    }

    private static void RefuseSmoothParameters(ParameterSheet sheet)
    {
        double Refuse(string path, double scale, Domain? domain, double usual)
        {
            Checks.That(!sheet.Has(path), path, "is a parameter only where settings.choices is \"smooth\".");
            return Placeholder;
        }

        _ = new Smoothing(new ParameterReader(Refuse).Under("preferences"));
    }

    private static double ValueOf(string name, Domain? domain, Scenario scenario)
    {
        double value = scenario.Parameters[PathOf(name, scenario.SourceOf)];
        string? shift = CellShifts.NameOf(name) is { } own ? PathOf(own, scenario.SourceOf) : null;
        if (shift is null || !scenario.Parameters.Has(shift))
            return value;

        double shifted = CellShifts.Apply(value, scenario.Parameters[shift], domain);
        domain?.Require($"{name} plus {shift}", shifted);
        return shifted;
    }

    private static Parameter Template(string name, double scale, Domain? domain, double usual)
    {
        bool hasDefault = !double.IsNaN(usual);
        return new(name, usual)
        {
            Domain = domain ?? Domain.Real,
            Scale = scale,
            Calibrated = hasDefault || FirstPart(name) is "settings" or "welfare" or "other",
        };
    }

    /// <summary>A group gives either the four shares, or a cohort, which by default is its own.</summary>
    private static void DeclareBackground(ParameterSheet sheet, string group)
    {
        string prefix = $"{group}.background.";
        if (!Backgrounds.Names.Any(name => sheet.Has(prefix + name)))
        {
            double ownCohort = sheet.Peek($"{group}.other.cohort") ?? double.NaN;
            sheet.Take(prefix, new("cohort", ownCohort) { Calibrated = true });
            return;
        }
        foreach (string name in Backgrounds.Names)
        {
            var share = ParameterSheet.Required(name, Domain.Probability, 0.3);
            sheet.Take(prefix, share with { ShareOf = $"{group}'s backgrounds", Calibrated = true });
        }
    }

    /// <summary>What a parameter's domain cannot say.</summary>
    private static void Check(Society society, Scenario scenario)
    {
        Checks.That(
            double.IsInteger(society.Cohort),
            $"{scenario.SourceOf("other")}.other.cohort",
            $"is {Text.Number(society.Cohort)}, but must be a year of birth."
        );
        Checks.That(
            society.JointTaxes is 0 or 1,
            "settings.joint_taxation",
            $"is {Text.Number(society.JointTaxes)}, but must be 0 or 1."
        );
        double substitution = society.ChildQuality.Substitution;
        Checks.That(
            Math.Abs(substitution) >= LeastSubstitution,
            "preferences.ces_rho",
            $"is {Text.Number(substitution)}, but must be at least {Text.Number(LeastSubstitution)} away from 0."
        );
        Checks.That(
            society.Women.TimeWeight + society.Men.TimeWeight <= 1,
            "preferences.women.ces_time_weight",
            "and the men's must sum to at most 1."
        );
    }

    /// <summary>A name in a cell's own block goes under a group; a shared one is its own path.</summary>
    private static string PathOf(string name, Func<string, string> groupOfBlock)
    {
        string block = FirstPart(name);
        return Blocks.Contains(block) ? $"{groupOfBlock(block)}.{name}" : name;
    }

    private static string FirstPart(string name) => name[..name.IndexOf('.', StringComparison.Ordinal)];
}
