using System.Diagnostics;
using System.Text;

namespace Emax.Cli;

/// <summary>Shows that the command is alive whenever it has printed nothing for a while.</summary>
internal sealed class Heartbeat(TextWriter error, bool isTerminal)
{
    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(0.1);
    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan PauseOnTerminal = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(10);

    private readonly Lock turn = new();
    private TimeSpan now;
    private TimeSpan lastPrinted;
    private TimeSpan pause = FirstPause;
    private bool isOnScreen;

    /// <summary>The same stream, whose output puts off the next beat and takes the last off a terminal.</summary>
    public TextWriter Watch(TextWriter stream) => new WatchedWriter(stream, this);

    /// <summary>It beats until the program ends, on a thread of its own, since the work may fill the pool.</summary>
    public void Start() => new Thread(Follow) { IsBackground = true }.Start();

    /// <summary>Beats if one is due at this time since the start.</summary>
    public void Advance(TimeSpan elapsed)
    {
        lock (turn)
        {
            now = elapsed;
            if (now - lastPrinted < (isOnScreen ? PauseOnTerminal : pause))
                return;
            lastPrinted = now;
            string clock = $"{(int)now.TotalHours}:{now.Minutes:00}:{now.Seconds:00}";
            if (isTerminal)
                ShowInPlaceOfBar(clock);
            else
                Log(clock);
        }
    }

    private void Follow()
    {
        var clock = Stopwatch.StartNew();
        try
        {
            while (true)
            {
                Thread.Sleep(Tick);
                Advance(clock.Elapsed);
            }
        }
        catch (IOException)
        {
            // A log on a full disk is no reason to end the work.
        }
    }

    /// <summary>The words after a progress bar stay as they are.</summary>
    private void ShowInPlaceOfBar(string clock)
    {
        error.Write($"\r[{$"Working, {clock}".PadRight(ProgressLog.BarWidth)}]");
        isOnScreen = true;
    }

    /// <summary>The lines come ever more seldom, so that a long job's log stays short.</summary>
    private void Log(string clock)
    {
        error.Write($"Still working after {clock}\n");
        pause = 2 * pause < LongestPause ? 2 * pause : LongestPause;
    }

    private void Print(TextWriter stream, ReadOnlySpan<char> text)
    {
        lock (turn)
        {
            if (isOnScreen)
                error.Write($"\r{new string(' ', ProgressLog.BarWidth + "[]".Length)}\r");
            isOnScreen = false;
            stream.Write(text);
            lastPrinted = now;
        }
    }

    private sealed class WatchedWriter(TextWriter stream, Heartbeat heartbeat) : TextWriter
    {
        public override Encoding Encoding => stream.Encoding;

        public override void Write(char value) => heartbeat.Print(stream, [value]);

        public override void Write(string? value) => heartbeat.Print(stream, value);

        public override void Write(char[] buffer, int index, int count) =>
            heartbeat.Print(stream, buffer.AsSpan(index, count));

        /// <summary>In one piece, so that the lines of two threads do not mix.</summary>
        public override void WriteLine(string? value) => Write(value + NewLine);

        public override void Flush() => stream.Flush();
    }
}
