namespace Emax.Models.JobSearch;

/// <summary>The keys of a job-search model file.</summary>
internal sealed class JobSearchKind : ModelKind
{
    private const int PapersCareers = 1000;

    public override string Name => JobSearchModel.Kind;

    internal override string[] DataKeys => CareerMapping.Keys;

    internal override PanelReading Panel(TomlNode data, Model model, Func<TomlNode, Source> open)
    {
        var mapping = new CareerMapping(data, model.Groups, open);
        return new(mapping.Panel.Names, (table, run) =>
            new CareerReader(mapping, ((JobSearchModel)model).Settings).Read(table, run)
        )
        {
            Complete = (targets, _) => mapping.Interview.Place(targets),
        };
    }

    internal override Model Read(TomlNode root, Engine engine, Func<TomlNode, Source> open)
    {
        var settings = root.Section(
            "settings",
            "interest_rate",
            "discount_factor",
            "working_quarters",
            "retirement_quarters",
            "years",
            "wealth_bins",
            "wage_bins",
            "transition_gaps"
        );
        var solver = root.Section(
            "solver",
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
            "seed"
        );
        var usual = new JobSearchSettings();
        var chosen = new JobSearchSettings
        {
            WorkingQuarters = settings["working_quarters"]?.Whole ?? usual.WorkingQuarters,
            RetirementQuarters = settings["retirement_quarters"]?.Whole ?? usual.RetirementQuarters,
            Years = settings["years"]?.Whole ?? usual.Years,
            WealthBins = settings["wealth_bins"]?.Numbers ?? usual.WealthBins,
            WageBins = settings["wage_bins"]?.Numbers ?? usual.WageBins,
            TransitionGaps = settings["transition_gaps"]?.Wholes ?? usual.TransitionGaps,
            Method = solver["method"]?.Choice<JobSearchMethod>() ?? usual.Method,
            WealthPoints = solver["wealth_points"]?.Whole,
            WagePoints = solver["wage_points"]?.Whole ?? usual.WagePoints,
            WealthMin = solver["wealth_min"]?.Number ?? usual.WealthMin,
            WealthMax = solver["wealth_max"]?.Number ?? usual.WealthMax,
            WageMin = solver["wage_min"]?.Number ?? usual.WageMin,
            WageMax = solver["wage_max"]?.Number ?? usual.WageMax,
            PeriodLengths = solver["period_lengths"]?.Wholes ?? usual.PeriodLengths,
            PeriodStarts = solver["period_starts"]?.Wholes
                ?? (solver["period_lengths"]?.Wholes is [_] ? [1] : usual.PeriodStarts),
            SimulatedCareers = Simulated(solver, "careers", PapersCareers),
            Seed = solver["seed"]?.Long ?? usual.Seed,
        };
        return new JobSearchModel(GroupValues(root, "interest_rate", "discount_factor"), chosen, engine)
        {
            Survey = new InterviewQuarter(root["data"]).Survey,
        };
    }
}
