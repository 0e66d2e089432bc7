using Emax.Data;
using Emax.Models;

namespace Emax.Workflow;

/// <summary>This copy of Emax, and what it runs on.</summary>
public sealed class Installation
{
    private readonly Engine engine;

    internal Installation(Engine engine) => this.engine = engine;

    /// <summary>The release.</summary>
    public string Version { get; } = Release.Current;

    /// <summary><c>native</c> or <c>managed</c>.</summary>
    public string Backend => engine.Name;

    /// <summary>That of the kernel; null on the managed back end.</summary>
    public string? InstructionSet => engine.Kernel?.InstructionSet;

    /// <summary>Why the kernel is not used although it was wanted, if that is so.</summary>
    public string? Warning => engine.Notice;

    /// <summary>What does the dense linear algebra.</summary>
    public string Blas { get; } = DenseAlgebra.Best.Name;

    /// <summary>Whether Stata files can be read and written.</summary>
    public bool HasStata { get; } = Native.ReadStat.IsInstalled;

    /// <summary>The names of the bundled examples.</summary>
    public IReadOnlyList<string> Examples { get; } = [.. Source.Examples];
}
