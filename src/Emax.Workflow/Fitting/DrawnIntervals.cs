using Emax.Reports;

namespace Emax.Workflow;

/// <summary>The intervals that a calibration's bootstrap gives to its parameters and to the model's moments.</summary>
internal static class DrawnIntervals
{
    public static Estimate Of(Estimate calibration, Model model, ParameterDraws draws)
    {
        ParameterEstimate WithInterval(ParameterEstimate row)
        {
            if (row.Status != Identification.Identified)
                return row;
            var replicates = draws.Of(model.GroupsAffectedBy([row.Path]));
            var interval = PercentileInterval.Of(Array.ConvertAll(replicates, parameters => parameters[row.Path]));
            return row with { Se = interval?.Se, Lower = interval?.Lower, Upper = interval?.Upper };
        }

        return calibration with
        {
            Free = [.. calibration.Free.Select(WithInterval)],
        };
    }

    public static Table OfMoments(Model model, ParameterDraws draws, RunOptions run) =>
        TableBuilder
            .Over(model.Selected.SelectMany(group => MomentsOf(group, model, draws, run)))
            .Column("group", row => row.Moment.Key.Group)
            .Column("variable", row => row.Moment.Key.Variable)
            .Column("period", row => row.Moment.Key.Period)
            .Column("cell", row => row.Moment.Key.Cell)
            .Column("value", row => row.Moment.Value)
            .Column("se", row => row.Interval?.Se)
            .Column("lower", row => row.Interval?.Lower)
            .Column("upper", row => row.Interval?.Upper)
            .Build("moment_intervals", "");

    private static IEnumerable<(Moment Moment, PercentileInterval? Interval)> MomentsOf(
        string group,
        Model model,
        ParameterDraws draws,
        RunOptions run
    )
    {
        Moment[] own = [.. model.Moments(model.Parameters, [group], run.Inner, [])];
        double[] ValuesAt(ParameterSet parameters)
        {
            var moments = model.Moments(parameters, [group], run.Inner, []);
            return Array.ConvertAll(own, moment => moments.Find(moment.Key)?.Value ?? double.NaN);
        }

        var replicates = draws.Of(group);
        double[][] values = run.Map(replicates.Length, index => ValuesAt(replicates[index]));
        return own.Zip(PercentileInterval.OfEach(own.Length, values));
    }
}
