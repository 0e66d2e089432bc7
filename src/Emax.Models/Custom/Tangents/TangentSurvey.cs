using System.Runtime.InteropServices;
using Emax.Native;

namespace Emax.Models.Custom;

/// <summary>
/// Measures some moments at a centre and its neighbours. To first order the tangents give each neighbour's crowd, which
/// is measured as any other: by the formulas at its own parameters. So no moment needs a derivative of its own.
/// </summary>
internal sealed class TangentSurvey(TangentSolver solver, MomentDefinition[] moments)
{
    /// <summary>By life.</summary>
    private readonly CrowdSurvey[] surveys = Array.ConvertAll(solver.Lives, life => new CrowdSurvey(
        life,
        moments,
        life.Type
    ));

    /// <inheritdoc cref="CrowdSurvey.OriginMask"/>
    public long? OriginMask => surveys[0].OriginMask;

    /// <inheritdoc cref="CrowdSurvey.ReadsMasses"/>
    public bool ReadsMasses => surveys[0].ReadsMasses;

    /// <summary>
    /// By life and moment. A thread takes several lives through each crowd, while that is in its cache.
    /// </summary>
    public List<CellTally>[][] Measure(DualCrowd[] crowds, RunOptions run)
    {
        int parts = Math.Min(run.Threads, surveys.Length);
        int MeasurePart(int part)
        {
            using var tables = solver.NewTables();
            var spare = new Spare(
                tables.Borrow(solver.TableLength),
                tables.Borrow(solver.TableLength),
                new emax_custom_totals[solver.Centre.Space.MostStates]
            );
            foreach (var crowd in crowds)
            {
                for (int life = part; life < surveys.Length; life += parts)
                    surveys[life].Measure(CrowdOf(life, crowd, spare));
            }
            return part;
        }
        run.Map(parts, MeasurePart);
        return Array.ConvertAll(surveys, survey => survey.Tallies);
    }

    /// <summary>The tables that no moment reads are left as the centre's.</summary>
    private Crowd CrowdOf(int life, DualCrowd crowd, Spare spare)
    {
        void Read(Dual table, Span<double> own)
        {
            if (life == 0)
                table.Entries.Span.CopyTo(own);
            else
                table.GetNeighbour(life - 1, own[..table.Entries.Length]);
        }
        Memory<double> OwnIf(bool isRead, Dual table, Memory<double> own)
        {
            if (isRead)
                Read(table, own.Span);
            return isRead ? own : table.Entries;
        }

        var stage = solver.Lives[life].Stages[crowd.Rules.Stage];
        var savings = OwnIf(surveys[life].ReadsSavings, crowd.Rules.Savings, spare.Savings);
        var mass = OwnIf(surveys[life].ReadsMasses, crowd.Mass, spare.Mass);
        var flows = new double[crowd.Flows.Entries.Length];
        Read(crowd.Flows, flows);
        Read(crowd.Totals, MemoryMarshal.Cast<emax_custom_totals, double>(spare.Totals.AsSpan()));
        return new(
            stage.Period,
            new(stage, crowd.Rules.Values.Entries, savings),
            mass,
            spare.Totals,
            crowd.Traced,
            flows
        );
    }

    /// <summary>Room for the crowd that a thread is measuring.</summary>
    private sealed record Spare(Memory<double> Mass, Memory<double> Savings, emax_custom_totals[] Totals);
}
