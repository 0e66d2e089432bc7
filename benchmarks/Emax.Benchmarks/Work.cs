using Emax.Data;
using Emax.Models;
using Emax.Models.JobSearch;
using Emax.Native;

namespace Emax.Benchmarks;

/// <summary>The job-search evaluations that several benchmarks run, or are measured against.</summary>
internal static class Work
{
    public const string Example = "rendon-2007";

    /// <summary>Of the two groups of 2007, the slower for the kernel.</summary>
    public const string Group = "white";

    public static RunOptions TwoThreads { get; } = new() { Threads = 2 };

    /// <summary>The published parameters of 2007, by default on the best kernel for this machine.</summary>
    public static JobSearchModel Rendon(JobSearchSettings settings, Engine? engine = null)
    {
        var parameters = ModelFile.Load(Example).Model.Parameters;
        var values = parameters.Select(parameter => KeyValuePair.Create(parameter.Path, parameter.Value));
        return new(values, settings, engine ?? new(Kernel.Load()));
    }

    /// <summary>One criterion evaluation of the job-search baseline: a group's eight types.</summary>
    public static void TextbookEvaluation() =>
        Textbook.JobSearch(Rendon(new() { Method = JobSearchMethod.Grid }), Group);

    public static void Evaluate(Model model, int threads, int times)
    {
        for (int i = 0; i < times; i++)
            model.Solve(new(model.Parameters, Group), new() { Threads = threads }).Dispose();
    }

    /// <summary>Solves all groups, and names their moments too.</summary>
    public static void MakeMoments(Model model, int threads, int times)
    {
        for (int i = 0; i < times; i++)
            model.Moments(run: new() { Threads = threads });
    }
}
