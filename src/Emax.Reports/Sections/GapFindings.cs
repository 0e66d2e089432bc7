namespace Emax.Reports;

/// <summary>A decomposition in sentences: each gap, in the data and in the model, and what accounts for it.</summary>
internal sealed class GapFindings(Decomposition result, Vocabulary words, Evidence evidence, Basis basis)
{
    private const int MostCauses = 3;

    /// <summary>"55% (40 to 70)". The first of a sentence says what the range is.</summary>
    private static string ShareWithInterval(Contribution part, bool isFirst)
    {
        string share = $"{new Cell(100 * part.Share, "F0")}%";
        string label = isFirst ? "95% interval " : "";
        return IntervalOfShare(part) is { } interval ? $"{share} ({label}{interval})" : share;
    }

    /// <summary>In percent; null without a standard error.</summary>
    public static string? IntervalOfShare(Contribution part)
    {
        if (part is not { Share: { } share, ShareSe: { } se })
            return null;
        Cell End(int side) => new(100 * (share + side * Diagnosis.Z95 * se), "F0");
        return $"{End(-1)} to {End(1)}";
    }

    /// <summary>
    /// For each outcome its latest gap. The first outcome also gets its earliest, to show what changes.
    /// </summary>
    public IEnumerable<string> Of(IEnumerable<Gap> headlines, int mostOutcomes)
    {
        var byOutcome = headlines.Where(gap => !gap.IsRounding).GroupBy(gap => gap.Outcome.Name).Take(mostOutcomes);
        foreach (var (index, gaps) in byOutcome.Index())
        {
            var latest = gaps.Last();
            var earliest = gaps.First();
            bool showsEarliest = index == 0 && earliest != latest && earliest is { IsNearZero: false, SoleCause: null };
            string finding = $"{Size(latest)} {Causes(latest)}";
            yield return showsEarliest ? $"{finding} {Causes(earliest)}" : finding;
        }
    }

    private string Size(Gap gap)
    {
        var measure = words[gap.Outcome.Name];
        string Stated(double size) => $"{measure.Difference(Math.Abs(size))} {(size > 0 ? "lower" : "higher")}";
        string among = $"among {result.From.Replace('_', ' ')} than among {words.Whom(result.To)}";
        if (evidence.GapIn(gap.Outcome, result.From, result.To) is not { InModel: { } inModel } data)
            return $"In the model{basis.Phrase}, {measure.InSentence}{words.During(gap.Outcome.Period)} is {Stated(gap.Size)} {among}.";

        string when =
            data.Period == 0
                ? ""
                : $" {(words.MomentPeriod == "age" ? "at" : "in")} {words.MomentPeriod} {data.Period}";
        string error = data.Se is { } se ? $" (standard error {measure.Cell(se)})" : "";
        return $"{measure.Label}{when} is {Stated(data.InData)} {among} in the data{error}, "
            + $"and {Stated(inModel)} in the model{basis.Phrase}.";
    }

    private string Causes(Gap gap)
    {
        string whose = $"the model's gap{words.During(gap.Outcome.Period)}";
        if (gap.IsNearZero)
            return $"{Wording.Capitalized(whose)} is too near zero to be shared out.";

        string size = words[gap.Outcome.Name].Difference(Math.Abs(gap.Size));
        if (gap.SoleCause is { } cause)
            return $"All of {whose} ({size}) is due to {CauseOf(cause)}, since the groups are alike in the rest.";

        var largest = gap.Causes.OrderByDescending(part => Math.Abs(part.Amount)).Take(MostCauses);
        var shares = largest.Select(
            (part, i) => $"{ShareWithInterval(part, isFirst: i == 0)} {(i == 0 ? "is due " : "")}to {CauseOf(part)}"
        );
        return $"Of {whose} ({size}), {Text.List(shares)}.";
    }

    private string CauseOf(Contribution part) =>
        part.Block == Decomposition.Pairing ? "the pairing of variants" : words.BlockName(part.Block);
}
