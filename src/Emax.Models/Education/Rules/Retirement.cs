namespace Emax.Models.Education;

/// <summary>One sex's value after the last year of work (Table F.1), which is linear in the state.</summary>
internal sealed class Retirement(ParameterReader terminal)
{
    private const double Scale = 100;

    private readonly double[] ownLevel = ByLevel(terminal, "own");
    private readonly double[] spouseLevel = ByLevel(terminal, "spouse");
    private readonly double ownExperience = terminal.Number("own_experience", Scale);
    private readonly double spouseExperience = terminal.Number("spouse_experience", Scale);
    private readonly double married = terminal.Number("married", Scale);
    private readonly double perChild = terminal.Number("children", Scale);

    public double Alone(Person who, int children) =>
        ownLevel[(int)who.Level] + ownExperience * who.Experience + perChild * children;

    public double Married(Person who, Person spouse, int children)
    {
        double ofMarriage = married + spouseLevel[(int)spouse.Level] + spouseExperience * spouse.Experience;
        return Alone(who, children) + ofMarriage;
    }

    /// <summary>Dropouts are the base.</summary>
    private static double[] ByLevel(ParameterReader terminal, string whose) =>
        [0, .. States.Levels[1..].Select(level => terminal.Number($"{whose}_{level.Name()}", Scale))];
}
