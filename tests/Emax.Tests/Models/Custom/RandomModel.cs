using System.Globalization;

namespace Emax.Tests.Models.Custom;

/// <summary>A formula twice over: as text for Emax, and as a function for the brute force.</summary>
internal sealed record Term(string Text, Func<Dictionary<string, double>, double> At)
{
    public static implicit operator Term(double number) => new($"({Emax.Text.Exact(number)})", _ => number);

    public static Term Name(string name) => new(name, values => values[name]);

    public static Term If(Term test, Term yes, Term no) =>
        new($"if({test.Text}, {yes.Text}, {no.Text})", v => test.At(v) != 0 ? yes.At(v) : no.At(v));

    public static Term Min(Term a, Term b) => new($"min({a.Text}, {b.Text})", v => Math.Min(a.At(v), b.At(v)));

    public static Term Logistic(Term a) => new($"logistic({a.Text})", v => 1 / (1 + Math.Exp(-a.At(v))));

    public static Term operator +(Term a, Term b) => new($"({a.Text} + {b.Text})", v => a.At(v) + b.At(v));

    public static Term operator *(Term a, Term b) => new($"{a.Text} * {b.Text}", v => a.At(v) * b.At(v));

    public static Term operator >(Term a, Term b) => new($"({a.Text} > {b.Text})", v => a.At(v) > b.At(v) ? 1 : 0);

    public static Term operator <(Term a, Term b) => b > a;

    public static Term operator &(Term a, Term b) =>
        new($"({a.Text} and {b.Text})", v => a.At(v) != 0 && b.At(v) != 0 ? 1 : 0);

    public static Term operator |(Term a, Term b) =>
        new($"({a.Text} or {b.Text})", v => a.At(v) != 0 || b.At(v) != 0 ? 1 : 0);

    public static Term operator !(Term a) => new($"(not {a.Text})", v => a.At(v) == 0 ? 1 : 0);

    public string Quoted => $"\"{Text}\"";
}

internal sealed record RandomChoice(Term When, Dictionary<string, Term> Set, bool ChoosesMood, Term Utility);

internal sealed record RandomMoment(string Statistic, Term Value, Term Among, Term By, int? Pool, bool LooksBack);

/// <summary>A small model that uses every part of the format, drawn from a seed.</summary>
internal sealed class RandomModel
{
    public const double WealthMax = 30;
    public const double Quantile = 0.37;

    private readonly Random random;

    public RandomModel(int seed, bool hasWealth, bool isInfinite)
    {
        random = new(seed);
        HasWealth = hasWealth;
        Periods = isInfinite ? null : random.Next(3, 7);
        Observed = isInfinite && Coin() ? null : random.Next(2, (Periods ?? 6) + 1);
        Cells = hasWealth ? 2 : random.Next(2, 14);
        double[] midpoints = [.. Enumerable.Range(0, Cells).Select(cell => Math.Pow(3, (cell + 0.5) / Cells))];
        States = new()
        {
            ["pay"] = [0, .. midpoints],
            ["skill"] = hasWealth ? [0, 1] : [0, 1, 2],
            ["mood"] = [0.5, -1],
        };

        Luck = Coin() ? Term.Logistic(Blend("slope")) : Term.If(Test(), Between(0, 1), random.Next(2));
        Term first = 0.5 * Term.Logistic(Blend());
        Term third = Term.If(Test(), 0.25, 0);
        NoiseChances = [first, 1 + (-1 * first + -1 * third), third];
        LogMean = 0.5 + 0.2 * Blend("slope");
        Choices = [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => DrawChoice(Rule()))];
        Choices.Insert(random.Next(Choices.Count + 1), DrawChoice(when: 1));

        Income = Between(0.3, 1) + Term.Name("pay") + Between(0, 0.5) * Term.Name("skill");
        Utility = 0.3 * Blend("taste");
        Weight = Coin() ? 1 : 1 + 0.3 * Test();
        Discount = Coin() ? Between(0.6, 0.85) : Between(0.5, 0.7) + 0.15 * Test();
        RiskAversion = new[] { 0.5, 1, 2, 3.5 }[random.Next(4)];
        MoneyUnit = Between(0.7, 2);
        TasteShock = Coin() ? 0 : Between(0.05, 0.5);
        Interest = Between(0, 0.25);
        DebtLimit = Coin() ? 0 : Between(0, 0.25);
        Bequest = isInfinite || Coin() ? 0 : Between(0.2, 2);
        Moments = DrawMoments();
    }

    public bool HasWealth { get; }

    public int? Periods { get; }

    public int? Observed { get; }

    public int Cells { get; }

    /// <summary>Each starts at its first value.</summary>
    public Dictionary<string, double[]> States { get; }

    public Term Luck { get; }

    public double[] NoiseValues { get; } = [-1, 0, 2];

    public Term[] NoiseChances { get; }

    public Term LogMean { get; }

    public List<RandomChoice> Choices { get; }

    public Term Income { get; }

    public Term Utility { get; }

    public Term Weight { get; }

    public Term Discount { get; }

    public double RiskAversion { get; }

    public double MoneyUnit { get; }

    public double TasteShock { get; }

    public double Interest { get; }

    public double DebtLimit { get; }

    public double Bequest { get; }

    public Dictionary<string, RandomMoment> Moments { get; }

    public (double Share, double Taste)[] Types { get; } = [(0.3, -0.4), (0.7, 0.6)];

    public string Text =>
        $$"""
            model = "custom"
            [settings]
            periods = {{Periods?.ToString(CultureInfo.InvariantCulture) ?? "'infinite'"}}
            observed = {{Observed?.ToString(CultureInfo.InvariantCulture) ?? "'stationary'"}}
            [states]
            pay = { from = 1, to = 3, cells = {{Cells}}, zero = true, start = 0 }
            skill = { from = 0, to = {{States["skill"][^1]}}, start = 0 }
            mood = { values = [0.5, -1], start = 0.5 }
            [shocks]
            luck = { chance = {{Luck.Quoted}} }
            offered = { on = "pay", log_mean = {{LogMean.Quoted}}, log_sd = 0.4 }
            noise = { values = [-1, 0, 2], chances = [{{string.Join(
                ", ",
                NoiseChances.Select(chance => chance.Quoted)
            )}}] }
            {{string.Concat(Choices.Select(Written))}}
            [economy]
            income = {{Income.Quoted}}
            utility = {{Utility.Quoted}}
            consumption_weight = {{Weight.Quoted}}
            discount_factor = {{Discount.Quoted}}
            risk_aversion = {{RiskAversion}}
            money_unit = {{MoneyUnit}}
            taste_shock = {{TasteShock}}
            [moments]
            {{string.Concat(Moments.Select(Written))}}
            [parameters]
            slope = 0.7
            [groups.all]
            tastes = [{ share = 0.3, taste = -0.4 }, { share = 0.7, taste = 0.6 }]
            {{(HasWealth ? WealthTables : "")}}
            """;

    private string WealthTables =>
        $$"""
            [solver]
            wealth_max = {{WealthMax}}
            wealth_points = 151
            [wealth]
            interest_rate = {{Interest}}
            debt_limit = {{DebtLimit}}
            start = { log_mean = 0.8, log_sd = 0.7 }
            {{(Bequest > 0 ? $"bequest = {Bequest}\nbequest_shift = 0.5" : "")}}
            """;

    public override string ToString() => Text;

    private static string Written(RandomChoice choice, int number) =>
        $"[[choices]]\nname = 'c{number}'\nwhen = {choice.When.Quoted}\nutility = {choice.Utility.Quoted}\n"
        + $"set = {{ {string.Join(", ", choice.Set.Select(set => $"{set.Key} = {set.Value.Quoted}"))} }}\n"
        + (choice.ChoosesMood ? "choose = ['mood']\n" : "");

    private static string Written(KeyValuePair<string, RandomMoment> named)
    {
        var moment = named.Value;
        string statistic = moment.Statistic == "quantile" ? $"quantile = {Quantile}, of" : moment.Statistic;
        string by = moment.By is null ? "" : $", by = {moment.By.Quoted}";
        string pool = moment.Pool?.ToString(CultureInfo.InvariantCulture) ?? "'all'";
        return $"{named.Key} = {{ {statistic} = {moment.Value.Quoted}, among = {moment.Among.Quoted}{by}, pool = {pool} }}\n";
    }

    private bool Coin() => random.Next(2) == 0;

    private double Between(double lowest, double highest) =>
        Math.Round(lowest + (highest - lowest) * random.NextDouble(), 3);

    private Term Test() =>
        random.Next(Periods is null ? 3 : 4) switch
        {
            0 => Term.Name("pay") > (Coin() ? 0 : 1.7),
            1 => Term.Name("skill") < 1,
            2 => Term.Name("mood") > 0,
            _ => Term.Name("period") > random.Next(1, 4),
        };

    private Term Blend(string parameter = null) =>
        Between(-1, 1) * Test()
        + Between(-0.5, 0.5) * Term.Name("skill")
        + (parameter is null ? 0 : Term.Name(parameter) * Test());

    private Term Rule() =>
        random.Next(6) switch
        {
            0 => Term.Name("luck") & (Term.Name("offered") > Term.Name("pay")),
            1 => Term.Name("luck") | Test(),
            2 => !Term.Name("luck") & Test(),
            3 => (Term.Name("offered") < 2) & (Term.Name("noise") > -1),
            4 => Test(),
            _ => 1,
        };

    /// <summary>Half of the choices have no utility of their own, so that some tie exactly.</summary>
    private RandomChoice DrawChoice(Term when)
    {
        var set = new Dictionary<string, Term>();
        if (random.Next(3) > 0)
            set["pay"] = random.Next(3) > 0 ? Term.Name("offered") : 0;
        if (Coin())
            set["skill"] = Coin() ? Term.Min(Term.Name("skill") + 1, States["skill"][^1]) : Term.Name("luck");
        Term utility = Coin() ? 0 : 0.4 * Blend("taste") + Between(-0.3, 0.3) * Term.Name(Coin() ? "noise" : "offered");
        return new(when, set, ChoosesMood: random.Next(3) == 0, utility);
    }

    private Dictionary<string, RandomMoment> DrawMoments()
    {
        int? Pool() => random.Next(3) is > 0 and int pool ? pool : null;
        Term before = new("before(pay)", values => values["before(pay)"]);
        Term skillBefore = new("before(skill)", values => values["before(skill)"]);
        var moments = new Dictionary<string, RandomMoment>
        {
            ["level"] = new("mean", Term.Name("pay") + Term.Name("taste") * Term.Name("mood"), 1, null, Pool(), false),
            ["spread"] = new("sd", Term.Name("income"), 1, null, Pool(), false),
            ["raise"] = new("mean", Term.Name("pay") > before, 1, null, Pool(), true),
        };
        if (HasWealth)
        {
            moments["saved"] = new("mean", Term.Name("wealth"), 1, null, Pool(), false);
            moments["spent"] = new("mean", Term.Min(Term.Name("consumption"), 4), 1, null, Pool(), false);
            return moments;
        }
        moments["middle"] = new("quantile", Term.Name("pay") + Term.Name("skill"), Test(), null, Pool(), false);
        moments["by_cell"] = new("mean", Term.Name("consumption"), Test(), Term.Name("skill"), Pool(), false);
        moments["moves"] = new("sd", Term.Name("mood") * before, before > 0, skillBefore, Pool(), true);
        return moments;
    }
}
