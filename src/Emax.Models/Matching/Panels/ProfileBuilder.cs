namespace Emax.Models.Matching;

/// <summary>From a monthly or yearly panel to the age profiles of the matching model.</summary>
internal sealed class ProfileBuilder
{
    public static readonly string[] Keys = [.. PanelMapping.Keys, "period", "status", "wage", "ages", "smoothing"];

    private const int States = 3,
        MostGroups = 1000;

    private readonly string[][] statusCodes;
    private readonly Amount wage;
    private readonly bool monthly;
    private readonly int firstAge,
        ages;
    private readonly double bandwidth;

    public ProfileBuilder(TomlNode data, IReadOnlyList<string> groups, Func<TomlNode, Source> open)
    {
        Mapping = new(data, groups, open, "year", "age", "status", "wage");
        (statusCodes, wage) = (
            CodeColumn.Categories(data["status"], [.. MatchingCareers.Statuses, "drop"]),
            Amount.From(data.Section("wage", Amount.Keys))
        );
        monthly = data["period"]?.Choice<TimeUnit>() switch
        {
            null when Mapping.Maps("time") => throw data.Error(
                "With data.columns.time, say what it counts: data.period is month or year."
            ),
            null or TimeUnit.Year => false,
            TimeUnit.Month => true,
            _ => throw data["period"]!.Error("data.period must be month or year."),
        };
        (firstAge, ages) =
            (data["ages"]?.Wholes ?? [25, 64]) is [>= 0 and var first, var last]
            && last > first
            && last - first < Profile.MostAges
                ? (first, last - first + 1)
                : throw data["ages"]!.Error("data.ages must be the first and the last age, such as [25, 64].");
        bandwidth = InputException.At(data.Place, () =>
            new Domain(0, 50).Require("data.smoothing", data["smoothing"]?.Number ?? 0)
        );
    }

    public PanelMapping Mapping { get; }

    /// <summary>Without <c>data.groups</c>, each value of the group column is a group; without that column, all are one.</summary>
    public string[] GroupsIn(Source source, TableOptions options)
    {
        using var table = TableReader.Open(source, options, [.. Mapping.Names]);
        var (column, names) = (
            Mapping.Find(table, "group"),
            new OrderedDictionary<string, bool>(StringComparer.OrdinalIgnoreCase)
        );
        while (column >= 0 && table.Read())
        {
            if (
                !Mapping.Missing.Holds(table, column)
                && names.TryAdd(table.Words(column), true)
                && names.Count > MostGroups
            )
                throw table.Error(column, $"has over {MostGroups} values. Name the groups in data.groups.");
        }
        return [.. names.Keys.DefaultIfEmpty("all")];
    }

    public Targets Read(TableReader table)
    {
        var drops = new DropLog();
        var panel = new Panel<Seen>(table, Mapping, drops, null, RowReader(table, drops));
        var tallies = Mapping.Groups.Select(_ => new Tally(ages)).ToArray();
        long[] outside = drops.Counter("rows", "age is outside data.ages"),
            skipped = drops.Counter("moves", "seen over more than one period");
        foreach (var (person, group) in panel.People)
        {
            int[] rows = [.. panel.RowsOf(person).ToArray().Where(row => panel[row].Kept)];
            foreach (var (i, now) in rows.Select(row => panel[row]).Index())
            {
                bool inside = now.Payload.Age - firstAge is var t && t >= 0 && t < ages,
                    followed = i + 1 < rows.Length,
                    next = followed && panel[rows[i + 1]].Time == now.Time + 1;
                (outside[0], skipped[0]) = (
                    outside[0] + (inside ? 0 : 1),
                    skipped[0] + (inside && followed && !next ? 1 : 0)
                );
                if (inside)
                    tallies[group]
                        .Add(now.Payload.Age - firstAge, now.Payload, next ? panel[rows[i + 1]].Payload.Status : null);
            }
        }
        var moments = new MomentSet(
            Mapping
                .Groups.Zip(tallies)
                .Where(pair => pair.Second.Rows > 0)
                .SelectMany(pair => Enumerable.Range(0, ages).SelectMany(t => MomentsAt(pair.First, pair.Second, t)))
        );
        if (moments.Count == 0)
            throw new InputException($"Nobody is left of {table.Source}. {drops}.");
        return new(moments)
        {
            Notes =
            [
                .. table.Notes,
                .. Mapping.Unused(table),
                .. bandwidth > 0
                    ? [$"Profiles are smoothed over age, with a bandwidth of {Text.Number(bandwidth)} years."]
                    : Array.Empty<string>(),
            ],
            Tables =
            [
                drops.ToTable(
                    Mapping
                        .Groups.Zip(tallies)
                        .Where(pair => pair.Second.Rows > 0)
                        .Select(pair => new Cell[] { $"kept: {pair.First}", "rows", new(pair.Second.Rows, "N0") })
                ),
            ],
            Files = [Profile.ToTable(moments)],
        };
    }

    /// <summary>Flows pool the counts of nearby ages, which keeps them valid. Wages take a local line, which does not flatten the ends.</summary>
    private IEnumerable<Moment> MomentsAt(string group, Tally tally, int t)
    {
        double Near(Func<int, double> value, int power = 0) =>
            bandwidth == 0
                ? value(t)
                : Enumerable
                    .Range(0, ages)
                    .Sum(s => Math.Exp(-0.5 * Math.Pow((s - t) / bandwidth, 2)) * Math.Pow(s - t, power) * value(s));
        Moment Of(string variable, double value, string cell = "mean") =>
            new(new(group, variable, firstAge + t, cell), double.IsFinite(value) ? value : null);
        double Earners(int power) => Near(s => tally.Earners[s], power);
        double tilt = bandwidth > 0 && Earners(2) > 0 ? Earners(1) / Earners(2) : 0;
        yield return Of(
            "wage",
            (Near(s => tally.Paid[s]) - tilt * Near(s => tally.Paid[s], 1)) / (Earners(0) - tilt * Earners(1))
        );

        double[] rates =
        [
            .. from origin in Enumerable.Range(0, States)
            from to in Enumerable.Range(0, States)
            where to != origin
            select Near(s => tally.Moves[s, origin, to])
                / Enumerable.Range(0, States).Sum(any => Near(s => tally.Moves[s, origin, any])),
        ];
        rates =
            t == ages - 1 ? []
            : rates.All(double.IsFinite) ? Profile.Annual(rates, monthly)
            : monthly ? []
            : rates;
        foreach (var (name, rate) in Profile.Rates.Zip(rates))
            yield return Of(name, rate);
        foreach (var (state, name) in Workforce.States.Index())
            yield return Of(
                "share",
                Near(s => tally.Shares[s, state])
                    / Enumerable.Range(0, States).Sum(any => Near(s => tally.Shares[s, any])),
                name
            );
    }

    private Func<Seen?> RowReader(TableReader table, DropLog drops)
    {
        var (statuses, ageAt, wageAt) = (
            new CodeColumn(table, Mapping.Column(table, "status"), statusCodes, Mapping.Missing),
            Mapping.Column(table, "age"),
            Mapping.Column(table, "wage")
        );
        var (prices, weightOf) = (Mapping.Prices(table), Mapping.Weights(table, drops));
        long[] unusable = drops.Counter("rows", "age or status is missing, or to be dropped"),
            oddWage = drops.Counter("values", "wage is not positive, or is outside its min and max");
        return () =>
        {
            var (status, age, pay) = (
                statuses.ReadListed("data.status"),
                Mapping.Missing.Number(table, ageAt),
                Mapping.Missing.Number(table, wageAt)
            );
            bool usable = status is >= 0 and < States && age >= 0;
            unusable[0] += usable ? 0 : 1;
            if (!usable || weightOf() is not { } weight)
                return null;
            pay = status == 0 && !double.IsNaN(pay) ? wage.Convert(pay, prices()) : double.NaN;
            bool odd = pay <= 0 || wage.Trims(pay);
            oddWage[0] += odd ? 1 : 0;
            return new((int)Math.Min(age, 1000), status, odd ? double.NaN : pay, weight);
        };
    }

    private readonly record struct Seen(int Age, int Status, double Wage, double Weight);

    /// <summary>One group's weighted counts by age.</summary>
    private sealed class Tally(int ages)
    {
        public long Rows { get; private set; }

        public double[] Paid { get; } = new double[ages];

        public double[] Earners { get; } = new double[ages];

        public double[,] Shares { get; } = new double[ages, States];

        public double[,,] Moves { get; } = new double[ages, States, States];

        public void Add(int t, Seen now, int? next)
        {
            Rows++;
            Shares[t, now.Status] += now.Weight;
            if (!double.IsNaN(now.Wage))
                (Paid[t], Earners[t]) = (Paid[t] + now.Weight * now.Wage, Earners[t] + now.Weight);
            if (next is { } status)
                Moves[t, now.Status, status] += now.Weight;
        }
    }
}
