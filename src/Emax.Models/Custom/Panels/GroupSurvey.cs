namespace Emax.Models.Custom;

/// <summary>One group's people, and what each of their rows says under each moment.</summary>
internal sealed class GroupSurvey
{
    private readonly ClusteredRatios ratios;

    /// <summary>By the number of the variable in <see cref="ratios"/>.</summary>
    private readonly (MomentDefinition Moment, MomentKey Key)[] variables;

    /// <summary>By person.</summary>
    private readonly Observation[][] observations;
    private readonly ResponseTimes times;
    private readonly int? observedPeriods;

    public GroupSurvey(ModelDefinition model, SurveyFormulas formulas, string name, Respondent[] people)
    {
        Name = name;
        People = people;
        observedPeriods = model.Horizon.Observed;
        times = new(people.Length);
        var cells = new Numbering<(int Moment, int Period, double Cell)>();
        var undefined = new long[formulas.Moments.Count];
        observations = [.. people.Select((_, person) => Observe(model, formulas, person, cells, undefined))];

        // Cells that differ only by rounding have one key, and so one variable.
        var keys = new Numbering<(MomentDefinition, MomentKey)>();
        var numbers = new int[cells.Count];
        foreach (var (found, (m, period, cell)) in cells.Items.Index().OrderBy(entry => entry.Item))
        {
            var moment = formulas.Moments[m].Moment;
            numbers[found] = keys.NumberOf((moment, moment.KeyOf(name, period, cell)));
        }
        variables = [.. keys.Items];
        foreach (var own in observations)
        {
            for (int k = 0; k < own.Length; k++)
                own[k].Variable = numbers[own[k].Variable];
        }

        ratios = new(name);
        foreach (var (_, key) in variables)
            ratios.Mean(key.Variable, key.Period, key.Cell);
        Moments = [.. formulas.Moments.Select(moment => moment.Moment)];
        Warnings =
        [
            .. undefined
                .Index()
                .Where(count => count.Item > 0)
                .Select(count => Undefined(Moments[count.Index], count.Item)),
        ];
    }

    public string Name { get; }

    public Respondent[] People { get; }

    public string[] Warnings { get; }

    public IEnumerable<MomentKey> Keys => variables.Select(variable => variable.Key);

    /// <summary>Of the moments under which no row falls.</summary>
    public IEnumerable<string> Notes =>
        from moment in Moments.Except(variables.Select(variable => variable.Moment))
        let need = moment.LooksBack ? " It needs rows in consecutive periods." : ""
        select $"{Name}: {moment.Name} is not fitted, since no row of an observed period falls under it.{need}";

    private MomentDefinition[] Moments { get; }

    public PanelGroup ToPanelGroup() => new(ratios, People.Length, ObserveAmong) { TimingAmong = TimingAmong };

    private string Undefined(MomentDefinition moment, long rows) =>
        $"{Name}: {moment.Name} leaves out {Text.Count(rows, "row")} in which nothing is missing, but its formulas "
        + "give no finite number, as the log of 0 would.";

    private Observation[] Observe(
        ModelDefinition model,
        SurveyFormulas formulas,
        int person,
        Numbering<(int Moment, int Period, double Cell)> cells,
        long[] undefined
    )
    {
        var rows = People[person].Rows;
        var values = formulas.NewValues();
        var seen = new List<Observation>();
        for (int at = 0; at < rows.Length && !(rows[at].Period > model.Horizon.Observed); at++)
        {
            bool follows = formulas.Fill(values, rows, at);
            int period = model.Horizon.IsStationary ? 0 : rows[at].Period;
            for (int m = 0; m < formulas.Moments.Count; m++)
            {
                var moment = formulas.Moments[m];
                double counts = moment.Moment.LooksBack && !follows ? double.NaN : moment.Among.At(values.InCells);
                if (double.IsNaN(counts))
                    continue;

                double[] measured = moment.ComparesCells ? values.InCells : values.AsGiven;
                var (value, cell) =
                    counts == 0 ? (double.NaN, 0) : (moment.Value.At(measured), moment.By.At(values.InCells));
                bool isKnown = double.IsFinite(value) && double.IsFinite(cell);
                times.Add(person, new(m, period, rows[at].Weight, counts != 0, isKnown));
                if (isKnown)
                    seen.Add(new(cells.NumberOf((m, period, cell)), value, rows[at].Weight));
                else if (
                    counts != 0
                    && !moment.Value.Slots.Concat(moment.By.Slots).Any(slot => double.IsNaN(measured[slot]))
                )
                    undefined[m]++;
            }
        }
        return [.. seen];
    }

    private Action<int, ClusteredRatios.Sums> ObserveAmong(int[] sample)
    {
        var needsSample = sample
            .SelectMany(person => observations[person])
            .Where(seen => variables[seen.Variable].Moment.Statistic != Statistic.Mean);
        var asMeans = new Func<double, double>?[variables.Length];
        foreach (var same in needsSample.GroupBy(seen => seen.Variable))
            asMeans[same.Key] = AsMean(variables[same.Key].Moment, [.. same.Select(seen => (seen.Value, seen.Weight))]);

        return (person, sums) =>
        {
            foreach (var (variable, value, weight) in observations[person])
                sums.Average(variable, asMeans[variable]?.Invoke(value) ?? value, weight);
        };
    }

    /// <summary>A value for each observation whose mean is the statistic, and whose spread gives its error.</summary>
    private static Func<double, double> AsMean(MomentDefinition moment, (double Value, double Weight)[] sample)
    {
        if (moment.Statistic == Statistic.Quantile)
            return new SampleQuantile([.. sample.Order()], moment.Share).ValueOf;

        var covariance = new SampleCovariance();
        foreach (var (value, weight) in sample)
            covariance.Add(value, value, weight);
        double sd = Math.Sqrt(
            sample.Sum(seen => seen.Weight * covariance.ValueOf(seen.Value, seen.Value))
                / sample.Sum(seen => seen.Weight)
        );
        return value => sd == 0 ? 0 : (sd + covariance.ValueOf(value, value) / sd) / 2;
    }

    private Func<MomentKey, Timing?> TimingAmong(int[] sample)
    {
        var timings = times.Among(sample, Moments, observedPeriods);
        return key => timings.GetValueOrDefault((key.Variable, key.Period));
    }

    private record struct Observation(int Variable, double Value, double Weight);
}
