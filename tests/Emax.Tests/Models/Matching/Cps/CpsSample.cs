using Emax.Models.Matching;
using MathNet.Numerics.Distributions;

namespace Emax.Tests.Matching;

/// <summary>
/// People drawn at random, interviewed for four months, left for eight, and interviewed for four more. They have
/// birthdays, unequal weights, and lasting differences in pay and in how often they move. Movers drop out more, and the
/// well paid report less; only the link and wage weights undo that. Some change their group while they are left.
/// </summary>
internal sealed class CpsSample(CpsPopulation[] populations, int seed)
{
    private const double LastingWageSd = 0.4;
    private const double PassingWageSd = 0.15;

    private readonly Random random = new(seed);
    private readonly Dictionary<(string Group, int Age), double[]> shares = [];

    public List<CpsRecord> Draw(int people) => [.. Enumerable.Range(0, people).SelectMany(RecordsOf)];

    private List<CpsRecord> RecordsOf(int person)
    {
        var group = populations[random.Next(populations.Length)];
        int firstMonth = random.Next(40);
        int monthsOld = random.Next(12 * (CpsPopulation.FirstAge - 2), 12 * (group.LastAge + 1));
        double weight = 2000 * Math.Exp(Normal.Sample(random, 0, 0.4));
        double skill = MeanOneFactor(LastingWageSd);
        double mobility = Chance(0.5) ? 0.5 : 1.5;
        bool isSoldier = Chance(0.01);
        var status = UsualStatus(group, monthsOld / 12);

        var records = new List<CpsRecord>();
        for (int month = 0; month < 16; month++)
        {
            int age = (monthsOld + month) / 12;
            if (month == 8 && Chance(0.02))
            {
                group = populations[random.Next(populations.Length)];
                status = UsualStatus(group, age);
            }
            var next = NextStatus(group, age, status, mobility);
            if (month is < 4 or >= 12)
            {
                int inSample = month < 4 ? month + 1 : month - 7;
                var record = new CpsRecord(
                    person,
                    firstMonth + month,
                    inSample,
                    group.Name,
                    age,
                    isSoldier ? null : status,
                    weight
                );
                double chanceToStay = next == status ? 0.97 : 0.8;
                bool stays = Chance(chanceToStay);
                weight /= chanceToStay;
                bool isOutgoing = inSample is 4 or 8;
                records.Add(
                    isOutgoing ? WithPay(record, group, skill) : record with { LinkWeight = stays ? weight : 0 }
                );
                if (!stays)
                    break;
            }
            status = next;
        }
        return records;
    }

    private CpsRecord WithPay(CpsRecord record, CpsPopulation group, double skill)
    {
        double chanceToReport = skill > 1 ? 0.7 : 0.95;
        bool reports = record.Status == LaborStatus.Employed && Chance(chanceToReport);
        return record with
        {
            Wage = reports ? group.WageAt(record.Age) * skill * MeanOneFactor(PassingWageSd) : null,
            WageWeight = 4 * record.Weight / chanceToReport,
            HoursVary = Chance(0.05),
        };
    }

    private LaborStatus UsualStatus(CpsPopulation group, int age)
    {
        if (!shares.TryGetValue((group.Name, age), out double[] usual))
            shares[(group.Name, age)] = usual = CpsPopulation.Stationary(group.MovesAt(age));
        return (LaborStatus)Categorical.Sample(random, usual);
    }

    /// <summary>Mobility scales all exits alike, so it leaves the shares and the mean chances as they are.</summary>
    private LaborStatus NextStatus(CpsPopulation group, int age, LaborStatus status, double mobility)
    {
        double[] chances = [.. group.MovesAt(age).Row((int)status) * mobility];
        chances[(int)status] += 1 - mobility;
        return (LaborStatus)Categorical.Sample(random, chances);
    }

    private double MeanOneFactor(double sd) => Math.Exp(Normal.Sample(random, -sd * sd / 2, sd));

    private bool Chance(double chance) => random.NextDouble() < chance;
}
