using System.Numerics;

namespace Emax.Models.Education;

/// <summary>A simulated person or their partner, as the years change them.</summary>
internal sealed class Adult(Person who, Activity lastActivity)
{
    /// <summary>A field, so that the years can change it in place.</summary>
    public Person Who = who;

    /// <summary>Her age at the birth of each child who is still at home, eldest first.</summary>
    private readonly Queue<int> birthAges = new();

    public bool IsWoman => Who.Sex == Sex.Woman;

    /// <summary>Set only for the simulated person, not for the partner.</summary>
    public Adult? Spouse { get; private set; }

    public Marital Marital { get; private set; } = Marital.Single;

    /// <summary>Children stay with the mother, so a man has none of his own.</summary>
    public int Children => birthAges.Count;

    public int ChildrenAtHome => IsWoman ? Children : Spouse?.Children ?? 0;

    public Activity LastActivity { get; private set; } = lastActivity;

    /// <summary>Whether last year had a pregnancy; for a man, his wife's.</summary>
    public bool HasNewborn { get; private set; }

    /// <summary>Only those under the time limit count (G).</summary>
    public int YearsOnWelfare { get; private set; }

    public double LogTaste { get; set; }

    /// <summary>For time at home (z).</summary>
    public double Taste { get; set; }

    /// <summary>For a woman, the weights of next year's taste nodes.</summary>
    public (Vector3 Usual, Vector3 AfterBirth) NextTasteWeights { get; set; }

    public bool HasPartTimeOffer { get; set; }

    public bool HasFullTimeOffer { get; set; }

    /// <summary>For a full-time year. One draw serves both kinds of offer.</summary>
    public double Wage { get; set; }

    public Vector3 NextTastes(bool pregnant) => pregnant ? NextTasteWeights.AfterBirth : NextTasteWeights.Usual;

    public bool CanChoose(Activity hours) =>
        hours switch
        {
            Activity.PartTime => HasPartTimeOffer,
            Activity.FullTime => HasFullTimeOffer,
            _ => true,
        };

    public void LetGrownChildrenLeave(int age)
    {
        while (Children > 0 && age - birthAges.Peek() >= LifeCourse.AgeOfLeavingHome)
            birthAges.Dequeue();
    }

    /// <summary>Marries or stays married; with null, divorces or stays unmarried.</summary>
    public void SetSpouse(Adult? spouse)
    {
        Spouse = spouse;
        if (spouse is not null)
        {
            Marital = Marital.Married;
            Who = Who.AsSpouse;
            spouse.Who = spouse.Who.AsSpouse;
        }
        else if (Marital == Marital.Married)
        {
            Marital = Marital.Divorced;
        }
    }

    public void Live(Choice choice, int age, WelfareRegime welfare)
    {
        Who.Spend(choice.Activity);
        LastActivity = choice.Activity;
        HasNewborn = choice.Pregnant;
        if (choice.OnWelfare && welfare.HasTimeLimit)
            YearsOnWelfare++;
        if (choice.Pregnant && IsWoman)
            birthAges.Enqueue(age + 1);
    }
}
