namespace Emax.Models.Education;

/// <summary>The words in which reports speak of the model's moments, and which of them they feature.</summary>
internal static class EducationVocabulary
{
    private static readonly OutcomeKey[] Headlines =
    [
        new("college.women", 30),
        new("college.men", 30),
        new("marital.married", 32),
        new("employment.married_women", 32),
    ];

    private static readonly OutcomeKey[] PolicyHeadlines =
    [
        .. Headlines,
        new("employment.unmarried_women", 32),
        new("children_at.married", 35),
        new("welfare.not_employed", 32),
    ];

    private static readonly string[] DrawnMoments =
    [
        "wage.married_women",
        "wage.married_men",
        "wage.unmarried_women",
        "wage.unmarried_men",
        "employment.married_women",
        "employment.married_men",
        "employment.unmarried_women",
        "employment.unmarried_men",
        "marital.married",
        "marital.divorced",
        "welfare.not_employed",
        "welfare.employed",
    ];

    public static Vocabulary Of(EducationSettings settings) =>
        new()
        {
            MomentPeriod = "age",
            OutcomePeriod = "age",
            Measures = MomentDefinitions.All.DistinctBy(NameOf).ToDictionary(NameOf, MeasureOf),
            DrawnMoments = DrawnMoments,
            Headlines = Headlines,
            PolicyHeadlines = PolicyHeadlines,
            Label = $"{settings.Knots} experience knots, {MethodOf(settings)}; an age is the first of its band",
        };

    private static string MethodOf(EducationSettings settings) =>
        settings.Choices == ChoiceRule.Smooth
            ? $"{settings.WageNodes} wage nodes, smooth choices"
            : $"{settings.Draws} draws, {Text.Number(settings.People, "N0")} people of each sex";

    private static string NameOf(MomentSeries series) => $"{series.Variable}.{series.Cell}";

    private static Measure MeasureOf(MomentSeries series) => series.Kind.MeasureNamed(LabelOf(series));

    private static string LabelOf(MomentSeries series)
    {
        if (series.Kind == MomentKind.Marital)
            return $"Women {series.Cell}";
        string variable = InWords(series.Variable);
        return $"{char.ToUpperInvariant(variable[0])}{variable[1..]}, {InWords(series.Cell)}";
    }

    /// <summary>
    /// Levels are in capitals, as in the paper. The "at" of a moment at one age is dropped, since its age is shown.
    /// </summary>
    private static string InWords(string name)
    {
        var words = name.Split('_').Where(word => word != "at");
        return string.Join(
            ' ',
            words.Select(word => States.LevelNames.Contains(word) ? word.ToUpperInvariant() : word)
        );
    }
}
