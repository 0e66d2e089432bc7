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
var call = new Invocation(
    args,
    Console.Out,
    Console.Error,
    OutIsTerminal: !Console.IsOutputRedirected,
    ErrorIsTerminal: !Console.IsErrorRedirected,
    stop.Token
);
return CommandLine.Run(call);
