using Emax.Native;

namespace Emax.Models;

/// <summary>What solves a model.</summary>
public enum Backend
{
    /// <summary>The kernel, or with a warning its managed twin where the kernel cannot load.</summary>
    Automatic,

    /// <summary>The C kernel.</summary>
    Native,

    /// <summary>Its plain C# twin.</summary>
    Managed,
}

/// <summary>A back end once chosen: no kernel means the managed twin.</summary>
internal sealed record Engine(Kernel? Kernel, string? Notice = null)
{
    public string Name => Kernel is null ? "managed" : "native";

    /// <summary>What the last digits of results depend on, as far as Emax can tell.</summary>
    public string Arithmetic => $"{Kernel?.InstructionSet ?? Name} and {DenseAlgebra.Best.Name}";

    public static Engine For(Backend backend)
    {
        if (backend == Backend.Managed)
            return new(Kernel: null);
        if (backend == Backend.Automatic && Kernel.Unavailable is { } reason)
            return new(Kernel: null, Notice: $"Running on the managed back end, which is much slower: {reason}");
        return new(Kernel.Load());
    }
}
