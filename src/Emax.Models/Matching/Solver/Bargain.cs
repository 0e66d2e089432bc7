namespace Emax.Models.Matching;

/// <summary>Search from unemployment or from nonparticipation, at one age and level of experience.</summary>
/// <param name="Tightness">θ, vacancies per job seeker.</param>
/// <param name="Finding">f, the chance of a job.</param>
/// <param name="Switching">The chance of moving to the other state without a job.</param>
internal readonly record struct Search(double Tightness, double Finding, double Switching)
{
    public double Leaving => Finding + Switching;

    public double Staying => 1 - Finding - Switching;
}

/// <summary>A job's wage, and its value to the worker (E) and to the firm (J).</summary>
internal readonly record struct Job(double Wage, double ToWorker, double ToFirm);

/// <summary>The solution at one age and level of experience. A job keeps its origin until it ends.</summary>
/// <param name="Capital">h, human capital.</param>
/// <param name="Unemployed">U, the value of unemployment.</param>
/// <param name="Nonparticipant">N, the value of being out of the labor force.</param>
/// <param name="FromU">The job of someone hired from unemployment.</param>
/// <param name="FromN">The job of someone hired from out of the labor force.</param>
/// <param name="OfU">The search of the unemployed; none at the last age.</param>
/// <param name="OfN">The search of nonparticipants; none at the last age.</param>
internal readonly record struct Bargain(
    double Capital,
    double Unemployed,
    double Nonparticipant,
    Job FromU,
    Job FromN,
    Search OfU,
    Search OfN
);
