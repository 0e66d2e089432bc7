namespace Emax.Workflow;

/// <summary>What one column of a data file holds.</summary>
public sealed class ColumnSummary
{
    internal ColumnSummary(ColumnTally column)
    {
        Name = column.Name;
        Type = column.TypeInWords;
        Description = column.Description;
        Labels = column.Labels;
        Missing = column.Missing;
        Distinct = column.Distinct;
        HasMoreDistinct = column.HasMoreDistinct;
        Range = column.RangeInWords;
        Suspicions = [.. column.Codes.Select(code => code.Remark)];
        Problem = column.Problem;
    }

    /// <summary>As in the header.</summary>
    public string Name { get; }

    /// <summary>
    /// One of <c>whole numbers</c>, <c>numbers</c>, <c>text</c>, <c>numbers and text</c>, <c>empty</c> and
    /// <c>unreadable</c>; or <c>dates</c> with their kind, as in <c>dates (months)</c>.
    /// </summary>
    public string Type { get; }

    /// <summary>What the file says of it, such as a Stata variable's label.</summary>
    public string Description { get; }

    /// <summary>The labels of its numbers.</summary>
    public IReadOnlyDictionary<double, string> Labels { get; }

    /// <summary>The cells that are empty or marked as missing. Suspicious codes are not among them.</summary>
    public long Missing { get; }

    /// <summary>Its different values, as far as they were counted.</summary>
    public int Distinct { get; }

    /// <summary>Whether it has more different values than were counted.</summary>
    public bool HasMoreDistinct { get; }

    /// <summary>Its least and greatest number or date, codes included; for text, the commonest values.</summary>
    public string Range { get; }

    /// <summary>The values that look like codes for "missing" or like top-codes, with their counts.</summary>
    public IReadOnlyList<string> Suspicions { get; }

    /// <summary>Why it could not be read, in whole or in part; null if it could.</summary>
    public string? Problem { get; }
}
