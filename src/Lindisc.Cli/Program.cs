using System.Runtime.InteropServices;
using Lindisc.Cli;
using Lindisc.Cli.Output;
using Lindisc.Cli.Running;

// It is never disposed, since the watch below may fire as the program ends.
CancellationTokenSource interrupt = new();
using PosixSignalRegistration onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using PosixSignalRegistration onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
using StreamWriter errors = new(StandardStreams.OpenErrors()) { AutoFlush = true };
Terminal terminal = new(Console.OpenStandardInput(), StandardStreams.OpenOutput(), errors, !Console.IsErrorRedirected, interrupt.Token)
{
    InputFile = FileStatus.Of(StandardStream.Input),
    IsOutputClosed = () => !OperatingSystem.IsWindows() && UnixFiles.IsBroken(StandardStream.Output),
};

// A program that reads the events and is killed cannot stop this one, but its end of the pipe closes.
bool watchesReader = args.Contains(CommonOptions.EventsName) && !OperatingSystem.IsWindows();
using Timer? watch = watchesReader ? new(_ => StopIfUnread(), null, TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(1)) : null;
return Application.Run(args, terminal);

void StopIfUnread()
{
    if (UnixFiles.IsBroken(StandardStream.Errors))
    {
        interrupt.Cancel();
    }
}

// The first signal asks for the best answer so far. A second one ends the process.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = !interrupt.IsCancellationRequested;
    interrupt.Cancel();
}
