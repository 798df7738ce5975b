using System.Diagnostics;
using System.Text;
using System.Text.Json;
using Lindisc.Cli;
using Lindisc.Cli.Output;

namespace Lindisc.Tests.Support;

internal sealed record Outcome(int Code, string Output, string Errors)
{
    public JsonElement Json =>
        Code == 0 ? JsonDocument.Parse(Output).RootElement : throw new InvalidOperationException($"Exit {Code}: {Errors}");

    public string this[string key] => Json.GetProperty(key).ToString();
}

/// <summary>Runs the command, with a scratch folder for its files.</summary>
internal sealed class Shell : IDisposable
{
    /// <summary>The command's assembly.</summary>
    public static string Program => typeof(Application).Assembly.Location;

    public string Folder { get; } = Directory.CreateTempSubdirectory("lindisc-").FullName;

    public static Outcome Run(params string[] arguments) => Run(arguments, "", false, Token);

    public static Outcome Run(string[] arguments, string input, bool interactive, CancellationToken interrupt)
    {
        using MemoryStream source = new(Encoding.UTF8.GetBytes(input)), output = new();
        using StringWriter errors = new();
        int code = Application.Run(arguments, new Terminal(source, output, errors, interactive, interrupt));
        return new Outcome(code, Encoding.UTF8.GetString(output.ToArray()), errors.ToString());
    }

    /// <summary>Starts the command as a process of its own.</summary>
    public static Process Start(string[] arguments, params (string Name, string Value)[] environment)
    {
        ProcessStartInfo start = new("dotnet", [Program, .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        return Process.Start(start);
    }

    public static Outcome Wait(Process process)
    {
        using (process)
        {
            Task<string> errors = process.StandardError.ReadToEndAsync(Token);
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return new Outcome(process.ExitCode, output, errors.Result);
        }
    }

    public string PathOf(string name) => Path.Combine(Folder, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
