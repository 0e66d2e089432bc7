namespace Emax.Data;

/// <summary>
/// Whether what a file says of itself still holds. Its labels and its paper vouch for certain parameters, which the
/// command line or an edit may have changed.
/// </summary>
internal sealed class Provenance(ModelInput file, Reading reading, Overrides overrides, Model model)
{
    /// <summary>
    /// The examples that this file may be an edited copy of. Other data makes one of a calibrated example too.
    /// </summary>
    private IEnumerable<BundledExample> Originals
    {
        get
        {
            bool isRecalibrated = file.Kind is ICalibrates && overrides.ChangesData;
            bool isExampleItself = file.Files.ModelFile.IsBundled && !isRecalibrated;
            return isExampleItself ? [] : BundledExample.Of(file.Kind);
        }
    }

    /// <summary>The file's <c>[labels]</c> by group. Those that no longer hold are amended, in the tree too.</summary>
    public Dictionary<string, string> ReadLabels()
    {
        var labels = WrittenLabels();
        if (labels.Count == 0)
            return labels;

        void Amend(string group, string label)
        {
            labels[group] = label;
            file.Root.Set($"labels.{group}", label);
        }

        foreach (string group in overrides.GroupsChanged(model).Where(labels.ContainsKey))
            Amend(group, $"{labels[group]}, changed with --set");
        foreach (string group in labels.Keys.Where(group => IsEdited(group, labels[group])).ToList())
            Amend(group, $"changed from the example, which has {labels[group]}");
        return labels;
    }

    /// <summary>Whether neither the command line nor an edit has changed the paper's parameters.</summary>
    public bool HasParametersOf(Publication paper)
    {
        if (overrides.GroupsChanged(model).Length > 0)
            return false;
        var published = Originals.Select(example => example.ParametersOf(paper)).OfType<ParameterSet>();
        return !published.Any(parameters =>
            model.Groups.Any(group => BundledExample.Differs(model, group, parameters))
        );
    }

    /// <summary>
    /// The paper with only those stored findings and notes that were written for the model as it is run: none if the
    /// command line has changed it, and none of an example's if the file has been edited.
    /// </summary>
    public Publication AsRun(Publication paper, bool otherEstimation)
    {
        if (otherEstimation || RunsOtherGroups() || overrides.ChangesModel || reading.Data is not null)
            return paper.Without([.. paper.Findings, .. paper.Notes]);
        if (Originals.Any(example => example.IsCopiedBy(file.Files.All)))
            return paper;
        return paper.Without([.. Originals.SelectMany(example => example.Prose)]);
    }

    private Dictionary<string, string> WrittenLabels()
    {
        var labels = new Dictionary<string, string>();
        foreach (var (key, label) in file.Root.TableAt("labels").Entries)
        {
            var groups =
                key == "*" ? model.Groups : [InputException.At(label.Place, () => model.GroupNamed(key.Trim()))];
            foreach (string group in groups)
                labels[group] = label.Words;
        }
        return labels;
    }

    private bool IsEdited(string group, string label) =>
        Originals
            .Select(example => example.ParametersLabelled(label))
            .Any(labelled => labelled is not null && BundledExample.Differs(model, group, labelled));

    private bool RunsOtherGroups()
    {
        var chosen = reading.Groups.ToHashSet(StringComparer.OrdinalIgnoreCase);
        return chosen.Count > 0 && !chosen.SetEquals(file.Root["default_groups"]?.AllWords ?? []);
    }
}
