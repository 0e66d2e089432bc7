namespace Emax.Data;

/// <summary>
/// A formula of a model file, as it was written. What its names stand for is up to whoever evaluates it.
/// </summary>
internal abstract record Formula
{
    internal sealed record Number(double Value) : Formula;

    /// <summary>Text in quotes.</summary>
    internal sealed record Quoted(string Value) : Formula;

    internal sealed record Name(string Value) : Formula;

    /// <summary>An operator, such as <c>+</c> or <c>and</c>, or a function.</summary>
    internal sealed record Call(string Function, params Formula[] Arguments) : Formula;

    /// <summary>Whether something is one of some alternatives, as in <c>status == U|N</c>.</summary>
    internal sealed record OneOf(Formula Subject, Formula[] Alternatives) : Formula;
}
