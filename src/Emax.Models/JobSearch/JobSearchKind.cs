namespace Emax.Models.JobSearch;

/// <summary>The keys of a job-search model file.</summary>
internal sealed class JobSearchKind : ModelKind
{
    private const int PapersCareers = 1000;

    private static readonly string[] SettingsKeys =
    [
        "interest_rate",
        "discount_factor",
        "working_quarters",
        "retirement_quarters",
        "years",
        "wealth_bins",
        "wage_bins",
        "transition_gaps",
        "wealth_quantiles",
        "wage_quantiles",
        "wage_lags",
    ];

    private static readonly string[] SolverKeys =
    [
        "method",
        "wealth_points",
        "wage_points",
        "wealth_min",
        "wealth_max",
        "wage_min",
        "wage_max",
        "period_lengths",
        "period_starts",
        "moments",
        "careers",
        "seed",
    ];

    public override string Name => JobSearchModel.Kind;

    public override IReadOnlyList<string> DataKeys => CareerMapping.Keys;

    public override PanelReading Panel(ModelInput file, Model model)
    {
        var mapping = new CareerMapping(file.Data, model.Groups, file.Open);
        var settings = ((JobSearchModel)model).Settings;
        return new(mapping.Panel, (table, run) => new CareerReader(mapping, settings).Read(table, run))
        {
            Complete = (targets, _) => mapping.Interview.Place(targets),
        };
    }

    public override Model Read(ModelInput file)
    {
        var settings = ReadSettings(
            file.Root.Section("settings", SettingsKeys),
            file.Root.Section("solver", SolverKeys)
        );
        return new JobSearchModel(file.GroupValues("interest_rate", "discount_factor"), settings, file.Engine)
        {
            Survey = new InterviewQuarter(file.Root["data"]).Survey,
            ReplicatesPaper = file.Root["published"] is not null && !file.HasOtherData,
        };
    }

    private static JobSearchSettings ReadSettings(TomlNode settings, TomlNode solver)
    {
        var usual = new JobSearchSettings();
        return new()
        {
            WorkingQuarters = settings["working_quarters"]?.Whole ?? usual.WorkingQuarters,
            RetirementQuarters = settings["retirement_quarters"]?.Whole ?? usual.RetirementQuarters,
            Years = settings["years"]?.Whole ?? usual.Years,
            WealthBins = settings["wealth_bins"]?.Numbers ?? usual.WealthBins,
            WageBins = settings["wage_bins"]?.Numbers ?? usual.WageBins,
            TransitionGaps = settings["transition_gaps"]?.Wholes ?? usual.TransitionGaps,
            WealthQuantiles = settings["wealth_quantiles"]?.Numbers ?? usual.WealthQuantiles,
            WageQuantiles = settings["wage_quantiles"]?.Numbers ?? usual.WageQuantiles,
            WageLags = settings["wage_lags"]?.Wholes ?? usual.WageLags,
            Method = solver["method"]?.Choice<JobSearchMethod>() ?? usual.Method,
            WealthPoints = solver["wealth_points"]?.Whole,
            WagePoints = solver["wage_points"]?.Whole ?? usual.WagePoints,
            WealthMin = solver["wealth_min"]?.Number ?? usual.WealthMin,
            WealthMax = solver["wealth_max"]?.Number ?? usual.WealthMax,
            WageMin = solver["wage_min"]?.Number ?? usual.WageMin,
            WageMax = solver["wage_max"]?.Number ?? usual.WageMax,
            PeriodLengths = solver["period_lengths"]?.Wholes ?? usual.PeriodLengths,
            PeriodStarts = solver["period_starts"]?.Wholes ?? UsualPeriodStarts(solver, usual),
            SimulatedCareers = MomentMethod.Simulations(solver, "careers", PapersCareers),
            Seed = solver["seed"]?.Long ?? usual.Seed,
        };
    }

    /// <summary>A single length of period holds from the first quarter on.</summary>
    private static IReadOnlyList<int> UsualPeriodStarts(TomlNode solver, JobSearchSettings usual) =>
        solver["period_lengths"]?.Items.Count == 1 ? [1] : usual.PeriodStarts;
}
