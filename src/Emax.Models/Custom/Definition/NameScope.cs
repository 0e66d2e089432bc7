using System.Text.RegularExpressions;

namespace Emax.Models.Custom;

/// <summary>The names that a model file declares, and the check of which of them each formula may use.</summary>
internal sealed partial class NameScope
{
    /// <summary>A panel has columns of these names beside those of the states.</summary>
    private static readonly string[] PanelColumns = [.. PanelMapping.CommonRoles];

    private static readonly string[] Keywords = ["and", "or", "not"];

    private readonly TomlNode root;
    private readonly bool isInfinite;
    private readonly FormulaCompiler compiler;
    private readonly Dictionary<string, int> slotOf = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, Expression> shockValues = new(StringComparer.OrdinalIgnoreCase);

    private readonly HashSet<int> used = [];

    public NameScope(TomlNode root, Horizon horizon, TypeLayout types)
    {
        this.root = root;
        isInfinite = horizon.IsInfinite;
        var states = root.TableAt("states");
        var shocks = root.TableAt("shocks");
        var formulas = root.TableAt("formulas");
        RequireDistinct([.. states.Entries, .. shocks.Entries, .. formulas.Entries, .. types.Declarations]);
        foreach (var (name, state) in states.Entries)
        {
            if (PanelColumns.Contains(name, StringComparer.OrdinalIgnoreCase))
                throw state.Error($"A state cannot be named '{name}', which is a column of every panel.");
        }

        States = new(states);
        Slots = new(states.Keys, shocks.Keys, types.Names);
        foreach (var (slot, name) in Slots.Names.Index())
            slotOf[name] = slot;
        foreach (var (name, formula) in formulas.Entries)
            Named[name] = new(formula);
        NameIncome();
        compiler = NewCompiler();
    }

    public StateSet States { get; }

    public Slots Slots { get; }

    public OrderedDictionary<string, WrittenFormula> Named { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Those that no formula which was read so far depends on.</summary>
    public string[] UnusedParameters =>
        [.. Slots.Names.Where((_, slot) => slot >= Slots.FirstParameter && !used.Contains(slot))];

    private bool HasWealth => root["wealth"] is not null;

    public static void RequireName(string name, TomlNode place)
    {
        if (!PlainName().IsMatch(name) || Keywords.Contains(name, StringComparer.OrdinalIgnoreCase))
        {
            throw place.Error(
                $"'{name}' cannot be a name in a formula. Use letters, digits and underscores, "
                    + "start with a letter, and avoid and, or and not."
            );
        }
    }

    /// <summary>One that knows which named formulas were used with it.</summary>
    public FormulaCompiler NewCompiler()
    {
        var known = Slots.Names.Where(name => PlainName().IsMatch(name)).Concat(Named.Keys);
        return new(Named, Variable, known);
    }

    public ModelFormula Read(TomlNode node, Inputs allowed) => Read(new WrittenFormula(node), allowed);

    public ModelFormula Read(TomlNode table, string key, double usual, Inputs allowed) =>
        Read(WrittenFormula.In(table, key, usual), allowed);

    public ModelFormula Read(WrittenFormula written, Inputs allowed)
    {
        var formula = compiler.Compile(written);
        used.UnionWith(formula.Expression.Slots);
        foreach (int slot in formula.Expression.Slots)
        {
            var kind = Slots.KindOf(slot);
            if (kind == Inputs.Period && isInfinite)
                throw written.Error("it depends on period, which means nothing when the periods are infinite.");
            if (!allowed.HasFlag(kind))
                throw written.Error($"it depends on {InWords(slot)}, and may depend only on {InWords(allowed)}.");
        }
        return formula;
    }

    /// <summary>Finds the mistakes in named formulas that nothing uses.</summary>
    public void CheckNamed()
    {
        foreach (var formula in Named.Values)
            compiler.Compile(formula);
    }

    /// <summary>The value of a shock, by the number of its draw.</summary>
    public Expression ValueOfShock(string name)
    {
        if (!shockValues.TryGetValue(name, out var value))
        {
            value = Expression.Pick(slotOf[name], [.. DrawsOf(root.Required("shocks").Required(name))]);
            shockValues[name] = value;
        }
        return value;
    }

    public WageGrid CellsAt(TomlNode on) =>
        States.Variables[States.Named(on.Words, on)].Cells
        ?? throw on.Error($"{on.Path} is \"{on.Words}\", but must name a state that has cells.");

    private static void RequireDistinct(KeyValuePair<string, TomlNode>[] declared)
    {
        string[] ownNames = [Slots.PeriodName, Slots.WealthName, Slots.ConsumptionName];
        var seen = new Dictionary<string, TomlNode>(StringComparer.OrdinalIgnoreCase);
        foreach (var (name, place) in declared)
        {
            RequireName(name, place);
            if (ownNames.Contains(name, StringComparer.OrdinalIgnoreCase))
                throw place.Error($"'{name}' has a meaning in every model. Give {place.Path} another name.");
            if (!seen.TryAdd(name, place))
                throw place.Error($"'{name}' names both {seen[name].Path} and {place.Path}. Rename one.");
        }
    }

    private static string InWords(Inputs allowed)
    {
        (Inputs Kind, string Words)[] kinds =
        [
            (Inputs.State, "states"),
            (Inputs.Before, "states before"),
            (Inputs.Shock, "shocks"),
            (Inputs.Period, "period"),
            (Inputs.Wealth, "wealth and consumption"),
            (Inputs.Parameter, "parameters"),
        ];
        return Text.List(kinds.Where(entry => allowed.HasFlag(entry.Kind)).Select(entry => entry.Words));
    }

    [GeneratedRegex(@"^[\p{L}_][\p{L}\p{Nd}_]*\z")]
    private static partial Regex PlainName();

    private string InWords(int slot) =>
        Slots.KindOf(slot) is Inputs.State or Inputs.Shock or Inputs.Parameter
            ? $"the {Text.Name(Slots.KindOf(slot))} {Slots.Names[slot]}"
            : Slots.Names[slot];

    /// <summary>
    /// Income can be used as a named formula is. A file may declare that name only for the same thing.
    /// </summary>
    private void NameIncome()
    {
        if (root["economy"]?[Slots.IncomeName] is not { } node)
            return;
        var income = new WrittenFormula(node);
        bool isDeclared = Named.ContainsKey(Slots.IncomeName) || slotOf.ContainsKey(Slots.IncomeName);
        bool isOwnName = income.Parsed is Formula.Name { Value: Slots.IncomeName };
        if (isDeclared && !isOwnName)
            throw income.Error("something else is named income too. Rename that.");
        if (!isDeclared)
            Named[Slots.IncomeName] = income;
    }

    private Expression? Variable(NameInFormula use)
    {
        if (!slotOf.TryGetValue(use.Name, out int slot))
            return null;
        var now = Expression.Variable(slot);
        return Slots.KindOf(slot) switch
        {
            Inputs.State when use.IsBefore => Expression.Variable(slot - Slots.FirstState + Slots.FirstBefore),
            Inputs.Period when use.IsBefore => Expression.Of(Operator.Subtract, now, Expression.Constant(1)),
            Inputs.Wealth when !HasWealth => WithoutWealth(slot, use),
            Inputs.Wealth when use.IsBefore => throw use.Formula.Error($"before takes states, and not {use.Name}."),
            Inputs.Shock => ValueOfShock(use.Name),
            _ => now,
        };
    }

    /// <summary>Consumption is then income.</summary>
    private Expression WithoutWealth(int slot, NameInFormula use) =>
        slot == Slots.Consumption && root["economy"]?[Slots.IncomeName] is not null
            ? compiler.Compile(use with { Name = Slots.IncomeName })
            : throw use.Formula.Error($"the model has no {use.Name}, since it has no [wealth].");

    private IEnumerable<Expression> DrawsOf(TomlNode shock)
    {
        if (shock["on"] is { } on)
            return CellsAt(on).Midpoints.Select(Expression.Constant);
        if (shock["values"] is not { } values)
            return [Expression.Constant(0), Expression.Constant(1)];
        const Inputs Allowed = Inputs.State | Inputs.Period | Inputs.Parameter;
        return values.Items.Select(item => Read(item, Allowed).Expression);
    }
}
