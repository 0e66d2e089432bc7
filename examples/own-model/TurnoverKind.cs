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
        return reader.Moments(Observe);
    }

    private static void Observe(PanelPerson person, MomentTally tally)
    {
        foreach (var row in person.Rows)
        {
            tally.Share("status", row.Time, TurnoverModel.Statuses, row.Category(Status)!, row.Weight);
            if (IsEmployed(row) && row.Money(Wage) is { } wage)
                tally.Mean("wage", period: 0, wage, row.Weight);
        }
        foreach (var (before, after) in person.Rows.Zip(person.Rows.Skip(1)))
        {
            // The model's rates are yearly, so a move over a gap says nothing of them.
            if (after.Time != before.Time + 1)
                continue;
            bool hasMoved = IsEmployed(after) != IsEmployed(before);
            tally.Mean(IsEmployed(before) ? "job_lost" : "job_found", period: 0, hasMoved ? 1 : 0, before.Weight);
        }
    }

    private static bool IsEmployed(PanelRow row) => row.Category(Status) == "employed";
}
