using System.Runtime.InteropServices;
using Punctual.Cli;
using Punctual.Formats;
using Punctual.OrTools;

bool searches = args is ["solve" or "promise" or "advise", ..];
if (searches && Environment.ProcessorCount > 1)
    WarmUp.Start();

// The first signal ends a search, so that its best schedule is written, or stops a server cleanly. Any other ends the
// process.
using var stop = new CancellationTokenSource();
void Stop(PosixSignalContext signal)
{
    signal.Cancel = (searches || args is ["serve", ..]) && !stop.IsCancellationRequested;
    if (signal.Cancel)
        stop.Cancel();
    else
        Drafts.Abandon();
}

using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, _ => Drafts.Abandon());
int status = App.Run(args, new(Console.Out, Console.Error) { IsLive = !Console.IsErrorRedirected, Stop = stop.Token });

// An ordinary exit would take OR-Tools apart under a thread that is still in it.
if (NativeCalls.AreRunning && !OperatingSystem.IsWindows())
    ExitAtOnce(status);
return status;

[DllImport("libc", EntryPoint = "_exit")]
static extern void ExitAtOnce(int status);
