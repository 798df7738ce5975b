using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Text;
using Lindisc.Cli.Commands;
using Lindisc.Cli.Output;
using Lindisc.Cli.Running;
using Lindisc.Formats;

namespace Lindisc.Cli;

/// <summary>Parses the command line, runs one command, and turns every failure into a message and an exit code.</summary>
internal static class Application
{
    public static int Run(string[] arguments, Terminal terminal)
    {
        // Errors in the command line itself are events too, so this option is looked for before any is parsed.
        using Messages messages = arguments.Contains(CommonOptions.EventsName)
            ? new EventMessages(terminal.Errors)
            : new TextMessages(terminal.Errors, terminal.IsInteractive);
        try
        {
            return Dispatch(arguments, terminal, messages);
        }
        catch (Exception fault)
        {
            (int code, string message) = Explain(fault);
            messages.Error(message, fault);
            return code;
        }
    }

    private static int Dispatch(string[] arguments, Terminal terminal, Messages messages)
    {
        Command root = new("lindisc") { new HelpOption(), new VersionOption() };

        // The help option may stand before the command's name.
        Verb? verb = Catalog.Create(arguments.FirstOrDefault(argument => !argument.StartsWith('-')) ?? "");
        if (verb is not null)
        {
            root.Add(verb);
        }

        ParseResult parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (verb is null && (arguments.Length == 0 || parsed.Action is HelpAction))
        {
            terminal.Output.Write(Encoding.UTF8.GetBytes(Catalog.Help()));
            return ExitCode.Answered;
        }

        if (parsed.Action is ParseErrorAction)
        {
            throw Misuse(parsed, arguments[0]);
        }

        if (parsed.Action is not null || verb is null)
        {
            using StreamWriter output = new(terminal.Output, leaveOpen: true);
            return parsed.Invoke(new InvocationConfiguration { Output = output, Error = terminal.Errors });
        }

        Invocation invocation = new(parsed, terminal, messages);
        if (verb.Options.Any(option => option is { Name: CommonOptions.TimeLimitName, Hidden: true } && invocation.HasAny(option)))
        {
            invocation.Warn($"{verb.Name} has no answer before its end, so {CommonOptions.TimeLimitName} has no effect");
        }

        int code = verb.Run(invocation);
        return terminal.Interrupt.IsCancellationRequested ? ExitCode.Interrupted : code;
    }

    private static UsageException Misuse(ParseResult parsed, string firstArgument)
    {
        if (parsed.CommandResult.Command is not Verb verb)
        {
            return new UsageException($"'{firstArgument}' is not a command. The commands are {string.Join(", ", Catalog.Names)}.");
        }

        IEnumerable<string> errors = parsed.Errors.Select(error => error.Message).Distinct();
        return new UsageException($"{string.Join(" ", errors)} See 'lindisc {verb.Name} --help'.");
    }

    private static (int Code, string Message) Explain(Exception fault) => fault switch
    {
        InputException or BadEntryException or UsageException or NotSupportedException or IOException or UnauthorizedAccessException =>
            (ExitCode.BadInput, fault.Message),
        InfeasibleException => (ExitCode.Refuted, fault.Message),
        OperationCanceledException => (ExitCode.Interrupted, "interrupted"),
        OutOfMemoryException => (ExitCode.BadInput, "there is not enough memory for this input"),
        _ => (ExitCode.InternalError, $"internal error, please report it: {fault.Message}"),
    };
}
