namespace Emax.Reports;

/// <summary>The sentences that open a report: whether the model fits, and whether its estimates can be used.</summary>
internal static class Verdict
{
    private const double Level = 0.05;

    /// <summary>
    /// A rejection with a statistic of at most this many times its degrees of freedom is a near miss.
    /// </summary>
    private const double NearMiss = 1.5;

    public static string Of(Estimate estimate, Vocabulary words) =>
        OfFit(estimate, words) + WeakIdentification(estimate) + UnfinishedSearches(estimate);

    /// <summary>"188 on 159 degrees of freedom for black workers (p = 0.06) and ..."</summary>
    public static string Statistics(IEnumerable<(SearchResult Search, ChiSquareTest Test)> tests, Vocabulary words)
    {
        string Stated((SearchResult Search, ChiSquareTest Test) row, int i)
        {
            var (statistic, freedom, pValue) = row.Test;
            string p = pValue < 0.001 ? "p < 0.001" : $"p = {Text.Number(pValue, pValue < 0.1 ? "F3" : "F2")}";
            return $"{Text.Number(statistic, "N1")} on {freedom}{(i == 0 ? " degrees of freedom" : "")} "
                + $"for {Text.List(row.Search.Groups.Select(words.Whom))} ({p})";
        }

        return Text.List(tests.Select(Stated));
    }

    public static Cell Rounded(double criterion) => new(criterion, criterion >= 1 ? "N1" : "G2");

    private static string OfFit(Estimate estimate, Vocabulary words)
    {
        var tested = estimate.Searches.Where(search => search.Overidentification is not null);
        (SearchResult Search, ChiSquareTest Test)[] tests =
        [
            .. tested.Select(search => (search, search.Overidentification!)),
        ];
        string parameters = Text.Count(estimate.Searches.Sum(search => search.Dimensions), "parameter");
        if (estimate.Searches.Sum(search => search.LogLikelihood ?? double.NaN) is var logLikelihood and not double.NaN)
        {
            string moves = Text.Count(estimate.Searches.Sum(search => search.Moments), "observed move");
            return $"With {parameters} estimated, the log-likelihood of {moves} is {Text.Number(logLikelihood, "N3")}.";
        }
        if (tests.Length == 0)
            return $"The model's fit could not be tested. Estimating {parameters} takes the criterion {Falls(estimate)}.";

        string statistics =
            $"With {parameters} estimated, the overidentification test gives {Statistics(tests, words)}.";
        var rejecting = Array.FindAll(tests, row => row.Test.PValue < Level);
        if (rejecting.Length == 0)
            return $"The model fits the data. {statistics}";
        double worst = rejecting.Max(row => row.Test.Statistic / row.Test.DegreesOfFreedom);
        if (worst > NearMiss)
            return $"The data rejects the model, so what follows says more about the model than about the data. {statistics}";
        return $"The model fits the data closely, but not exactly. {statistics} That rejects it at the 5% level, "
            + $"by a statistic of at most {Text.Number(worst, "F2")} times its degrees of freedom.";
    }

    private static string Falls(Estimate estimate) =>
        Text.List(
            estimate.Searches.Select(search =>
                $"from {Rounded(search.StartCriterion)} to {Rounded(search.Criterion)} for {Text.List(search.Groups)}"
            )
        );

    private static string WeakIdentification(Estimate estimate)
    {
        int weak = estimate.Free.Count(row => row.Status is Identification.Weak or Identification.NotIdentified);
        if (weak == 0)
            return "";
        return $" The data does not identify {weak} of the parameters, or only weakly, "
            + "so results at our estimates are one reading among several that fit as well.";
    }

    private static string UnfinishedSearches(Estimate estimate)
    {
        static string Sentence(SearchResult search) =>
            search.Stalled
                ? $" The search for {Text.List(search.Groups)} stalled, so its values are not estimates."
                : $" The search for {Text.List(search.Groups)} stopped before it converged.";

        return string.Concat(estimate.Searches.Where(search => !search.Converged).Select(Sentence));
    }
}
