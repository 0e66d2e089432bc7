using CsCheck;

namespace Emax.Tests.Matching;

/// <summary>Flows of overlapping groups under link weights, against a plain join of adjacent years.</summary>
public class LinkedPanelTests
{
    private const string ModelText = """
        model = "life-cycle-matching"
        [data]
        ages = [30, 31]
        status = { employed = "E", unemployed = "U", nonparticipant = "N", drop = "X" }
        groups_where = { low = "group <= 2", high = "group >= 2" }
        """;

    private static readonly Gen<Row> AnyRow = Gen.Select(
        Gen.Int[1, 12],
        Gen.Int[1, 5],
        Gen.Int[1, 4],
        Gen.Int[0, 3].Select(draw => draw == 0 ? 32 : 30),
        Gen.Char["EEEUNX"].Select(letter => $"{letter}"),
        Gen.Int[0, 3],
        (person, year, group, age, status, weight) => new Row(person, year, group, age, status, weight)
    );

    [Test]
    public void Job_loss_is_the_weighted_share_of_links_that_start_in_the_group()
    {
        using var scratch = new Scratch();
        var file = ModelFile.Load(scratch.Write("own.toml", ModelText));
        void Check(Row[] drawn)
        {
            // This person gives both groups a link, whatever is drawn.
            Row[] rows =
            [
                .. drawn.DistinctBy(row => (row.Person, row.Year)),
                new(0, 1, 2, 30, "E", 1),
                new(0, 2, 4, 31, "E", 0),
            ];
            var lines = rows.Select(row =>
                $"{row.Person},{row.Year},{row.Group},{row.Age},{row.Status},{row.LinkWeight},10"
            );
            scratch.Write("p.csv", string.Join('\n', lines.Prepend("person,year,group,age,status,link_weight,wage")));

            var moments = file.ReadData(scratch["p.csv"]).Moments;

            Assert.That(moments["low", "pi_eu", 30, "mean"], Is.EqualTo(JobLoss(rows, 1, 2)).Within(1e-12));
            Assert.That(moments["high", "pi_eu", 30, "mean"], Is.EqualTo(JobLoss(rows, 2, 3, 4)).Within(1e-12));
        }

        Compare.ForAll(AnyRow.Array[20, 80], 50, Check);
    }

    private static double JobLoss(Row[] rows, params int[] groups)
    {
        var links =
            from now in rows
            join next in rows on (now.Person, now.Year + 1) equals (next.Person, next.Year)
            where now is { Age: 30, Status: "E" } && groups.Contains(now.Group) && next.Status != "X"
            select (Weight: (double)now.LinkWeight, IsLoss: next.Status == "U");
        return links.Where(link => link.IsLoss).Sum(link => link.Weight) / links.Sum(link => link.Weight);
    }

    private sealed record Row(int Person, int Year, int Group, int Age, string Status, int LinkWeight);
}
