namespace Emax.Models.FamilySearch;

internal enum Spouse
{
    Husband,
    Wife,
}

internal static class Spouses
{
    public static readonly Spouse[] Both = [Spouse.Husband, Spouse.Wife];

    /// <summary>As it stands in parameters, moments and columns.</summary>
    public static string Name(this Spouse spouse) => spouse == Spouse.Husband ? "husband" : "wife";

    public static Spouse Other(this Spouse spouse) => spouse == Spouse.Husband ? Spouse.Wife : Spouse.Husband;

    /// <summary>Makes something for the husband, and then for the wife.</summary>
    public static BySpouse<T> Each<T>(Func<Spouse, T> make) => new(make(Spouse.Husband), make(Spouse.Wife));
}

internal readonly record struct BySpouse<T>(T Husband, T Wife)
{
    public T this[Spouse spouse] => spouse == Spouse.Husband ? Husband : Wife;
}
