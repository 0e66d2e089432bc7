namespace Emax.Models.Custom;

/// <summary>A custom model's words, which are those of its file.</summary>
internal static class CustomVocabulary
{
    private const int MostHeadlines = 7;

    public static Vocabulary For(ModelDefinition model)
    {
        var whole = Array.FindAll(model.Moments, moment => moment.By is null);
        var measures = new Dictionary<string, Measure>();
        foreach (var moment in model.Moments)
            measures[moment.Name] = measures[WholeName(moment)] = new(Label(moment.Name), "", "G4");

        bool addsEquivalent = model.Economy.Income is not null && !measures.ContainsKey(CustomSolution.Equivalent);
        measures.TryAdd(CustomSolution.Welfare, new("Welfare", "", "G6"));
        measures.TryAdd(CustomSolution.Equivalent, new("Consumption equivalent", "%", "F2") { IsChange = true });
        OutcomeKey ofWelfare = new(addsEquivalent ? CustomSolution.Equivalent : CustomSolution.Welfare, 0);

        int last = model.Horizon.Observed ?? 0;
        OutcomeKey[] In(int period) =>
            [.. whole.Take(MostHeadlines).Select(moment => new OutcomeKey(moment.Name, moment.PeriodOf(period)))];

        // A life that ends is unlike itself in its last period.
        int typical = last == model.Horizon.Periods ? Math.Min(last, last / 2 + 1) : last;
        return new()
        {
            MomentPeriod = PeriodName(model),
            OutcomePeriod = PeriodName(model),
            Members = null,
            Headlines = In(typical),
            PolicyHeadlines = [.. In(typical).Take(MostHeadlines - 1).Prepend(ofWelfare).Distinct()],
            Measures = measures,
            Counterparts = whole.ToDictionary(moment => moment.Name, WholeName),
            CellAxes = model
                .Moments.Except(whole)
                .ToDictionary(moment => moment.Name, moment => moment.By!.Written.Text),
            GravityOfRecurring = CeilingWarning.GravityOf,
            Label = model.Wealth is { } wealth ? $"{wealth.Points} wealth points" : null,
        };
    }

    /// <summary>"Mean wealth", of mean_wealth.</summary>
    public static string Label(string name) => char.ToUpperInvariant(name[0]) + name[1..].Replace('_', ' ');

    private static string WholeName(MomentDefinition moment) => $"{moment.Name}.{MomentDefinition.Whole}";

    /// <summary>Pooled periods are no longer of the file's length.</summary>
    private static string PeriodName(ModelDefinition model) =>
        model.Moments.Any(moment => moment.Pool > 1) ? Slots.PeriodName : model.Horizon.PeriodName;
}
