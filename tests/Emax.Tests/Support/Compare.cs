namespace Emax.Tests;

internal static class Compare
{
    /// <summary>The largest difference over the expected moments: absolute for shares, and relative for means above one.</summary>
    public static double Largest(MomentSet actual, IEnumerable<Moment> expected) =>
        expected.Max(moment =>
            (actual.Find(moment.Key).Value, moment.Value) switch
            {
                (null, null) => 0,
                ({ } got, { } wanted) => Math.Abs(got - wanted) / Math.Max(1, Math.Abs(wanted)),
                _ => double.PositiveInfinity,
            }
        );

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
}
