namespace Emax.Models.Matching;

/// <summary>A row of a <see cref="ProfileFile"/>, as it was written. An empty cell is null.</summary>
internal sealed record ProfileRow(
    string Group,
    int Age,
    long Line,
    double? Months,
    double? Wage,
    double?[] Rates,
    double?[] Shares
)
{
    /// <summary>Every age has a wage, all but the last have rates, and only the first has shares.</summary>
    /// <param name="previous">The group's row before this one in order of age, or null at the first age.</param>
    /// <param name="isLastAge">Whether no row follows.</param>
    public Moment[] ToMoments(ProfileRow? previous, bool isLastAge)
    {
        if (previous is not null)
            CheckFollows(previous);
        var keys = new AgeKeys(Group, Age);
        Moment[] rates = isLastAge ? [] : AnnualRates(keys);
        Moment[] shares = previous is null ? InitialShares(keys) : [];
        var wage = new Moment(keys.Mean("wage"), Needed(Wage, "wage"));
        return [wage, .. rates, .. shares];
    }

    private static double Needed(double? value, string name) =>
        value ?? throw new InputException($"{name} is missing.");

    private static double NeededPositive(double? value, string name) =>
        Domain.Positive.Require(name, Needed(value, name));

    private void CheckFollows(ProfileRow previous)
    {
        if (Age == previous.Age)
            throw new InputException($"it is also in row {previous.Line}.");
        if (Age != previous.Age + 1)
            throw new InputException($"age {previous.Age + 1} is missing, but ages must be consecutive.");
    }

    private Moment[] AnnualRates(AgeKeys keys)
    {
        var given = ExitRates.From([.. Rates.Zip(Profile.Rates, Needed)]);
        var annual = given.Annual(IsMonthly());
        return [.. annual.ByName().Select(exit => new Moment(keys.Mean(exit.Name), exit.Rate))];
    }

    private bool IsMonthly()
    {
        if (Months is 1 or ExitRates.MonthsPerYear)
            return Months == 1;
        string given = Months is { } months ? Text.Number(months) : "missing";
        throw new InputException($"months is {given}, but must be 1 or 12.");
    }

    private Moment[] InitialShares(AgeKeys keys)
    {
        double[] shares = Profile.Rescaled([.. Shares.Zip(ProfileFile.Shares, NeededPositive)]);
        return [.. LaborStatuses.Letters.Zip(shares, (state, share) => new Moment(keys.Share(state), share))];
    }
}
