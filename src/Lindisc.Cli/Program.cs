using System.Runtime.InteropServices;
using Lindisc.Cli;

using CancellationTokenSource interrupt = new();
using PosixSignalRegistration onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using PosixSignalRegistration onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
using StreamWriter errors = new(Console.OpenStandardError()) { AutoFlush = true };
return Application.Run(
    args,
    new Terminal(Console.OpenStandardInput(), Console.OpenStandardOutput(), errors, !Console.IsErrorRedirected, interrupt.Token));

// The first signal asks for the best answer so far. A second one ends the process.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = !interrupt.IsCancellationRequested;
    interrupt.Cancel();
}
