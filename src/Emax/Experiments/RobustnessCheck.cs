namespace Emax;

/// <summary>One other value of a fixed parameter or a setting, at which a model is fitted again.</summary>
/// <param name="Key">As the model file writes it.</param>
/// <param name="Path">What it changes, as <c>--set</c> would name it.</param>
/// <param name="Value">As TOML.</param>
/// <param name="Number">The value, if it is a number.</param>
internal sealed record RobustnessCheck(string Key, string Path, string Value, double? Number)
{
    public string Name => $"{Key} = {(Number is { } number ? Text.Number(number, "G10") : Value)}";

    public string Override => $"{Path}={Value}";

    public Cell ValueCell => Number is null ? Value : Number;
}
