namespace Emax.Tests;

internal static class Compare
{
    /// <summary>The largest difference over the expected moments: absolute for shares, relative above one.</summary>
    public static double Largest(MomentSet actual, IEnumerable<Moment> expected) =>
        expected.Max(moment => Difference(actual.Find(moment.Key).Value, moment.Value));

    /// <summary>The message with which the library refuses its input.</summary>
    public static string Refusal(Action work) => Assert.Throws<InputException>(() => work()).Message;

    /// <summary>Runs a property on seeded cases, so that a failure can be repeated.</summary>
    public static void ForAll<T>(CsCheck.Gen<T> cases, int count, Action<T> property)
    {
        var random = new CsCheck.PCG(1, 2026);
        for (int i = 0; i < count; i++)
        {
            var item = cases.Generate(random, null, out _);
            try
            {
                property(item);
            }
            catch (Exception)
            {
                TestContext.Out.WriteLine($"Case {i}: {CsCheck.Check.Print(item)}");
                throw;
            }
        }
    }

    private static double Difference(double? actual, double? expected)
    {
        if (actual is null && expected is null)
            return 0;
        if (actual is null || expected is null)
            return double.PositiveInfinity;
        return Math.Abs(actual.Value - expected.Value) / Math.Max(1, Math.Abs(expected.Value));
    }
}
