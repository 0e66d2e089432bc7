using Emax.Native;

namespace Emax.Models.FamilySearch;

/// <summary>One type's moments without simulation: the whole distribution of couples is moved forward.</summary>
internal sealed class ExactCouples(CoupleSolver solver, CoupleRules rules, CoupleMoments moments)
{
    private readonly FamilyProblem problem = rules.Problem;

    public ClusteredRatios.Sums Tally(IReadOnlyList<StartingCouple> couples)
    {
        var wages = solver.Settings.Wages();
        var starts = couples
            .Select(couple =>
                (
                    Column: problem.Column(
                        FamilySettings.JobOf(wages, couple.HisWage),
                        FamilySettings.JobOf(wages, couple.HerWage)
                    ),
                    Position: rules.PositionOf(couple.Wealth),
                    couple.Months,
                    couple.Weight
                )
            )
            .OrderBy(start => start.Column)
            .ToArray();
        var sums = new ClusteredRatios.Sums(moments.Ratios);
        foreach (var timing in moments.Timings.Distinct())
        {
            sums.Factors = [.. moments.Timings.Select(own => Equals(own, timing) ? 1.0 : 0)];
            TallyUnder(timing, starts, sums);
        }
        return sums;
    }

    /// <summary>
    /// Months are pooled and the rules never change, so one table serves as the running total, as in Horner's rule.
    /// </summary>
    private void TallyUnder(
        Timing? timing,
        (int Column, double Position, int Months, double Weight)[] starts,
        ClusteredRatios.Sums sums
    )
    {
        var mass = new double[problem.TableLength];
        for (int later = starts.Max(start => start.Months) - 1; later >= 0; later--)
        {
            if (later == 0)
                TallyMoves(sums, mass);
            solver.Move(rules, problem, mass);
            double observed = timing?[later] ?? 1;
            foreach (var (column, position, months, whole) in starts)
            {
                double weight = months > later ? observed * whole : 0;
                double upper = weight * (position - (int)position);
                mass[column + (int)position] += weight - upper;
                if (upper > 0)
                    mass[column + (int)position + 1] += upper;
            }
        }
        TallyMonths(sums, mass);
    }

    private void TallyMonths(ClusteredRatios.Sums sums, double[] mass)
    {
        for (int column = 0; column < problem.Jobs * problem.Jobs; column++)
        {
            var (his, hers) = Math.DivRem(column, problem.Jobs);
            double total = 0,
                wealth = 0,
                square = 0;
            for (int i = 0; i < problem.Points; i++)
            {
                double here = mass[column * problem.Stride + i],
                    amount = problem.Wealth[i];
                (total, wealth, square) = (total + here, wealth + here * amount, square + here * amount * amount);
            }
            if (total > 0)
                moments.Month(
                    sums,
                    his == 0 ? 0 : problem.Husband.Incomes[his],
                    hers == 0 ? 0 : problem.Wife.Incomes[hers],
                    wealth / total,
                    square / total,
                    total
                );
        }
    }

    /// <summary>Moves each status alone; and again with only one spouse's better offers, to find who changed job.</summary>
    private void TallyMoves(ClusteredRatios.Sums sums, double[] origins)
    {
        var (part, separated, laidOff) = (new double[origins.Length], new double[2], new double[2]);
        static FamilyProblem.Spouse OffersOnly(FamilyProblem.Spouse spouse) =>
            spouse with
            {
                Events = [.. spouse.Events.Select(chance => chance with { keep = 0, lose = 0 })],
            };
        FamilyProblem[] withOffer =
        [
            problem with
            {
                Husband = OffersOnly(problem.Husband),
            },
            problem with
            {
                Wife = OffersOnly(problem.Wife),
            },
        ];
        double[] layoffRates = [rules.Household.Husband.LayoffRate, rules.Household.Wife.LayoffRate];
        for (int before = 0; before < 4; before++)
        {
            double[] Destinations(FamilyProblem events)
            {
                Array.Clear(part);
                foreach (var columns in ColumnsOf(before))
                    origins.AsSpan(columns).CopyTo(part.AsSpan(columns));
                solver.Move(rules, events, part);
                return
                [
                    .. Enumerable
                        .Range(0, 4)
                        .Select(status => ColumnsOf(status).Sum(columns => Total(part.AsSpan(columns)))),
                ];
            }

            double[] moved = Destinations(problem);
            double[]?[] changed =
            [
                .. withOffer.Select(
                    (events, spouse) => CoupleMoments.Works(before, spouse) == 1 ? Destinations(events) : null
                ),
            ];
            foreach (int after in Enumerable.Range(0, 4).Where(after => moved[after] > 0))
            {
                double Changed(int spouse) =>
                    CoupleMoments.Works(after, spouse) * (changed[spouse]?[after] ?? 0) / moved[after];
                moments.Move(sums, before, after, [Changed(0), Changed(1)], moved[after]);
                foreach (int spouse in Enumerable.Range(0, 2).Where(spouse => changed[spouse] is not null))
                    (separated[spouse], laidOff[spouse]) = (
                        separated[spouse] + moved[after] * (1 - CoupleMoments.Works(after, spouse)),
                        laidOff[spouse] + moved[after] * layoffRates[spouse]
                    );
            }
        }
        foreach (int spouse in Enumerable.Range(0, 2).Where(spouse => separated[spouse] > 0))
            moments.Separation(sums, spouse, Math.Max(0, 1 - laidOff[spouse] / separated[spouse]), separated[spouse]);
    }

    private IEnumerable<Range> ColumnsOf(int status) =>
        (CoupleMoments.Works(status, 0) == 1 ? Enumerable.Range(1, problem.Jobs - 1) : [0]).Select(his =>
            CoupleMoments.Works(status, 1) == 1
                ? problem.Column(his, 1)..problem.Column(his + 1, 0)
                : problem.Column(his, 0)..problem.Column(his, 1)
        );

    private static double Total(ReadOnlySpan<double> masses)
    {
        // Columns are whole multiples of four long.
        var sum = System.Runtime.Intrinsics.Vector256<double>.Zero;
        for (int i = 0; i < masses.Length; i += 4)
            sum += System.Runtime.Intrinsics.Vector256.Create(masses[i..]);
        return sum[0] + sum[1] + sum[2] + sum[3];
    }
}
