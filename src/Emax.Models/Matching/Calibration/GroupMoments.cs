namespace Emax.Models.Matching;

/// <summary>One group's data moments, which make a profile if every age has what a calibration needs.</summary>
internal sealed class GroupMoments(MomentSet data, IGrouping<string, Moment> own)
{
    /// <summary>A rate of zero or one would not pin down both efficiency and effort.</summary>
    private static readonly Domain FindingRates = new(0, 1, LowerOpen: true, UpperOpen: true);

    private readonly string group = own.Key;
    private readonly int firstAge = own.Min(moment => moment.Key.Period);
    private readonly int lastAge = own.Max(moment => moment.Key.Period);

    public Profile ToProfile()
    {
        long ages = (long)lastAge - firstAge + 1;
        if (ages is < 2 or > Profile.MostAges)
        {
            throw new InputException(
                $"{group} has ages {firstAge} to {lastAge}, but needs from 2 to {Profile.MostAges} of them."
            );
        }
        double[] wages = ReadThrough(lastAge, Wage);
        ExitRates[] rates = ReadThrough(lastAge - 1, Rates);
        double[] shares = ReadAt(firstAge, Shares);
        return new(
            group,
            firstAge,
            wages,
            FindingU: [.. rates.Select(rate => rate.Ue)],
            FindingN: [.. rates.Select(rate => rate.Ne)],
            Flows: [.. rates.Select(rate => rate.Exogenous)],
            InitialShares: Profile.Rescaled(shares)
        );
    }

    private T[] ReadThrough<T>(int last, Func<AgeKeys, T> read) =>
        [.. Enumerable.Range(firstAge, last - firstAge + 1).Select(age => ReadAt(age, read))];

    private T ReadAt<T>(int age, Func<AgeKeys, T> read) =>
        InputException.At($"{group}, age {age}", () => read(new(group, age)));

    private double Wage(AgeKeys keys) => Positive(keys.Mean("wage"), "wage");

    private ExitRates Rates(AgeKeys keys)
    {
        var rates = ExitRates.From(Array.ConvertAll(Profile.Rates, name => Needed(keys.Mean(name), name)));
        rates.Check();
        FindingRates.Require("pi_ue", rates.Ue);
        FindingRates.Require("pi_ne", rates.Ne);
        return rates;
    }

    private double[] Shares(AgeKeys keys) =>
        Array.ConvertAll(LaborStatuses.Letters, state => Positive(keys.Share(state), $"share_{state}"));

    private double Positive(MomentKey key, string name) => Domain.Positive.Require(name, Needed(key, name));

    private double Needed(MomentKey key, string name) =>
        data.Find(key)?.Value
        ?? throw new InputException($"{name} is missing. Every age from {firstAge} to {lastAge} is needed.");
}
