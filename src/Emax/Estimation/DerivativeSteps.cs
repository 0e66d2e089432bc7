namespace Emax;

/// <summary>The steps over which a model's derivatives mean something, in units of a parameter's scale.</summary>
internal sealed class DerivativeSteps(Model model)
{
    private const double FineStep = 1e-4;

    /// <summary>Spans the small kinks that a solver's grids leave in smooth moments.</summary>
    private const double SmoothStep = 0.015;

    /// <summary>Spans many jumps of a step function.</summary>
    private const double RoughStep = 0.1;

    /// <summary>A parameter without a scale is measured by its starting value, which may be far too large.</summary>
    private const double UnscaledStep = 1e-3;

    /// <summary>Whether moments are step functions of the parameters.</summary>
    public bool IsRough { get; } = model.Roughness is not null;

    /// <summary>Whether derivatives over very small steps mean anything.</summary>
    public bool IsSmooth => !IsRough && model.MinimumDerivativeStep == 0;

    /// <summary>A step so small that one side is enough; null if the model is not smooth enough for any.</summary>
    public double? Fine => IsSmooth ? FineStep : null;

    public double For(bool hasScale)
    {
        if (IsRough)
            return RoughStep;
        return Math.Max(model.MinimumDerivativeStep, hasScale ? SmoothStep : UnscaledStep);
    }

    /// <summary>
    /// The step, in the parameter's own units, for the derivative of a result. A result is often a small difference
    /// of two solutions, and so noisier than a moment. Unless the model is smooth, it is therefore followed over one
    /// standard error, which is the range that its interval speaks of.
    /// </summary>
    public double ForResult(Parameter parameter, double standardError)
    {
        if (parameter.Scale is not { } scale)
            return IsSmooth ? SmoothStep * standardError : standardError;
        double least = For(hasScale: true) * scale;
        return IsSmooth ? Math.Min(least, standardError) : Math.Max(least, Math.Min(standardError, scale));
    }
}
