using System.Runtime.CompilerServices;

namespace Emax.Models.Education;

/// <summary>What a survey would learn of someone, apart from work, welfare and children.</summary>
internal readonly record struct Respondent(Sex Sex, Level Level, Marital Marital, Level SpouseLevel, Health Health);

/// <summary>The whole population at one age, by all that its moments depend on.</summary>
internal sealed class YearCensus(int age)
{
    /// <summary>Never married, divorced, and then married to each level.</summary>
    private const int Standings = 2 + Levels;
    private const int Levels = 5;
    private const int OnAndOffWelfare = 2;

    public const int Cells = Levels * Standings * Couples.Healths * Couples.Hours * OnAndOffWelfare;

    public int Age => age;

    /// <summary>The shares of each sex, by cell.</summary>
    public BySex<ByChildren[]> Masses { get; } = new(_ => new ByChildren[Cells]);

    /// <summary>Each cell's mass times its mean wage. Those on welfare are counted with the rest.</summary>
    public BySex<ByChildren[]> Wages { get; } = new(_ => new ByChildren[Cells]);

    /// <summary>A year that stands for each cell, at a wage of 1.</summary>
    public static IEnumerable<(int Cell, LifeYear Year)> Examples(Sex sex, int children)
    {
        (Marital Marital, Level Spouse)[] standings =
        [
            (Marital.Single, Level.Unknown),
            (Marital.Divorced, Level.Unknown),
            .. States.Levels.Select(spouse => (Marital.Married, spouse)),
        ];
        return from level in States.Levels
            from standing in standings
            from health in States.Healths
            from hours in States.Hours
            from welfare in Enumerable.Range(0, OnAndOffWelfare)
            let who = new Respondent(sex, level, standing.Marital, standing.Spouse, health)
            select (CellOf(who, hours) + welfare, Example(who, hours, onWelfare: welfare == 1, children));
    }

    /// <summary>Counts people as not on welfare.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Respondent who, Activity hours, ByChildren mass, ByChildren wages)
    {
        int cell = CellOf(who, hours);
        Masses[who.Sex][cell] += mass;
        Wages[who.Sex][cell] += wages;
    }

    /// <summary>Moves some of those who were counted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PutOnWelfare(Respondent who, Activity hours, ByChildren mass)
    {
        int cell = CellOf(who, hours);
        Masses[who.Sex][cell] -= mass;
        Masses[who.Sex][cell + 1] += mass;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CellOf(Respondent who, Activity hours)
    {
        int standing = who.Marital switch
        {
            Marital.Single => 0,
            Marital.Divorced => 1,
            _ => 2 + (int)who.SpouseLevel,
        };
        int person = ((int)who.Level * Standings + standing) * Couples.Healths + (int)who.Health;
        return (person * Couples.Hours + (int)hours) * OnAndOffWelfare;
    }

    private static LifeYear Example(Respondent who, Activity hours, bool onWelfare, int children) =>
        new()
        {
            Age = 0,
            Sex = who.Sex,
            Level = who.Level,
            Marital = who.Marital,
            Hours = hours,
            Wage = hours.IsWork() ? 1 : double.NaN,
            Children = children,
            Health = who.Health,
            OnWelfare = onWelfare,
            SpouseLevel = who.SpouseLevel,
            Weight = 1,
        };
}
