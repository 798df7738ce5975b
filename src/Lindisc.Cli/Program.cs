using System.Runtime.InteropServices;
using Lindisc.Cli;
using Lindisc.Cli.Output;

using CancellationTokenSource interrupt = new();
using PosixSignalRegistration onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using PosixSignalRegistration onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
using StreamWriter errors = new(StandardStreams.OpenErrors()) { AutoFlush = true };
Terminal terminal = new(Console.OpenStandardInput(), StandardStreams.OpenOutput(), errors, !Console.IsErrorRedirected, interrupt.Token)
{
    InputFile = FileStatus.Of(StandardStream.Input),
    IsOutputClosed = () => !OperatingSystem.IsWindows() && UnixFiles.IsBroken(StandardStream.Output),
};
return Application.Run(args, terminal);

// The first signal asks for the best answer so far. A second one ends the process.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = !interrupt.IsCancellationRequested;
    interrupt.Cancel();
}
