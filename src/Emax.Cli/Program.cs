using System.Runtime.InteropServices;
using Emax.Cli;

using var stop = new CancellationTokenSource();

// The first signal stops the work between two solves, so that the checkpoint is whole; a second one kills.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = !stop.IsCancellationRequested;
    stop.Cancel();
}

using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
return CommandLine.Run(
    new(args, Console.Out, Console.Error, !Console.IsOutputRedirected, !Console.IsErrorRedirected, stop.Token)
);
