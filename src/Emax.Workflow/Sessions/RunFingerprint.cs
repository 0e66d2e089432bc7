using System.Text.Json;
using Emax.Data;

namespace Emax.Workflow;

/// <summary>Makes a run's <see cref="Fingerprint"/>, which takes knowing the examples that Emax has bundled.</summary>
internal static class RunFingerprint
{
    /// <summary>The SHA-256 of each file as the first release bundled it.</summary>
    private static readonly Dictionary<string, string> FirstBundle = new()
    {
        ["cordoba-isojarvi-li-published.csv"] = "8b8d799277be1ccf6f8fbf8f9b5d304c4b02b3c6eac7d178eaf4b5d7be8a0791",
        ["cordoba-isojarvi-li.toml"] = "86f41858fb244cd6a76aa146a5949e0976959195d64d3a182891bb0ca1251ee6",
        ["eckstein-keane-lifshitz-2024-moments.1.csv"] =
            "1b142f99ea1a49970ff157eed17b0fe7b9740b9864682f14508534d3ca471bfe",
        ["eckstein-keane-lifshitz-2024-published.csv"] =
            "baff3ae4e9d9a82768c6276b849b51cb21c9ba72c64541d168691907c8e2211f",
        ["eckstein-keane-lifshitz-2024.toml.1"] = "f6285250bbd812e85c103b249a94b9822680ca4e15d5cad4800510615261a7c7",
        ["federal-tax.csv"] = "65eca144629b30b6c9b0f5be9e428bc755f69aad2c9343ac98d13943be25d89c",
        ["garcia-perez-rendon-2020-published.csv"] = "e5b0758a09fce7c55978ca5d3c9fc2f95d76d13d6f86f65c51bbba11980963cc",
        ["garcia-perez-rendon-2020.toml"] = "de709646f1c62dbad079e498ed1581439be928ddf8285e17cbeff6530d4fdf7e",
        ["keane-wolpin.toml.1"] = "fa70874f21dec7a74891e48516b4c6575953f940c36921526ffcafa41998b33e",
        ["nlsy-moments.csv"] = "fa750771a72ccb601f3c52bf88ca5886736770ad5b0114025190768e878295e3",
        ["nlsy79-men.toml.1"] = "a899065373f03a14fd0c3b0aba875c943ad7a628a75db2d88c4cf3f96b4cee5f",
        ["one-type.toml"] = "545f9e3f6abbccd7cd599112139bb9b117b1a47fa28c0336142263d6c20d4387",
        ["rendon-2006-published.csv"] = "ef1d4c52ebbe66a475a3d89aad8c8d1ab309e65e8fef28ff70d0c96339aaf0ce",
        ["rendon-2006.toml"] = "68457b1fd28c66716401d4230b62dcde4989faa78871b385eddd86107989f19a",
        ["rendon-2007-published.csv"] = "fdcaf4df885858bd4b7247f65c5326df22084e4bacf233b44c700e4a12350818",
        ["rendon-2007.toml"] = "0573026438e533b25f86b7b78b57ca8e9d7d0d689ee746e10aebff60072083d9",
        ["stylised-profiles.csv"] = "2a74ecd10f003c10339f55d146395cc219f925b6cf89f8c8c8d8c6c9d10662af",
    };

    /// <summary>Stored checkpoints and batches are recognised by this text, so its form can never change.</summary>
    public static Fingerprint Of(string backend, IReadOnlyList<Source> inputs, params object?[] options)
    {
        string[] identities = [.. inputs.Select(Identity)];
        string?[] firstIdentities = [.. inputs.Zip(identities, IdentityInFirstRelease)];
        return new Fingerprint(
            Current: JsonSerializer.Serialize<object?[]>([backend, identities, .. options]),
            OfFirstRelease: JsonSerializer.Serialize<object?[]>([Release.First, backend, firstIdentities, .. options])
        );
    }

    private static string Identity(Source input) => input.IsBundled ? input.Name : input.Sha256();

    /// <summary>The first release knew bundled files, too, by their hashes.</summary>
    private static string? IdentityInFirstRelease(Source input, string identity) =>
        input.IsBundled ? FirstBundle.GetValueOrDefault(input.FileName) : identity;
}
