namespace Emax.Models.Matching;

/// <summary>
/// The keys of a life-cycle-matching model file. One without groups is calibrated to its data as it is read.
/// </summary>
internal sealed class MatchingKind : ModelKind, ICalibrates
{
    public override string Name => MatchingModel.Kind;

    public override IReadOnlyList<string> Keys => ["settings", "groups"];

    public override IReadOnlyList<string> DataKeys => ProfileBuilder.Keys;

    public override PanelReading Panel(ModelInput file, Model model)
    {
        var named = new ProfileBuilder(file.Data, [.. file.Data.TableAt("groups").Keys], file.Open);
        return new(named.Mapping, (table, _) => ReadTable(table, named, file)) { OwnTableColumns = Profile.Rates };
    }

    public override Model Read(ModelInput file)
    {
        string[] parameters = [.. Economy.Templates.Select(template => template.Path)];
        var settings = file.Root.Section(
            "settings",
            [.. parameters, "pension_years", "threat", "overflow", "weighting"]
        );
        return new MatchingModel(file.GroupValues(parameters), ReadEconomy(settings));
    }

    public Estimate Calibrate(Model model, Targets data, IReadOnlyList<string> groups, RunOptions run)
    {
        var profiles = Profile.From(new(MomentsOf(groups, data)));
        var parameters = ((MatchingModel)model).Calibrated(profiles, model.Parameters, run).Parameters;
        var withoutEffect = profiles
            .Select(profile => $"{profile.Group}.{Workforce.ReturnsName}.{profile.FirstAge}")
            .ToHashSet();

        ParameterEstimate Row(Parameter found)
        {
            var status = withoutEffect.Contains(found.Path) ? Identification.NotIdentified : Identification.Identified;
            return new(found.Path, Start: found.Value, found.Value, status, Se: null, Lower: null, Upper: null);
        }

        string note =
            $"Calibrated {Text.Count(profiles.Length, "group")} exactly. "
            + "The return to experience at the first age has no effect, and is a copy of the next.";
        var rows = parameters.Where(parameter => !parameter.Calibrated).Select(Row);
        return new(parameters, [.. rows], Searches: []) { Notes = [note] };
    }

    /// <summary>A table is one of age profiles, or a panel. Unless the file names its groups, all are taken.</summary>
    private static Targets ReadTable(TableReader table, ProfileBuilder named, ModelInput file)
    {
        if (Profile.Rates.Any(name => table.Find(name) >= 0))
            return ProfileFile.Read(table);
        if (named.Mapping.Groups.Count > 0)
            return named.Read(table);
        string[] found = named.Mapping.IgnoresGroupColumn ? ["all"] : named.GroupsIn(table);
        return new ProfileBuilder(file.Data, found, file.Open).Read(table);
    }

    private static Economy ReadEconomy(TomlNode settings)
    {
        var usual = new Economy();
        return new()
        {
            PensionYears = settings["pension_years"]?.Whole ?? usual.PensionYears,
            Threat = settings["threat"]?.Choice<Threat>() ?? usual.Threat,
            Overflow = settings["overflow"]?.Choice<Overflow>() ?? usual.Overflow,
            Weighting = settings["weighting"]?.Choice<Averaging>() ?? usual.Weighting,
        };
    }

    /// <summary>The moments of the named groups, or of all if none is named.</summary>
    private static IEnumerable<Moment> MomentsOf(IReadOnlyList<string> groups, Targets data)
    {
        if (groups.Count == 0)
            return data.Moments;
        string[] present = [.. data.Moments.Select(moment => moment.Key.Group).Distinct()];
        string[] wanted = [.. groups.Select(group => Text.OneOf(group, present, "group in the data"))];
        return data.Moments.Where(moment => wanted.Contains(moment.Key.Group));
    }
}
