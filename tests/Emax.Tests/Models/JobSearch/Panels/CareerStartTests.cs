namespace Emax.Tests;

public class CareerStartTests
{
    private const string Unseen = "start of the career is not seen: ";

    // People are named after what sets them apart.
    private const string Panel = """
        id,year,status,school,grade,age
        young,1980,unemployed,1,11,17
        young,1981,employed,0,12,18
        old,1980,unemployed,1,11,24
        old,1981,unemployed,0,12,25
        ageless,1980,unemployed,1,11,
        ageless,1981,unemployed,0,12,
        late,1980,employed,0,12,19
        late,1981,employed,0,12,20
        student,1980,unemployed,1,11,17
        student,1981,unemployed,1,11,18
        absent,1980,unemployed,1,11,17
        absent,1983,employed,0,12,20
        blank,1980,employed,,,20
        """;

    private static readonly string[] Mapping = ["columns={person='id',time='year'}", "period=year"];

    [TestCase(
        "{first='school == 0'}",
        "the condition of data.start never holds|people|1",
        "the condition of data.start holds at the first interview|people|1"
    )]
    [TestCase(
        "{after_last='school == 1'}",
        "the condition of data.start never holds|people|1",
        "the condition of data.start still holds at the last interview|people|1"
    )]
    [TestCase("{stops_rising='grade'}", "the column of data.start never rises|people|2")]
    public void Each_cause_of_an_unseen_start_is_counted_apart(string rule, params string[] own)
    {
        string[] common =
        [
            "what data.start looks at is missing in every row|people|1",
            "it falls in a gap between interviews|people|1",
        ];
        var dropped = SmallPanel.Read(Panel, [.. Mapping, $"start={rule}"]).Dropped();
        var unseen = dropped.Where(line => line.StartsWith(Unseen, StringComparison.Ordinal));
        Assert.That(unseen, Is.EquivalentTo(own.Concat(common).Select(cause => Unseen + cause)));
        Assert.That(dropped, Does.Contain("kept: all|people|3"));
    }

    [Test]
    public void A_condition_may_speak_of_the_row_where_a_career_starts()
    {
        var data = SmallPanel.Read(
            Panel,
            [.. Mapping, "start={after_last='school == 1'}", "people='at start age <= 21'"]
        );
        string[] counted =
        [
            "fails \"at start age <= 21\"|people|1",
            "a missing value leaves \"at start age <= 21\" open|people|1",
            "kept: all|people|1",
        ];
        Assert.That(data.Dropped(), Is.SupersetOf(counted));
        Assert.That(data.Value("status", 1, "employed"), Is.EqualTo(1));
    }

    [Test]
    public void Those_without_a_row_at_their_start_cannot_meet_a_condition_on_it()
    {
        var data = SmallPanel.Read(Panel, [.. Mapping, "start={time=1981}", "people='at start school == 0'"]);
        Assert.That(data.Dropped(), Does.Contain("no row at the start, for the conditions on it|people|2"));
    }
}
