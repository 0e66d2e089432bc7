namespace Emax.Data;

/// <summary>
/// What is to be said of a panel's columns once all rows are read, so that nothing gets in unremarked.
/// </summary>
internal static class ValueRemarks
{
    public static IEnumerable<string> Notes(Cells cells)
    {
        if (cells.Audit.NlsCodes == 0)
            yield break;
        yield return $"{cells.Name} is from -5 to -1 in {Text.Count(cells.Audit.NlsCodes, "row")}, and was "
            + "taken as real. If these are NLS codes, set data.missing = \"nls\".";
    }

    public static IEnumerable<string> Warnings(Cells cells)
    {
        if (cells.IsEmpty)
            yield return $"The column {cells.Name} is used, but has no value in any row that was read for it.";

        var suspects = cells.Audit.SuspectCodes.ToList();
        if (suspects.Count == 0)
            yield break;
        var counted = suspects.Select(met => $"{Text.Number(met.Code, "0")} in {Text.Count(met.Count, "row")}");
        string codes = string.Join(", ", suspects.Select(met => Text.Number(met.Code, "0")));
        yield return $"{cells.Name} is {Text.List(counted)}, which looks like a survey's code but was taken as real. "
            + $"If it is one, list it as in data.missing = {{ \"{cells.Name}\" = [{codes}] }}.";
    }

    public static IEnumerable<string> Warnings(MoneyCells money, MissingRules missing)
    {
        var cells = money.Cells;
        bool IsSharedZero(Code code) => code.Number == 0 && !missing.Own(cells.Name).Codes.Contains(code);
        foreach (var (_, count) in cells.SetToMissing.Where(met => IsSharedZero(met.Code)))
        {
            yield return $"data.missing lists 0 for every column, so {Text.Count(count, "value")} of {cells.Name} "
                + "went missing. If 0 is a real amount there, give the code for its own column, "
                + "as in data.missing = { status = [0] }.";
        }
        if (money.TopCode is { } top)
        {
            yield return $"{cells.Name} looks top-coded: {Text.Number(top.People, "N0")} people have its "
                + $"highest value, {Text.Exact(top.Written)}. Means of it may be too low. If that value is real, "
                + "set top_coded = false beside its min and max.";
        }
    }
}
