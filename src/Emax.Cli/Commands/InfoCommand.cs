using System.CommandLine;
using Emax.Data;
using Emax.Models;

namespace Emax.Cli;

internal static class InfoCommand
{
    public static Command Create(Invocation call) =>
        new Command("info", "Shows the version, back end, instruction set, threads and BLAS").Does(parsed =>
        {
            var engine = Engine.For(Options.BackendOf(parsed));
            new ProgressLog(call.Error, isTerminal: false).Say("warning", new[] { engine.Notice }.OfType<string>());
            call.Out.WriteLine(
                $"""
                version: {Release.Current}
                backend: {engine.Name}
                instruction set: {engine.Kernel?.InstructionSet ?? "none"}
                threads: {Options.RunOf(parsed).Threads}
                blas: {DenseAlgebra.Best.Name}
                stata: {(Native.ReadStat.IsInstalled ? "ReadStat" : "not available, since libreadstat.so.1 is missing")}
                examples: {string.Join(", ", Source.Examples)}
                """
            );
        });
}
