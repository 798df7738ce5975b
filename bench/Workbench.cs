using System.Diagnostics;
using System.Globalization;
using System.Text.Json;

namespace Lindisc.Bench;

/// <summary>One timed run of a process.</summary>
internal sealed record Timed(string Output, double Seconds)
{
    public string this[string key] =>
        JsonDocument.Parse(Output).RootElement.TryGetProperty(key, out JsonElement value) ? value.ToString() : "-";
}

/// <summary>Times whole runs of the published command, on files in a scratch folder, and prints Markdown tables.</summary>
/// <param name="command">The path of <c>lindisc</c>.</param>
/// <param name="folder">Cases from outside the project, for the suites that take them.</param>
internal sealed class Workbench(string command, string? folder) : IDisposable
{
    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("lindisc-bench-");

    public string? Folder => folder;

    public static Timed Execute(string program, IEnumerable<string> arguments, bool mayFail = false)
    {
        Stopwatch clock = Stopwatch.StartNew();
        using Process process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 || mayFail
            ? new Timed(output, clock.Elapsed.TotalSeconds)
            : throw new InvalidOperationException($"{program} {string.Join(' ', arguments)} exited with {process.ExitCode}.");
    }

    public static void Header(params string[] titles)
    {
        Console.WriteLine();
        Row(titles);
        Row([.. titles.Select(_ => "---")]);
    }

    /// <summary>Prints a table row, with doubles at three significant digits.</summary>
    public static void Row(params object[] cells) => Console.WriteLine($"| {string.Join(" | ", cells.Select(cell =>
        cell is double value ? value.ToString(value >= 1000 ? "N0" : "g3", CultureInfo.InvariantCulture) : cell))} |");

    public static double Gaussian(Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());

    public string PathOf(string name) => Path.Combine(scratch.FullName, name);

    public string Write<T>(string name, IEnumerable<IEnumerable<T>> rows)
    {
        File.WriteAllLines(PathOf(name), rows.Select(row => string.Join(',', row)));
        return PathOf(name);
    }

    /// <summary>The run of median length. A run of more than five seconds is not repeated.</summary>
    public Timed Run(params string[] arguments)
    {
        Timed first = Once(arguments);
        return first.Seconds > 5 ? first : new[] { first, Once(arguments), Once(arguments) }.OrderBy(run => run.Seconds).ElementAt(1);
    }

    public Timed Once(params string[] arguments) => Execute(command, [.. arguments, "--json"]);

    /// <summary>Null if the command refuses.</summary>
    public Timed? TryOnce(params string[] arguments) =>
        Execute(command, [.. arguments, "--json"], mayFail: true) is { Output.Length: > 0 } run ? run : null;

    /// <summary>The peak resident memory of one more run, by GNU time.</summary>
    public double Megabytes(params string[] arguments)
    {
        Execute("/usr/bin/time", ["-f", "%M", "-o", PathOf("peak"), command, .. arguments, "--json"]);
        return double.Parse(File.ReadAllText(PathOf("peak")), CultureInfo.InvariantCulture) / 1024;
    }

    public void Dispose() => scratch.Delete(recursive: true);
}
