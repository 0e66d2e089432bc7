using System.Text.RegularExpressions;

namespace Emax.Workflow;

/// <summary>Sorts the values of a status column into employed and unemployed, where their words allow.</summary>
internal static partial class StatusGuess
{
    /// <summary>In the order of the keys of <c>data.status</c>.</summary>
    private enum Meaning
    {
        Employed,
        Unemployed,

        /// <summary>Whether they count as unemployed is the researcher's choice.</summary>
        OutOfLaborForce,
        Unknown,
    }

    public static void Write(DraftLines lines, ColumnGuess status)
    {
        var categories = Category.AllIn(status.Column);
        bool isYesOrNo = Role.Plain(status.Column.Name) is "employed" or "emp" or "working";
        var byMeaning = categories.ToLookup(category => MeaningOf(category, isYesOrNo));
        string CodesOf(params Meaning[] meanings) =>
            DraftLines.OneOrList([.. meanings.SelectMany(meaning => byMeaning[meaning]).Select(found => found.Code)]);

        if (!byMeaning.Contains(Meaning.Employed))
        {
            lines.Add("status = { employed = [], unemployed = [], drop = [] }", false, Category.Listing(categories));
            return;
        }
        string codes = $"employed = {CodesOf(Meaning.Employed)}";
        if (byMeaning.Contains(Meaning.Unemployed) || byMeaning.Contains(Meaning.OutOfLaborForce))
            codes += $", unemployed = {CodesOf(Meaning.Unemployed, Meaning.OutOfLaborForce)}";
        if (byMeaning.Contains(Meaning.Unknown))
            codes += $", drop = {CodesOf(Meaning.Unknown)}";
        bool isClear = !byMeaning.Contains(Meaning.OutOfLaborForce) && !byMeaning.Contains(Meaning.Unknown);
        bool needsListing = !isClear || status.Column.Labels.Count > 0;
        lines.Add(
            $"status = {{ {codes} }}",
            status.IsSure && isClear,
            needsListing ? Category.Listing(categories) : ""
        );
    }

    /// <param name="category">A value.</param>
    /// <param name="isYesOrNo">Whether the column's name asks if the person works.</param>
    private static Meaning MeaningOf(Category category, bool isYesOrNo)
    {
        string words = Role.Plain(category.Meaning.Length > 0 ? category.Meaning : category.Code);
        return words switch
        {
            "1" or "yes" or "y" or "true" when isYesOrNo => Meaning.Employed,
            "0" or "no" or "n" or "false" when isYesOrNo => Meaning.Unemployed,
            _ when Employed().IsMatch(words) => Meaning.Employed,
            _ when Unemployed().IsMatch(words) => Meaning.Unemployed,
            _ when OutOfLaborForce().IsMatch(words) => Meaning.OutOfLaborForce,
            _ => Meaning.Unknown,
        };
    }

    [GeneratedRegex("^[0-9]*(e|emp|work|(employed|working|atwork|hasjob|fulltime|parttime).*)$")]
    private static partial Regex Employed();

    [GeneratedRegex("^[0-9]*(u|unemp.*|not(employed|working)|nonemployed|jobless|looking.*)$")]
    private static partial Regex Unemployed();

    [GeneratedRegex("^[0-9]*(n|olf|nilf.*|inactive|nonparticipant|(notin|outof)(the)?labou?rforce.*)$")]
    private static partial Regex OutOfLaborForce();
}
