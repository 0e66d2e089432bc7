namespace Emax.Models.FamilySearch;

/// <summary>
/// Couples' moments under names such as <c>share_uu</c> and <c>mean_wage_wife_ee</c>, in the columns
/// <c>sample,moment,value,bootstrap_se</c>.
/// </summary>
internal static class SippMoments
{
    public static Targets Read(TableReader table, IReadOnlyList<string> groups)
    {
        int sampleColumn = table.Column("sample");
        int nameColumn = table.Column("moment");
        int valueColumn = table.Column("value");
        int errorColumn = table.Column("bootstrap_se");

        var moments = new List<Moment>();
        var rows = new Dictionary<MomentKey, long>();
        while (table.Read())
        {
            var (variable, cell) = Translate(table.Words(nameColumn)) ?? throw UnknownName(table, nameColumn);
            var key = new MomentKey(GroupOf(table.Words(sampleColumn), groups), variable, 0, cell);
            if (!rows.TryAdd(key, table.Row))
                throw table.Error($"{key} is also in row {rows[key]}.");
            moments.Add(new(key, table.Required(valueColumn)) { Se = table.Within(errorColumn, Domain.NonNegative) });
        }
        if (moments.Count == 0)
            throw new InputException($"{table.Source} has a header but no rows.");

        return new(new MomentSet(moments))
        {
            Notes = [.. table.Notes],
            Origin = key => $"{table.Source}, row {rows.GetValueOrDefault(key)}",
        };
    }

    /// <summary>Our name for one of the authors' moments; null if it has none.</summary>
    private static (string Variable, string Cell)? Translate(string name) =>
        name.ToLowerInvariant().Split('_') switch
        {
            ["share", var status] => ("status", status),
            ["transition", var from, var to] => ($"from_{from}", to),
            ["mean", "wealth", var status] => ("wealth", status),
            ["sd", "wealth", var status] => ("wealth_sd", status),
            ["mean", "wage", var spouse, var status] => WageMoment($"wage_{spouse}", spouse, status),
            ["sd", "wage", var spouse, var status] => WageMoment($"wage_{spouse}_sd", spouse, status),
            ["job", "to", "job", var spouse] => ($"job_to_job_{spouse}", "any"),
            _ => null,
        };

    /// <summary>The authors give wages by the couple's status, and we by the other spouse's.</summary>
    private static (string Variable, string Cell)? WageMoment(string variable, string spouse, string status)
    {
        if (status == "ee")
            return (variable, "employed");
        string asSoleEarner = spouse == "husband" ? "eu" : "ue";
        return status == asSoleEarner ? (variable, "nonemployed") : null;
    }

    private static string GroupOf(string sample, IReadOnlyList<string> groups) =>
        groups.FirstOrDefault(group => group.Equals(sample, StringComparison.OrdinalIgnoreCase)) ?? sample;

    private static InputException UnknownName(TableReader table, int column) =>
        table.Error(
            column,
            $"is '{table.Words(column)}', but must be like share_uu, transition_ue_ee, mean_wage_wife_ee, "
                + "sd_wage_husband_eu, mean_wealth_ee or job_to_job_wife."
        );
}
