namespace Emax.Models.Matching;

/// <summary>The keys of a life-cycle-matching model file. One without groups is calibrated to its data as it is read.</summary>
internal sealed class MatchingKind : ModelKind, ICalibrates
{
    public override string Name => MatchingModel.Kind;

    internal override string[] Keys => ["settings", "groups", "robustness"];

    internal override string[] DataKeys => ProfileBuilder.Keys;

    internal override PanelReading Panel(TomlNode data, Model model, Func<TomlNode, Source> open)
    {
        var named = new ProfileBuilder(data, [.. data["groups"]?.Entries.Keys ?? Enumerable.Empty<string>()], open);
        return new(named.Mapping.Names.Concat(Profile.Rates), (table, _) =>
            Profile.Rates.Any(name => table.Find(name) >= 0)
                ? ProfileFile.Read(table)
                : (
                    named.Mapping.Groups.Count > 0
                        ? named
                        : new(data, named.GroupsIn(table.Source, TableOptions.In(data)), open)
                ).Read(table)
        );
    }

    internal override Model Read(TomlNode root, Engine engine, Func<TomlNode, Source> open)
    {
        string[] numbers = [.. Economy.Templates.Select(template => template.Path)];
        var (settings, usual) = (
            root.Section("settings", [.. numbers, "pension_years", "threat", "overflow", "weighting"]),
            new Economy()
        );
        return new MatchingModel(
            GroupValues(root, numbers),
            new()
            {
                PensionYears = settings["pension_years"]?.Whole ?? usual.PensionYears,
                Threat = settings["threat"]?.Choice<Threat>() ?? usual.Threat,
                Overflow = settings["overflow"]?.Choice<Overflow>() ?? usual.Overflow,
                Weighting = settings["weighting"]?.Choice<Averaging>() ?? usual.Weighting,
            },
            [
                .. root.Section("robustness", numbers)
                    .Entries.SelectMany(entry =>
                        entry.Value.Numbers.Select(value => (entry.Key.ToLowerInvariant(), value))
                    ),
            ]
        );
    }

    public Estimate Calibrate(Model model, Targets data, IReadOnlyList<string> groups, RunOptions run)
    {
        string[] present = [.. data.Moments.Select(moment => moment.Key.Group).Distinct()],
            wanted = groups.Count > 0
                ? [.. groups.Select(group => Text.OneOf(group, present, "group in the data"))]
                : present;
        var profiles = Profile.From(new(data.Moments.Where(moment => wanted.Contains(moment.Key.Group))));
        var parameters = ((MatchingModel)model).Calibrated(profiles, model.Parameters, run).Parameters;
        var idle = profiles
            .Select(profile => $"{profile.Group}.{Workforce.ReturnsName}.{profile.FirstAge}")
            .ToHashSet();
        return new(
            parameters,
            [
                .. parameters
                    .Where(parameter => !parameter.Calibrated)
                    .Select(parameter => new ParameterEstimate(
                        parameter.Path,
                        parameter.Value,
                        parameter.Value,
                        idle.Contains(parameter.Path) ? Identification.NotIdentified : Identification.Identified,
                        null,
                        null,
                        null
                    )),
            ],
            []
        )
        {
            Notes =
            [
                $"Calibrated {Text.Count(profiles.Length, "group")} exactly, so there are no standard errors. The return to experience at the first age has no effect, and is a copy of the next.",
            ],
        };
    }
}
