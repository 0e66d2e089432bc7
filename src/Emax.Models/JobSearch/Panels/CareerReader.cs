namespace Emax.Models.JobSearch;

/// <summary>From a user's panel to the moments of the job-search model.</summary>
internal sealed class CareerReader(CareerMapping mapping, JobSearchSettings settings)
{
    /// <summary>Each gap costs a forward pass, so one that is rarer than this is left out.</summary>
    private const double RarestGap = 0.05;

    [ThreadStatic]
    private static Observation[]? buffer;

    private readonly DropLog drops = new();
    private readonly AggregationBias bias = new();

    /// <summary>By gap in quarters, the pairs of successive observations that start within the model's years.</summary>
    private readonly long[] pairs = new long[short.MaxValue];

    private int StepsPerQuarter =>
        mapping.Period switch
        {
            TimeUnit.Week => 13,
            TimeUnit.Month => 3,
            _ => 1,
        };

    public Targets Read(TableReader table, RunOptions run)
    {
        var read = mapping.Reader(table, drops);
        bool hasEmployers = mapping.Panel.Find(table, "employer") >= 0;
        bool quartersAreKnown = mapping.Period != TimeUnit.Year || mapping.InterviewColumn(table) >= 0;
        List<string> notes = [.. mapping.Panel.Unused(table)];
        var panel = new Panel<Observation>(
            table,
            mapping.Panel,
            drops,
            mapping.Start.MarkOf(table, mapping.Panel.Missing),
            read
        );
        var careers = InputException.At(table.Source.Name, () => Careers(panel));
        if (careers.All(group => group.Count == 0))
            throw new InputException($"Nobody is left of {table.Source}. {drops}.");

        int[] gaps =
        [
            .. Enumerable
                .Range(1, settings.LeadingQuarters - settings.ObservedQuarters)
                .Where(gap => pairs[gap] > 0 && pairs[gap] >= RarestGap * pairs.Sum()),
        ];
        drops.Counter("moves", "seen over a gap that is rare or too long")[0] =
            pairs.Sum() - gaps.Sum(gap => pairs[gap]);
        if (gaps.Any(gap => gap > 1))
            notes.Add($"Moves are compared with the model's over the data's own gap: {Text.List(gaps)} quarters.");
        if (mapping.SuspectCodes > 0 && !mapping.Panel.Missing.Any && mapping.Panel.Maps("wealth"))
            notes.Add(
                $"Wealth is from -5 to -1 in {Text.Count(mapping.SuspectCodes, "row")}, and was taken as real. If these are NLS codes, set data.missing = \"nls\"."
            );
        notes.AddRange(
            mapping
                .Panel.Groups.Where((_, group) => careers[group].Count == 0)
                .Select(name => $"Nobody of the group {name} is left in the panel.")
        );

        ReadOnlyMemory<Observation> Gather(ReadOnlyMemory<int> rows)
        {
            buffer = buffer?.Length >= rows.Length ? buffer : new Observation[2 * rows.Length];
            var (from, to) = (rows.Length, buffer);
            for (int k = 0; k < from; k++)
                to[k] = panel[rows.Span[k]].Payload;
            return to.AsMemory(0, from);
        }

        var groups = mapping.Panel.Groups.Zip(careers, (name, own) =>
            new CareerPanel(name, own.Count, person => Gather(own[person]))
        );
        var kept = mapping
            .Panel.Groups.Zip(careers)
            .SelectMany(pair =>
                new Cell[][]
                {
                    [$"kept: {pair.First}", "people", new(pair.Second.Count, "N0")],
                    [$"kept: {pair.First}", "rows", new(pair.Second.Sum(rows => (long)rows.Length), "N0")],
                }
            );
        return CareerMoments.From(groups, settings, new(gaps, hasEmployers, quartersAreKnown), run) with
        {
            Notes = [.. table.Notes, .. notes],
            Warnings = [.. Doubts(panel, careers)],
            Tables = [drops.ToTable(kept), .. bias.Tables(mapping.Panel.Groups)],
        };
    }

    /// <summary>Wrong units would otherwise show only as strange estimates.</summary>
    private IEnumerable<string> Doubts(Panel<Observation> panel, List<ReadOnlyMemory<int>>[] careers)
    {
        var sample = careers
            .SelectMany(group => group.Where((_, i) => i % (1 + group.Count / 2000) == 0))
            .SelectMany(rows => rows.ToArray())
            .Select(row => panel[row].Payload)
            .ToList();
        double[] wages = [.. sample.Select(seen => seen.Wage).Where(wage => !double.IsNaN(wage)).Order()];
        double outside =
            wages.Count(wage => wage < settings.WageMin || wage > 2 * settings.WageMax) / (double)wages.Length;
        if (outside > 0.05 || (wages.Length > 0 && wages[wages.Length / 2] > settings.WageMax))
        {
            yield return $"The data's wages have a median of {Text.Number(wages[wages.Length / 2], "N0")} a quarter, and many lie outside the model's offers ({Text.Number(settings.WageMin, "N0")} to "
                + $"{Text.Number(settings.WageMax, "N0")}). Check data.wage (per, log, multiply), or widen solver.wage_min and solver.wage_max.";
        }
        if (mapping.Panel.Maps("time") && !mapping.Panel.Maps("wealth"))
            yield return "The data has no wealth, so no result about wealth or savings has been held against it.";
    }

    /// <summary>By group, the rows that stand for each person's quarters.</summary>
    private List<ReadOnlyMemory<int>>[] Careers(Panel<Observation> panel)
    {
        var careers = mapping.Panel.Groups.Select(_ => new List<ReadOnlyMemory<int>>()).ToArray();
        long[] unseen = drops.Counter("people", "start of the career is not seen"),
            empty = drops.Counter("people", "not seen within the model's years");
        long[] early = drops.Counter("rows", "before the start of the career"),
            late = drops.Counter("rows", "after the model's years");
        long[] between = drops.Counter("rows", "not the first week or month of a quarter");
        int usualGap = UsualGap(panel);
        foreach (var (person, group) in panel.People)
        {
            if (mapping.Start.Of(panel, person, usualGap) is not { } start)
            {
                unseen[0]++;
                continue;
            }
            var rows = panel.RowsOf(person);
            NumberJobs(panel, rows.Span);
            if (mapping.Period == TimeUnit.Week)
                bias.Add(panel, rows.Span, group, start);
            int kept = KeepQuarters(panel, rows.Span, start, (early, late, between));
            if (kept == 0)
                empty[0]++;
            else
                careers[group].Add(rows[..kept]);
        }
        return careers;
    }

    /// <summary>The commonest time between two interviews.</summary>
    private static int UsualGap(Panel<Observation> panel)
    {
        var counts = new Dictionary<long, int>();
        foreach (var (person, _) in panel.People.Where((_, i) => i % (1 + panel.People.Count / 5000) == 0))
        {
            var rows = panel.RowsOf(person).Span;
            for (int k = 1; k < rows.Length; k++)
                System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(
                    counts,
                    (long)panel[rows[k]].Time - panel[rows[k - 1]].Time,
                    out _
                )++;
        }
        return counts.Count == 0 ? 1 : (int)Math.Min(int.MaxValue, counts.MaxBy(pair => (pair.Value, -pair.Key)).Key);
    }

    /// <summary>Numbers a person's jobs from 1. Going back to an old employer is a new job (Rendon 2006, section 2).</summary>
    private static void NumberJobs(Panel<Observation> panel, Span<int> rows)
    {
        int employer = 0,
            jobs = 0;
        foreach (int index in rows)
        {
            ref var entry = ref panel[index];
            if (!entry.Kept || entry.Payload is { Employed: true, Employer: 0 })
                continue;
            (jobs, employer) = (entry.Payload.Employer == employer ? jobs : jobs + 1, entry.Payload.Employer);
            entry.Payload = entry.Payload with { Employer = employer == 0 ? 0 : jobs };
        }
    }

    /// <summary>
    /// Moves the rows that stand for quarters to the front, and returns their number. Of weeks or months, the first of each
    /// calendar quarter stands for it, and takes over any wealth, or reason for leaving its job, seen later in the quarter.
    /// </summary>
    private int KeepQuarters(
        Panel<Observation> panel,
        Span<int> rows,
        int start,
        (long[] Early, long[] Late, long[] Between) dropped
    )
    {
        int kept = 0,
            steps = StepsPerQuarter;
        long QuarterOf(long time) => steps == 1 ? time : (long)Math.Floor((time - 1.0) / steps);
        long first = QuarterOf(start + steps - 1L);
        foreach (int index in rows)
        {
            ref var entry = ref panel[index];
            if (!entry.Kept)
                continue;
            long quarter =
                (QuarterOf(entry.Time) - first) * (mapping.Period == TimeUnit.Year ? 4 : 1) + entry.Payload.Quarter;
            ref var previous = ref panel[rows[Math.Max(0, kept - 1)]];
            var last = previous.Payload;
            // The first observation past the model's years still ends a move that began within them.
            if (
                quarter < 1
                || quarter >= short.MaxValue
                || (quarter > settings.ObservedQuarters && (kept == 0 || last.Quarter > settings.ObservedQuarters))
            )
            {
                (quarter < 1 ? dropped.Early : dropped.Late)[0]++;
            }
            else if (steps > 1 && (entry.Time - 1L) % steps != 0)
            {
                dropped.Between[0]++;
                if (kept > 0 && last.Quarter == quarter)
                    previous.Payload = Absorb(last, entry.Payload);
            }
            else
            {
                if (kept > 0)
                    pairs[quarter - last.Quarter]++;
                (entry.Payload, rows[kept++]) = (entry.Payload with { Quarter = (short)quarter }, index);
            }
        }
        return kept;
    }

    private static Observation Absorb(Observation quarter, Observation later) =>
        quarter with
        {
            Wealth = double.IsNaN(quarter.Wealth) ? later.Wealth : quarter.Wealth,
            Reason =
                quarter.Reason == Reason.Unknown && later.Employer == quarter.Employer ? later.Reason : quarter.Reason,
        };
}
