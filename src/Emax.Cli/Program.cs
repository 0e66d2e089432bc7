using System.Runtime.InteropServices;
using Emax;
using Emax.Cli;

using var stop = new CancellationTokenSource();

// A second signal changes nothing: some tools send two at once, and the first ends the program within a second.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = true;
    stop.Cancel();
}

using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
var heartbeat = new Heartbeat(Console.Error, isTerminal: !Console.IsErrorRedirected);
var call = new Invocation(
    args,
    heartbeat.Watch(Console.Out),
    heartbeat.Watch(Console.Error),
    OutIsTerminal: !Console.IsOutputRedirected,
    ErrorIsTerminal: !Console.IsErrorRedirected,
    stop.Token
);

// Whoever asks for JSON may be parsing both streams.
if (!args.Contains("--json"))
    heartbeat.Start();

int status = CommandLine.Failure;
bool hasEnded = StoppableWork.TryFinish(() => status = CommandLine.Run(call), stop.Token);
EarlyExit.CleanUp();
if (hasEnded)
    return status;

// Even the last words may block, on a pipe that nobody reads.
StoppableWork.TryFinish(() => CommandLine.SayStopped(call), stop.Token);
return CommandLine.Failure;
