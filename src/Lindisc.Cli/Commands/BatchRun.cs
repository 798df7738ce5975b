using System.CommandLine;
using System.Diagnostics;
using Lindisc.Cli.Output;
using Lindisc.Cli.Running;
using Lindisc.Formats;

namespace Lindisc.Cli.Commands;

/// <summary>The option <c>--batch</c>: a command answers each line of its input with one line of JSON.</summary>
internal static class BatchRun
{
    /// <summary>
    /// The options that mean the same for every matrix. The others name one file, or describe a format that a batch is not in.
    /// </summary>
    private static readonly string[] Allowed =
    [
        CommonOptions.BatchName, CommonOptions.JsonName, CommonOptions.EventsName, CommonOptions.TimeLimitName,
        CommonOptions.ThreadsName, CommonOptions.SeedName,
        CommonOptions.TransposeName, "--method", "--at-most", "--norm", "--stats",
    ];

    public static bool IsAsked(Invocation invocation) => invocation.Common<bool>(CommonOptions.BatchName);

    /// <summary>Returns the exit code. Each matrix gets one thread, and the whole time limit.</summary>
    public static int Run<T>(Invocation invocation, Argument<string> input, T options, Func<Matrix, T, Report> answer)
        where T : SearchOptions
    {
        if (invocation.GivenOptions.FirstOrDefault(name => !Allowed.Contains(name)) is string other)
        {
            throw new UsageException($"--batch reads JSON lines and prints them on standard output, so it takes no {other}");
        }

        TimeSpan? limit = invocation.Common<TimeSpan?>(CommonOptions.TimeLimitName);
        T each = (T)(options with { Threads = 1, TimeLimit = limit, Progress = null });
        string path = invocation.Get(input);
        using Stream? file = path == "-" ? null : invocation.OpenStream(path);
        IEnumerable<MatrixLine> lines = MatrixLines.Read(file ?? invocation.OpenStream(path), Invocation.NameOf(path));
        int? threads = invocation.Common<int?>(CommonOptions.ThreadsName);
        int code = ExitCode.Answered;
        foreach (Reply reply in Batch.Run(lines, line => ReplyTo(line, Answer), threads, invocation.Interrupt))
        {
            if (!invocation.TryPrint(reply.Json))
            {
                break;
            }

            if (reply.Error is string error)
            {
                invocation.Warn(error);
                code = ExitCode.BadInput;
            }
        }

        return code;

        Report Answer(Matrix matrix) => answer(invocation.Oriented(matrix), each);
    }

    private static Reply ReplyTo(MatrixLine line, Func<Matrix, Report> answer)
    {
        long start = Stopwatch.GetTimestamp();
        string? error = null;
        Report report;
        try
        {
            report = answer(line.ToMatrix());
        }
        catch (Exception fault) when (fault is InputException or NotSupportedException)
        {
            error = fault is InputException ? fault.Message : $"line {line.Number}: {fault.Message}";
            report = new Report().Add("error", error);
        }

        using MemoryStream json = new();
        report.AddCount("line", line.Number).WriteJson(json, Stopwatch.GetElapsedTime(start));
        return new Reply(json.ToArray(), error);
    }

    private sealed record Reply(byte[] Json, string? Error);
}
