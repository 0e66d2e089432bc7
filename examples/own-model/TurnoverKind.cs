using Emax;
using Emax.Data;

namespace OwnModel;

/// <summary>The keys of a turnover model file, and how a panel becomes its moments.</summary>
internal sealed class TurnoverKind : ModelKind
{
    private static readonly CategoryColumn Status = new("status", TurnoverModel.Statuses) { Required = true };
    private static readonly MoneyColumn Wage = new("wage") { Domain = Domain.Positive };

    public override string Name => "turnover";

    public override IReadOnlyList<string> Keys => ["settings", "groups"];

    public override IReadOnlyList<string> DataKeys => [Status.Name, Wage.Name];

    public override Model Read(ModelInput file)
    {
        var settings = file.Root.Section("settings", "years", "unemployed_at_start");
        var years = settings.Required("years");
        if (years.Whole is < 2 or > 60)
            throw years.Error($"{years.Path} is {years.Whole}, but must be from 2 to 60.");
        double unemployedAtStart = settings["unemployed_at_start"]?.Within(Domain.Probability) ?? 1;

        var parameters = file.GroupParameters(
            ("finding", Domain.Probability),
            ("layoff", Domain.Probability),
            ("wage", Domain.Positive)
        );
        return new TurnoverModel(new(parameters), file.Groups, years.Whole, unemployedAtStart);
    }

    public override PanelReading Panel(ModelInput file, Model model)
    {
        int years = ((TurnoverModel)model).Years;
        var reader = new PanelReader(file, model, time: "year", Status, Wage)
        {
            Drop = [new("outside the model's years", row => row.Time < 1 || row.Time > years)],
        };
        return reader.Moments((person, tally) => TurnoverMoments.Observe([.. person.Rows.Select(YearOf)], tally));
    }

    private static WorkYear YearOf(PanelRow row) =>
        new(row.Time, row.Category(Status) == "employed", row.Money(Wage), row.Weight);
}
