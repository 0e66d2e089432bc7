namespace Emax;

/// <summary>A model could not be solved at valid parameters. A search logs such a point and goes on.</summary>
public sealed class SolveException(string message) : Exception(message);
