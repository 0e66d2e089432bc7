namespace Emax.Models.Matching;

/// <summary>A group's ages, and where its parameters stand among the model's.</summary>
internal sealed class GroupLayout
{
    private readonly Dictionary<string, int[]> positionsByBlock = [];

    /// <summary>Takes the group's parameters from the sheet.</summary>
    public GroupLayout(ParameterSheet sheet, string group)
    {
        (FirstAge, LastAge) = AgesOf(sheet, group);
        foreach (string block in Workforce.Blocks)
        {
            var templates = Workforce.PathsOf(block, FirstAge, LastAge).Select(path => Template(group, block, path));
            positionsByBlock[block] = [.. templates.Select(template => sheet.Take($"{group}.", template))];
        }
    }

    public int FirstAge { get; }

    public int LastAge { get; }

    public bool HasAgesOf(GroupLayout other) => FirstAge == other.FirstAge && LastAge == other.LastAge;

    public double[] ValuesOf(string block, ParameterSet parameters) =>
        Array.ConvertAll(positionsByBlock[block], parameters.ValueAt);

    /// <summary>The ages are those for which the group has a return to experience.</summary>
    private static (int First, int Last) AgesOf(ParameterSheet sheet, string group)
    {
        string returnsPath = $"{group}.{Workforce.ReturnsName}";
        var ages = new List<int>();
        foreach (string part in sheet.PartsAfter($"{returnsPath}."))
        {
            if (int.TryParse(part, out int age) && age >= 0)
                ages.Add(age);
        }
        ages.Sort();
        Checks.That(
            ages.Count > 1 && ages[^1] - ages[0] < Profile.MostAges,
            returnsPath,
            $"must have a value for each age, from 2 to {Profile.MostAges} of them."
        );
        return (ages[0], ages[^1]);
    }

    /// <summary>
    /// None has a default. Flows and initial shares are copied from the data, so they count as calibrated.
    /// </summary>
    private static Parameter Template(string group, string block, string path) =>
        block switch
        {
            Workforce.ProductivityName => new(path, double.NaN) { Domain = Domain.Positive },
            Workforce.EfficiencyName or Workforce.EffortName => new(path, double.NaN) { Domain = Domain.NonNegative },
            Workforce.ReturnsName => ParameterSheet.Required(path, new(-50, 50), scale: 0.05),
            Workforce.SharesName => ParameterSheet.Required(path, Domain.Probability, scale: 0.3) with
            {
                ShareOf = $"{group}'s first age",
                Calibrated = true,
            },
            _ => ParameterSheet.Required(path, Domain.Probability, scale: 0.1) with { Calibrated = true },
        };
}
