namespace Emax.Reports;

/// <summary>What reforms cost, whom they serve, and the policies that balances and searches found.</summary>
internal sealed class DesignSection(Effects effects, Vocabulary words, Basis basis)
{
    private const string Gain = "consumption_equivalent";
    private const string Digits = "G4";

    /// <summary>Nothing where no experiment has a design or a cost.</summary>
    public static Section[] Of(Effects effects, Vocabulary words, Basis basis)
    {
        var section = new DesignSection(effects, words, basis).Build();
        return section.Tables.Count == 0 ? [] : [section];
    }

    /// <summary>
    /// A budget that is back at its baseline shows no change, in place of what the balance left over.
    /// </summary>
    public static Effects WithoutRounding(Effects effects)
    {
        const double Rounding = 1e-7;
        bool IsBalanced(Effect row) =>
            effects.Designs.Any(design => design.Budget == row.Outcome && design.Has(row))
            && Math.Abs(row.Change / row.Baseline ?? 1) <= Rounding;
        return effects with
        {
            Rows = [.. effects.Rows.Select(row => IsBalanced(row) ? row with { Change = 0, Se = null } : row)],
        };
    }

    private static string StandingInWords(Standing standing) =>
        standing switch
        {
            Standing.Interior => "best",
            Standing.AtBound => "at a bound",
            Standing.AtEdge => "at the edge of what can be had",
            Standing.Flat => "makes no difference",
            Standing.Balancing => "balances",
            _ => "no balance",
        };

    /// <summary>The interval of an instrument's value, from that of its change.</summary>
    private static (double? Lower, double? Upper) IntervalOf(Effect row) =>
        (row.Baseline + row.Lower, row.Baseline + row.Upper);

    private static string Verdict(Effect row) =>
        row.Change switch
        {
            0 => "unchanged",
            _ when row.Lower < 0 && row.Upper > 0 => "unclear",
            > 0 => "gains",
            _ => "loses",
        };

    private Section Build()
    {
        Table[] tables = [Policies(), Costs(), Incidence(), Gaps(), CurvePoints()];
        var searches = effects.Designs.Where(design => design.Instruments.Any(found => found.Curve.Length > 1));
        return new($"Policy design{basis.Phrase}")
        {
            Findings =
                basis == Basis.Estimated
                    ? []
                    : [.. effects.Designs.Where(design => design.Amounts.Length == 0).Select(Finding)],
            Tables = [.. tables.Where(table => table.Rows.Any())],
            Figures = [.. searches.Select(Curves)],
        };
    }

    private Effect RowOf(PolicyDesign design, string path) =>
        effects.Rows.First(row => row.Outcome.Name == path && design.Has(row));

    private string LabelOf(PolicyDesign design) => ExperimentSection.Label(effects.Rows.First(design.Has));

    private string Finding(PolicyDesign design)
    {
        string Setting(FoundInstrument found)
        {
            var row = RowOf(design, found.Paths[0]);
            var (lower, upper) = IntervalOf(row);
            string interval = lower is null ? "" : $" ({new Cell(lower, Digits)} to {new Cell(upper, Digits)})";
            bool isUsual = found.Standing is Standing.Interior or Standing.Balancing;
            string remark = isUsual ? "" : $" ({StandingInWords(found.Standing)})";
            return $"{found.Paths[0]} at {new Cell(row.Value, Digits)}{interval}{remark}";
        }

        string settings = Text.List(design.Instruments.Select(Setting));
        string name = $"\"{design.Experiment}\"{basis.Phrase}";
        if (design.Instruments[^1].Standing == Standing.NotBalancing)
            return $"The experiment {name} cannot be paid for: no value of {design.Instruments[^1].Pattern} balances it.";
        return design.Objective is { } objective
            ? $"In {name}, {words[objective.Name].InSentence} is best with {settings}."
            : $"The experiment {name} meets its budget with {settings}.";
    }

    private Table Policies()
    {
        var rows =
            from design in effects.Designs
            from found in design.Instruments
            from path in found.Paths
            select (found.Standing, Effect: RowOf(design, path));
        return TableBuilder
            .Over(rows)
            .Column("Experiment", row => ExperimentSection.Label(row.Effect))
            .Column("Instrument", row => row.Effect.Outcome.Name)
            .Column("Baseline", row => new Cell(row.Effect.Baseline, Digits))
            .Column("Value", row => new Cell(row.Effect.Value, Digits))
            .Column("95% from", row => new Cell(IntervalOf(row.Effect).Lower, Digits))
            .Column("to", row => new Cell(IntervalOf(row.Effect).Upper, Digits))
            .Column("Standing", row => StandingInWords(row.Standing))
            .Build($"policies{basis.Suffix}", $"The policies found{basis.Phrase}")
            .WithoutEmptyColumns();
    }

    private Table Costs()
    {
        const string Note =
            "Changes of the budget for each member, so that a cost is negative. The mechanical part is the reform's, "
            + "and any financing that of the instrument that pays for it. Both hold behaviour at the baseline's.";
        var byCase = effects
            .Rows.Where(row => row.Outcome.Type == OutcomeKey.AllTypes)
            .GroupBy(row => (Label: ExperimentSection.Label(row), row.Group));
        var splits =
            from rows in byCase
            let budget = effects.Designs.FirstOrDefault(design => design.Has(rows.First()))?.Budget
                ?? CostSplit.UsualBudget
            select new Split(rows.Key.Label, rows.Key.Group, budget, [.. rows]);
        Cell Part(Split split, string suffix) => words[split.Budget.Name].Cell(split.Part(suffix));

        var table = TableBuilder
            .Over(splits.Where(split => split.Part(CostSplit.Mechanical) is not null))
            .Column("Experiment", split => split.Label)
            .Column("Group", split => split.Group)
            .Column("Budget", split => words.Heading(split.Budget))
            .Column("Mechanical", split => Part(split, CostSplit.Mechanical))
            .Column("Financing", split => Part(split, CostSplit.Financing))
            .Column("Behaviour", split => Part(split, CostSplit.Behavioral))
            .Column("In all", split => Part(split, ""))
            .Build($"costs{basis.Suffix}", $"What the reforms cost{basis.Phrase}");
        return table.WithoutEmptyColumns() with { Note = Note };
    }

    /// <summary>By the consumption equivalent, or by welfare where there is no consumption.</summary>
    private Table Incidence()
    {
        string outcome = effects.Rows.Any(row => row.Outcome.Name == Gain) ? Gain : "welfare";
        var measure = words[outcome];
        var rows = effects.Rows.Where(row => row.Outcome.Name == outcome && row.Change is not null);
        var table = TableBuilder
            .Over(rows.Where(row => effects.Designs.Any(design => design.Has(row))))
            .Column("Experiment", row => ExperimentSection.Label(row))
            .Column("Group", row => row.Group)
            .Column("Type", row => row.Outcome.Type)
            .Column(words.Heading(new(outcome, 0), difference: true), row => measure.Cell(row.Change))
            .Column("95% from", row => measure.Cell(row.Lower))
            .Column("to", row => measure.Cell(row.Upper))
            .Column("Verdict", row => Verdict(row))
            .Build($"incidence{basis.Suffix}", $"Who gains and who loses{basis.Phrase}");
        return table.WithoutEmptyColumns();
    }

    private Table Gaps()
    {
        Cell InUnitsOf(Effect row, double? value) => words[row.Outcome.Name].Cell(value);
        var table = TableBuilder
            .Over(effects.Rows.Where(row => row.Subject == Subject.Gap))
            .Column("Experiment", row => ExperimentSection.Label(row))
            .Column("Gap", row => row.Group)
            .Column("Outcome", row => words.Heading(row.Outcome, difference: true))
            .Column("Baseline", row => InUnitsOf(row, row.Baseline))
            .Column("Effect", row => InUnitsOf(row, row.Change))
            .Column("95% from", row => InUnitsOf(row, row.Lower))
            .Column("to", row => InUnitsOf(row, row.Upper))
            .Build($"experiments_gaps{basis.Suffix}", $"Effects on the gaps between the groups{basis.Phrase}");
        return table.WithoutEmptyColumns();
    }

    private Table CurvePoints()
    {
        var rows =
            from design in effects.Designs
            from found in design.Instruments
            from point in found.Curve
            select (Design: design, found.Pattern, Point: point);
        var table = TableBuilder
            .Over(rows)
            .Column("Experiment", row => LabelOf(row.Design))
            .Column("Instrument", row => row.Pattern)
            .Column("Value", row => new Cell(row.Point.Value, Digits))
            .Column("Objective", row => new Cell(row.Point.Outcome, "G8"))
            .Build($"objective_curves{basis.Suffix}", $"The objective along each instrument{basis.Phrase}");
        return table with { IsDetail = true };
    }

    private Figure Curves(PolicyDesign design)
    {
        var objective = design.Objective!.Value;
        var measure = words[objective.Name];
        Chart Along(FoundInstrument found)
        {
            Point[] points = [.. found.Curve.Select(point => new Point(point.Value, measure.Factor * point.Outcome))];
            return new(found.Pattern, found.Pattern, words.Heading(objective), [new Series(measure.Label, points)]);
        }

        string label = LabelOf(design);
        var charts = design.Instruments.Where(found => found.Curve.Length > 1).Select(Along);
        return new($"objective_{label}{basis.Suffix}", $"The objective of \"{label}\"{basis.Phrase}", [.. charts])
        {
            Note =
                "Other instruments are at their best"
                + (design.Budget is null ? "." : ", and every point is balanced."),
        };
    }

    private sealed record Split(string Label, string Group, OutcomeKey Budget, Effect[] Rows)
    {
        public double? Part(string suffix) =>
            Array.Find(Rows, row => row.Outcome == Budget with { Name = Budget.Name + suffix })?.Change;
    }
}
