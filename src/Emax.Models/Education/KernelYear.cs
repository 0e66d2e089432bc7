using Emax.Native;
using static Emax.Models.Education.Schooling;

namespace Emax.Models.Education;

/// <summary>Tabulates one age's rules for the kernel.</summary>
internal static class KernelYear
{
    public static EducationYear Of(Society society, YearDraws draws, ValueTables now, ValueTables next)
    {
        var (age, welfare) = (now.Age, society.WelfareAt(now.Age));
        var schedules = (
            from married in (bool[])[true, false]
            from children in Enumerable.Range(0, MostChildren + 1)
            select society.TaxAt(age).Steps(married, children)
        ).ToList();
        var moves = (
            from knot in Enumerable.Range(0, now.Knots)
            from hours in Enumerable.Range(0, 3)
            select next.Locate(now.Experience(knot) + hours / 2.0)
        ).ToList();
        var scalars = new emax_education_year
        {
            knots = now.Knots,
            draws = draws.Count,
            tax_steps = Math.Max(1, schedules.Max(steps => steps.Length)),
            can_study = age <= LastSchoolAge ? 1 : 0,
            can_conceive = age <= LastFertileAge ? 1 : 0,
            joint_taxes = (int)society.JointTaxes,
            partner_hours = YearDraws.PartnerHours(age),
            discount = (float)society.Discount,
            curvature = (float)society.Curvature,
            substitution = (float)society.Substitution,
            log2_spouse_share = (float)Math.Log2(Society.SpouseShare),
            couple_goods = (float)society.CoupleGoods,
            mother_goods = (float)(1 - society.Sexes[Woman].TimeWeight),
            unmarried_pregnancy = (float)society.UnmarriedPregnancy,
            welfare_taper = (float)welfare.Earnings,
            welfare_utility = (float)welfare.Utility,
        };
        emax_education_family Family(int children) =>
            new()
            {
                log2_adults = (float)Math.Log2(1 - Society.ChildrensShare[children]),
                log2_each_child = children == 0 ? 0 : (float)Math.Log2(Society.ChildrensShare[children] / children),
                size_factor = (float)society.SizeFactors[children],
                welfare = (float)(welfare.Constant + welfare.PerChild * children),
            };
        return new(
            scalars,
            SexOf(society, Woman, draws, now),
            SexOf(society, Man, draws, now),
            [.. moves.Select(move => move.Knot)],
            Floats(moves.Select(move => move.Weight)),
            Grid([2, Tastes, Tastes], at => society.NextTastes(Math.Log(society.TasteNodes[at[1]]), at[0] == 1)[at[2]]),
            Grid([2, 2], at => at[1] == 1 ? society.IllNext(at[0]) : 1 - society.IllNext(at[0])),
            draws.Partners,
            Grid([LevelCount, LevelCount, 2], at => society.Match(at[0], at[1], at[2] == 1)),
            Grid([MostChildren + 1, draws.Count], at =>
                society.Pregnancy(at[0], age, lastYear: false, draws.Pregnancy[at[1]])
            ),
            Floats(draws.Match),
            Floats(draws.School),
            Floats(draws.Support),
            [.. Enumerable.Range(0, MostChildren + 1).Select(Family)],
            Grid([4, 3], at =>
                at[0] < 3
                    ? society.CoupleTime(at[0], at[1])
                    : society.Sexes[Woman].TimeWeight * society.TimeTerms[at[1]]
            ),
            [
                .. from steps in schedules
                from i in Enumerable.Range(0, scalars.tax_steps)
                let step = steps.ElementAtOrDefault(i)
                select new emax_education_step { start = (float)step.Start, slope = (float)step.Slope },
            ]
        );
    }

    /// <summary>The same rules with a constant off every option, each of which has either leisure or school.</summary>
    public static EducationYear Less(this EducationYear year, float shift)
    {
        EducationYear.Sex Shifted(EducationYear.Sex sex) =>
            sex with
            {
                Leisure = Array.ConvertAll(sex.Leisure, value => value - shift),
                School = Array.ConvertAll(sex.School, value => value - shift),
            };
        return year with { Women = Shifted(year.Women), Men = Shifted(year.Men) };
    }

    private static EducationYear.Sex SexOf(Society society, int sex, YearDraws draws, ValueTables now)
    {
        var own = society.Sexes[sex];
        return new(
            new()
            {
                meet = (float)own.Meeting(now.Age, inSchool: false),
                meet_in_school = (float)own.Meeting(now.Age, inSchool: true),
                children_weight_single = (float)own.ChildrenWeightSingle,
                children_weight_married = (float)own.ChildrenWeightMarried,
            },
            Grid([LevelCount, Abilities, now.Knots, draws.Count], at =>
                own.Wage(at[0], at[1], now.Experience(at[2]), draws.Wages[sex][at[3]])
            ),
            Grid([LevelCount, now.Knots, 2, 3, 3], at =>
                own.MostOnOffer(at[3], at[0], now.Experience(at[1]), at[2])[at[4]]
            ),
            Grid([LevelCount, 2, Tastes, 2, 3], at =>
                own.Leisure(at[0], at[1], sex == Woman ? society.TasteNodes[at[2]] : society.HisTaste, at[3], at[4])
            ),
            Grid([YearsCount, Schooling.Backgrounds, Abilities], at => own.School(at[0], at[1], at[2])),
            Grid([LevelCount, LevelCount], at => own.PartnerLevels(at[0], now.Age)[at[1]]),
            Grid([2], at => society.Wedding(at[0])),
            Grid([MostChildren + 1], at => own.Divorce(at[0]))
        );
    }

    private static float[] Floats(IEnumerable<double> values) => [.. values.Select(value => (float)value)];

    /// <summary>A function of several indices, the last fastest.</summary>
    private static float[] Grid(int[] sizes, Func<int[], double> value)
    {
        var (table, at) = (new float[sizes.Aggregate((a, b) => a * b)], new int[sizes.Length]);
        for (int i = 0; i < table.Length; i++)
        {
            table[i] = (float)value(at);
            for (int digit = sizes.Length - 1; digit >= 0 && ++at[digit] == sizes[digit]; digit--)
                at[digit] = 0;
        }
        return table;
    }
}
