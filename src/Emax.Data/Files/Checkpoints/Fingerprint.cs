namespace Emax.Data;

/// <summary>Text that changes whenever the inputs or options that a result depends on do.</summary>
/// <param name="Current">The same in every release. A bundled file is part of a release, and goes by its name.</param>
/// <param name="OfFirstRelease">What <see cref="Release.First"/> made of the same inputs and options.</param>
internal sealed record Fingerprint(string Current, string OfFirstRelease);
