namespace Emax.Models.Education;

/// <summary>The children's quality (Q): a CES aggregate of the parents' time and the spending on each child.</summary>
internal sealed class ChildQuality
{
    private readonly double motherWeight;
    private readonly double fatherWeight;
    private readonly double[] sizeFactors;

    /// <summary>By hours of work, a parent's time with the children to the power ρ.</summary>
    private readonly double[] timeTerms;

    public ChildQuality(ParameterReader preferences, double motherWeight, double fatherWeight)
    {
        this.motherWeight = motherWeight;
        this.fatherWeight = fatherWeight;
        Substitution = preferences.Number("ces_rho", 0.5, new(-5, 1));

        double sizePower = preferences.Number("kids_exponent", 0.5, new(-3, 3));
        sizeFactors = [.. LifeCourse.FamilySizes.Select(children => children == 0 ? 0 : Math.Pow(children, sizePower))];

        double timeScale = preferences.Number("child_time_scale", 300, new(0.01, 1e6));
        double lossFromWork = preferences.Number("child_time_loss", 0.5, new(0, 0.99));
        double TimeWithChildren(Activity hours) => timeScale * (1 - lossFromWork * hours.WorkShare());
        timeTerms = Array.ConvertAll(States.Hours, hours => Math.Pow(TimeWithChildren(hours), Substitution));
    }

    /// <summary>By the number of children, the share of income that is spent on them (κ).</summary>
    public static ReadOnlySpan<double> IncomeShare => [0, 0.194, 0.293, 0.367];

    /// <summary>The power (ρ) of the aggregate.</summary>
    public double Substitution { get; }

    public double CoupleGoodsWeight => Math.Max(0, 1 - motherWeight - fatherWeight);

    public double MotherGoodsWeight => 1 - motherWeight;

    public double SizeFactor(int children) => sizeFactors[children];

    public double MotherTime(Activity hours) => motherWeight * timeTerms[(int)hours];

    public double CoupleTime(Activity herHours, Activity hisHours) =>
        MotherTime(herHours) + fatherWeight * timeTerms[(int)hisHours];

    public double OfMother(double income, int children, Activity hours) =>
        children == 0 ? 0 : Aggregate(income, children, MotherTime(hours), MotherGoodsWeight);

    public double OfCouple(double income, int children, Activity herHours, Activity hisHours) =>
        children == 0 ? 0 : Aggregate(income, children, CoupleTime(herHours, hisHours), CoupleGoodsWeight);

    private double Aggregate(double income, int children, double timeTerm, double goodsWeight)
    {
        double spendingPerChild = IncomeShare[children] * income / children;
        double goodsTerm = goodsWeight * Math.Pow(spendingPerChild, Substitution);
        return sizeFactors[children] * Math.Pow(timeTerm + goodsTerm, 1 / Substitution);
    }
}
