using System.Runtime.CompilerServices;
using Emax.Native;

namespace Emax.Models.FamilySearch;

/// <summary>
/// The choice of jobs by a whole distribution of couples, whose wages are spread evenly over their cells. A cell that
/// holds a reservation wage is split by it, and so the shares move continuously with the parameters.
/// </summary>
internal sealed class CellChoices
{
    /// <summary>The margin of a spouse who has no job to give up.</summary>
    private const double NoJob = double.PositiveInfinity;

    private readonly FamilyProblem problem;

    public CellChoices(CoupleRules rules)
    {
        problem = rules.Problem;
        Acceptable = Spouses.Each(_ => new double[problem.TableLength]);
        Staying = new double[problem.TableLength];
        SheQuitsFirst = new double[problem.TableLength];
        var margins = new JobMargins(rules);
        for (int point = 0; point < problem.Points; point++)
            ChooseAt(point, margins);
        Incumbents = new(rules, this);
    }

    /// <summary>By state, the share of a spouse's cell that lies above the reservation wage; 1 without a job.</summary>
    public BySpouse<double[]> Acceptable { get; }

    /// <summary>By state, the share of those with its jobs in hand who keep them all.</summary>
    public double[] Staying { get; }

    /// <summary>Of the rest, the share in which she quits. In the others he does, and all then choose again.</summary>
    public double[] SheQuitsFirst { get; }

    public Incumbents Incumbents { get; }

    /// <summary>Turns a table of the jobs in hand into one of the jobs that are kept.</summary>
    /// <param name="mass">The table.</param>
    /// <param name="spared">For each move of the incumbents, the mass that has no choice to make.</param>
    public void Apply(double[] mass, double[] spared)
    {
        Incumbents.AddTo(mass, spared, sign: -1);
        Choose(mass);
        Incumbents.AddTo(mass, spared, sign: 1);
    }

    private void Choose(double[] mass)
    {
        for (int his = 1; his < problem.Jobs; his++)
        {
            for (int hers = 1; hers < problem.Jobs; hers++)
                Quit(mass, his, hers);
        }
        for (int job = 1; job < problem.Jobs; job++)
        {
            Quit(mass, his: job, hers: 0);
            Quit(mass, his: 0, hers: job);
        }
    }

    /// <summary>
    /// Of couples who keep at most one of two jobs, the share who would keep his, among those who keep either.
    /// </summary>
    private static double ShareKeepingHis(JobMargins.Margin hisAlone, JobMargins.Margin hersAlone)
    {
        double hisWillDo = JobMargins.ShareAbove(hisAlone.Cells);
        double hersWillDo = JobMargins.ShareAbove(hersAlone.Cells);
        double bothWillDo = hisWillDo * hersWillDo;
        double eitherWillDo = hisWillDo + hersWillDo - bothWillDo;
        if (eitherWillDo == 0)
            return 0;
        double spread = Math.Sqrt(hisAlone.Rise * hisAlone.Rise + hersAlone.Rise * hersAlone.Rise);
        double hersIsBetter = JobMargins.ShareAbove((hersAlone.Gain - hisAlone.Gain) / spread);
        return Math.Min(1, (hisWillDo - bothWillDo * hersIsBetter) / eitherWillDo);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ChooseAt(int point, JobMargins margins)
    {
        var alone = Spouses.Each(_ => new JobMargins.Margin[problem.Jobs]);
        SetShares(problem.Column(0, 0) + point, NoJob, NoJob);
        for (int job = 1; job < problem.Jobs; job++)
        {
            alone.Husband[job] = margins.Of(Spouse.Husband, point, job, 0);
            alone.Wife[job] = margins.Of(Spouse.Wife, point, job, 0);
            SetShares(problem.Column(job, 0) + point, alone.Husband[job].Cells, NoJob);
            SetShares(problem.Column(0, job) + point, NoJob, alone.Wife[job].Cells);
            SheQuitsFirst[problem.Column(0, job) + point] = 1;
        }

        for (int his = 1; his < problem.Jobs; his++)
        {
            for (int hers = 1; hers < problem.Jobs; hers++)
            {
                int state = problem.Column(his, hers) + point;
                double hisMargin = margins.Of(Spouse.Husband, point, his, hers).Cells;
                double herMargin = margins.Of(Spouse.Wife, point, hers, his).Cells;
                SetShares(state, hisMargin, herMargin);
                if (Staying[state] < 1)
                    SheQuitsFirst[state] = ShareKeepingHis(alone.Husband[his], alone.Wife[hers]);
            }
        }
    }

    /// <summary>Few couples have both wages near their reservation wages, and those are split by the nearer.</summary>
    private void SetShares(int state, double hisMargin, double herMargin)
    {
        Acceptable.Husband[state] = JobMargins.ShareAbove(hisMargin);
        Acceptable.Wife[state] = JobMargins.ShareAbove(herMargin);
        Staying[state] = Math.Min(Acceptable.Husband[state], Acceptable.Wife[state]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Quit(double[] mass, int his, int hers)
    {
        int column = problem.Column(his, hers);
        int withoutHers = problem.Column(his, 0);
        int withoutHis = problem.Column(0, hers);
        var staying = Staying.AsSpan(column, problem.Points);
        for (int point = 0; point < staying.Length; point++)
        {
            if (staying[point] == 1)
                continue;
            double leaving = mass[column + point] * (1 - staying[point]);
            double byHer = leaving * SheQuitsFirst[column + point];
            mass[column + point] -= leaving;
            mass[withoutHers + point] += byHer;
            mass[withoutHis + point] += leaving - byHer;
        }
    }
}
