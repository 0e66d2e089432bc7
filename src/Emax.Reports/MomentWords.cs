using System.Text.RegularExpressions;

namespace Emax.Reports;

/// <summary>
/// Puts the keys of moments in a message into words. The estimator knows no model, and so names moments by their keys.
/// </summary>
internal sealed class MomentWords(Model model)
{
    private Regex Key =>
        field ??= new(
            $@"(?<![\w/\\])({string.Join('|', model.Groups.Select(Regex.Escape))})/(\w+)/(\d+)/(\w+)",
            RegexOptions.CultureInvariant
        );

    public string In(string message)
    {
        bool mayHoldKey = model.Groups.Count > 0 && message.Contains('/', StringComparison.Ordinal);
        return mayHoldKey ? Key.Replace(message, InWords) : message;
    }

    private string InWords(Match found)
    {
        var words = model.Vocabulary;
        string group = found.Groups[1].Value;
        string period = found.Groups[3].Value;
        string when = period == "0" ? "" : $", {words.MomentPeriod} {period}";
        return $"{words[$"{found.Groups[2]}.{found.Groups[4]}"].InSentence} ({group}{when})";
    }
}
