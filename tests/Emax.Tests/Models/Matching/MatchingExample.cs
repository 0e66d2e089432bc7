using Emax.Models.Matching;

namespace Emax.Tests.Matching;

/// <summary>The bundled example, calibrated once for all tests.</summary>
internal static class MatchingExample
{
    public static readonly ModelFile File = ModelFile.Load("cordoba-isojarvi-li");
    public static readonly MatchingModel Model = (MatchingModel)File.Model;

    public static MatchingSolution Solve(string group) => Model.Solve(new(Model.Parameters, group));

    public static FactorDecomposition Decompose(string from, string to) => new(Model, Model.Parameters, from, to);
}
