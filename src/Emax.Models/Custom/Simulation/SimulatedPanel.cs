namespace Emax.Models.Custom;

/// <summary>One group's simulated people, as a panel that needs no mapping to be read again.</summary>
internal sealed class SimulatedPanel(CustomModel model, string group, PersonType[] types)
{
    private const int RowsPerBatch = 200_000;

    private readonly ModelDefinition definition = model.Definition;

    private int Periods => definition.Horizon.PanelPeriods;

    /// <summary>
    /// The model's own columns: its states, the formulas that its moments use, wealth and consumption.
    /// </summary>
    private string[] Names =>
        [
            .. definition.States.Variables.Select(variable => variable.Name),
            .. definition.Shown.Select(named => named.Name),
            .. definition.Wealth is null ? [] : (string[])[Slots.WealthName, Slots.ConsumptionName],
        ];

    public IEnumerable<Frame> Frames(int people, long seed, long firstId, RunOptions run)
    {
        foreach (var batch in Batches(people, seed, run))
        {
            var rows = batch
                .SelectMany(person =>
                    person.Periods.Select((lived, t) => (Person: person, Period: t + 1, lived.Choice))
                )
                .ToList();
            double[][] cells = [.. batch.SelectMany(CellsOf)];
            List<Column> columns =
            [
                new("person", [.. rows.Select(row => firstId + row.Person.Number)]),
                new("group", new double[rows.Count], [group]),
                new(Slots.PeriodName, [.. rows.Select(row => row.Period)]),
                .. Names.Select((name, k) => new Column(name, [.. cells.Select(row => row[k])])),
            ];
            Column[] labels =
            [
                new(
                    "choice",
                    [.. rows.Select(row => row.Choice)],
                    [.. definition.Choices.Select(choice => choice.Name)]
                ),
                new("type", [.. rows.Select(row => row.Person.Type)], [.. types.Select(type => type.Label)]),
            ];
            columns.AddRange(labels.ExceptBy(Names, column => column.Name, StringComparer.OrdinalIgnoreCase));
            yield return new(rows.Count, columns);
        }
    }

    public Survey AsSurvey(int people, long seed)
    {
        Respondent AsRespondent(Person person) =>
            new(group, [.. CellsOf(person).Select((cells, t) => new SurveyRow(t + 1, Weight: 1, cells, Number: 0))]);
        var everyone = Batches(people, seed, new() { Threads = 1 }).SelectMany(batch => batch);
        return new("A simulated sample", Names, [.. everyone.Select(AsRespondent)]);
    }

    private IEnumerable<double[]> CellsOf(Person person)
    {
        var situation = new Situation(definition, types[person.Type]);
        int stateCount = definition.States.Variables.Count;
        bool hasWealth = definition.Wealth is not null;
        foreach (var (t, lived) in person.Periods.Index())
        {
            situation.Period = t + 1;
            situation.SetState(lived.State);
            situation.SetWealth(lived.Wealth, lived.Consumption);
            var cells = new double[stateCount + definition.Shown.Length + (hasWealth ? 2 : 0)];
            definition.States.Decode(lived.State, cells);
            for (int k = 0; k < definition.Shown.Length; k++)
            {
                double value = definition.Shown[k].Formula.Expression.At(situation.Values);
                cells[stateCount + k] = double.IsFinite(value) ? value : double.NaN;
            }
            if (hasWealth)
                (cells[^2], cells[^1]) = (lived.Wealth, lived.Consumption);
            yield return cells;
        }
    }

    private IEnumerable<Person[]> Batches(int people, long seed, RunOptions run)
    {
        var random = new KeyedRandom((ulong)seed).For(group);
        double[] shares = Array.ConvertAll(types, type => type.Share);
        Person Draw(int number) =>
            new(number, Lottery.Draw(shares, random.For(number).Uniform(Cohort.ForType)), new LivedPeriod[Periods]);

        var solved = new Dictionary<int, (Policy Policy, double[]? LongRun)>();
        try
        {
            foreach (var batch in Enumerable.Range(0, people).Select(Draw).Chunk(Math.Max(1, RowsPerBatch / Periods)))
            {
                foreach (var same in batch.GroupBy(person => person.Type))
                {
                    if (!solved.TryGetValue(same.Key, out var type))
                    {
                        var policy = model.PolicyOf(types[same.Key], Periods, run, sharing: types.Length);
                        solved[same.Key] = type = (policy, Cohort.LongRunOf(policy));
                    }
                    Follow(
                        new(type.Policy, [.. same.Select(person => random.For(person.Number))], type.LongRun),
                        [.. same],
                        run
                    );
                }
                run.OnProgress?.Invoke(new($"Simulating {group}", batch[^1].Number + 1, people));
                yield return batch;
            }
        }
        finally
        {
            foreach (var (policy, _) in solved.Values)
                policy.Dispose();
        }
    }

    private void Follow(Cohort cohort, Person[] members, RunOptions run)
    {
        foreach (var (t, rules) in cohort.Periods(Periods).Index())
        {
            run.Cancellation.ThrowIfCancellationRequested();
            for (int k = 0; k < members.Length; k++)
            {
                double wealth = cohort.Wealth[k];
                var chosen = cohort.Live(k, rules, t + 1);
                members[k].Periods[t] = new(cohort.States[k], chosen.Choice, wealth, chosen.Consumption);
            }
        }
    }

    private sealed record Person(int Number, int Type, LivedPeriod[] Periods);
}
