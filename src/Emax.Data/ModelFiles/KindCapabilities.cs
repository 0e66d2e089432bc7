namespace Emax.Data;

/// <summary>A kind of model that is calibrated exactly instead of estimated, and takes its groups from the data.</summary>
internal interface ICalibrates
{
    /// <summary>The parameters of a model with the data's groups, or with just the named ones.</summary>
    Estimate Calibrate(Model model, Targets data, IReadOnlyList<string> groups, RunOptions run);
}

/// <summary>A kind of model whose first states come from a panel, which every command must therefore read.</summary>
internal interface IStartsFromData;
