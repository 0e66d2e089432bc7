namespace Emax.Models.JobSearch;

/// <summary>The row on which a panel says why a job ended.</summary>
internal enum ReasonRow
{
    /// <summary>The job's last.</summary>
    Last,

    /// <summary>The one after the job.</summary>
    Next,
}

/// <summary>Puts each reason on its job's last row, and counts those that belong to the end of no job.</summary>
internal sealed class ReasonRows(Panel<Observation> panel, ReasonRow writtenOn, DropLog drops)
{
    private readonly long[] strays = drops.Counter("values", "a reason stands where no job ends");

    public IEnumerable<string> Warnings
    {
        get
        {
            if (strays[0] == 0)
                yield break;
            string where =
                writtenOn == ReasonRow.Last
                    ? "on the job's last row. If the panel has it on the row after the job, set data.reason_row = \"next\""
                    : "on the row after the job, since data.reason_row is \"next\"";
            yield return $"In {Text.Count(strays[0], "row")} a reason stands where no job ends, and was not used. "
                + $"Why a job ended is read {where}.";
        }
    }

    /// <summary>Takes all rows of one person, whose jobs have been numbered.</summary>
    public void Place(ReadOnlySpan<int> rows)
    {
        if (writtenOn == ReasonRow.Next)
            MoveOneRowBack(rows);
        for (int k = 0; k < rows.Length; k++)
        {
            if (panel[rows[k]].Payload.Reason != Reason.Unknown && IsStray(rows, k))
                strays[0]++;
        }
    }

    private void MoveOneRowBack(ReadOnlySpan<int> rows)
    {
        for (int k = 0; k < rows.Length; k++)
        {
            var written = Following(rows, k)?.Reason ?? Reason.Unknown;
            ref var entry = ref panel[rows[k]];
            entry.Payload = entry.Payload with { Reason = entry.Kept ? written : Reason.Unknown };
        }
    }

    private Observation? Following(ReadOnlySpan<int> rows, int k) =>
        k + 1 < rows.Length && panel[rows[k + 1]].Kept ? panel[rows[k + 1]].Payload : null;

    /// <summary>A reason that a panel repeats through a job, or through the spell after it, is not lost.</summary>
    private bool IsStray(ReadOnlySpan<int> rows, int k)
    {
        var now = panel[rows[k]].Payload;
        if (!now.Employed)
            return k == 0 || panel[rows[k - 1]].Payload.Reason != now.Reason;
        if (Following(rows, k) is not { } next)
            return false;
        bool keepsJob = now.HasEmployer && next.Employer == now.Employer;
        return keepsJob && next.Reason != now.Reason;
    }
}
