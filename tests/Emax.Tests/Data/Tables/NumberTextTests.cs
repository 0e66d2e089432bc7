using System.Globalization;
using CsCheck;

namespace Emax.Tests;

public class NumberTextTests
{
    private static readonly string[] ThousandsSeparators = ["", ",", " ", "'"];

    [Test]
    public void Any_number_survives_the_ways_of_writing_it()
    {
        var cents = Gen.Long[-99_999_999_999, 99_999_999_999];
        var separators = Gen.Int[0, ThousandsSeparators.Length - 1].Select(i => ThousandsSeparators[i]);
        Compare.ForAll(Gen.Select(cents, separators, Gen.Bool), 2000, IsReadBack);
    }

    private static void IsReadBack((long Cents, string Separator, bool InEuros) amount)
    {
        string digits = (amount.Cents / 100m)
            .ToString("N2", CultureInfo.InvariantCulture)
            .Replace(",", amount.Separator, StringComparison.Ordinal);
        double? read = amount.InEuros
            ? NumberText.Parse(string.Concat(digits.Select(OtherMark)) + " €", DecimalMark.Comma)
            : NumberText.Parse("$" + digits, DecimalMark.Point);
        Assert.That(read, Is.EqualTo(amount.Cents / 100.0));
    }

    private static char OtherMark(char letter) =>
        letter switch
        {
            '.' => ',',
            ',' => '.',
            _ => letter,
        };
}
