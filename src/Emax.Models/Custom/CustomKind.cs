namespace Emax.Models.Custom;

/// <summary>The keys of a custom model file.</summary>
internal sealed class CustomKind : ModelKind
{
    public override string Name => CustomModel.Kind;

    public override IReadOnlyList<string> Keys =>
        [
            "settings",
            "solver",
            "states",
            "shocks",
            "choices",
            "formulas",
            "economy",
            "wealth",
            "moments",
            "ranges",
            TypeLayout.CommonKey,
            "groups",
        ];

    public override IReadOnlyList<string> DataKeys => SurveyReader.Keys;

    internal override string? CommonParametersKey => TypeLayout.CommonKey;

    public override Model Read(ModelInput file)
    {
        var types = new TypeLayout(file);
        return CustomModel.Of(DefinitionReader.Read(file.Root, types), types, file.Engine);
    }

    public override PanelReading Panel(ModelInput file, Model model)
    {
        var reader = new SurveyReader(file, (CustomModel)model);
        return new(reader.Mapping, reader.Read);
    }
}
