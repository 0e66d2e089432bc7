namespace Emax.Data;

/// <summary>
/// A <see cref="ModelKind"/> that is calibrated exactly instead of estimated, and takes its groups from the data.
/// Until then its file may have no groups, and it must read as a model with none.
/// </summary>
public interface ICalibrates
{
    /// <summary>The parameters of a model with the data's groups.</summary>
    /// <param name="model">The model as its file gives it, for its settings.</param>
    /// <param name="data">The moments to meet.</param>
    /// <param name="groups">The groups that are wanted; all of the data's if empty.</param>
    /// <param name="run">The processors to use.</param>
    Estimate Calibrate(Model model, Targets data, IReadOnlyList<string> groups, RunOptions run);
}

/// <summary>A kind of model whose first states come from a panel, which every command must therefore read.</summary>
internal interface IStartsFromData;
