namespace Emax.Models.FamilySearch;

/// <summary>Couples' moments under names such as <c>share_uu</c> and <c>mean_wage_wife_ee</c>, in the columns <c>sample,moment,value,bootstrap_se</c>.</summary>
internal static class SippMoments
{
    public static Targets Read(TableReader table, IReadOnlyList<string> groups)
    {
        var (sample, name, value, error) = (
            table.Column("sample"),
            table.Column("moment"),
            table.Column("value"),
            table.Column("bootstrap_se")
        );
        var (moments, rows) = (new List<Moment>(), new Dictionary<MomentKey, long>());
        while (table.Read())
        {
            var (variable, cell) = table.Words(name).ToLowerInvariant().Split('_') switch
            {
                ["share", var status] => ("status", status),
                ["transition", var from, var to] => ($"from_{from}", to),
                ["mean", "wealth", var status] => ("wealth", status),
                ["sd", "wealth", var status] => ("wealth_sd", status),
                [("mean" or "sd") and var kind, "wage", var spouse, var status]
                    when status == "ee" || status == (spouse == "husband" ? "eu" : "ue") => (
                    $"wage_{spouse}{(kind == "sd" ? "_sd" : "")}",
                    status == "ee" ? "employed" : "nonemployed"
                ),
                ["job", "to", "job", var spouse] => ($"job_to_job_{spouse}", "any"),
                _ => throw table.Error(
                    name,
                    $"is '{table.Words(name)}', but must be like share_uu, transition_ue_ee, mean_wage_wife_ee, sd_wage_husband_eu, mean_wealth_ee or job_to_job_wife."
                ),
            };
            string group = table.Words(sample);
            var key = new MomentKey(
                groups.FirstOrDefault(known => known.Equals(group, StringComparison.OrdinalIgnoreCase)) ?? group,
                variable,
                0,
                cell
            );
            moments.Add(
                rows.TryAdd(key, table.Row)
                    ? new(key, table.Required(value)) { Se = table.Within(error, Domain.NonNegative) }
                    : throw table.Error($"{key} is also in row {rows[key]}.")
            );
        }
        return moments.Count == 0
            ? throw new InputException($"{table.Source} has a header but no rows.")
            : new(new MomentSet(moments))
            {
                Notes = [.. table.Notes],
                Origin = key => $"{table.Source}, row {rows.GetValueOrDefault(key)}",
            };
    }
}
