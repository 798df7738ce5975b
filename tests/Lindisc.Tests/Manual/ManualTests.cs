using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Lindisc.Tests.Manual;

/// <summary>
/// Runs the examples of the manual and of the help, in a folder that has a copy of examples/ and a <c>lindisc</c> on its path.
/// </summary>
public sealed partial class ManualTests : IDisposable
{
    private readonly Shell shell = new();

    public static TheoryData<string> Pages =>
        ["README.md", .. Directory.GetFiles(Path.Combine(Root, "docs"), "*.md").Select(page => $"docs/{Path.GetFileName(page)}")];

    public void Dispose() => shell.Dispose();

    [Theory]
    [MemberData(nameof(Pages))]
    public void APagesLinksLeadSomewhereAndItsCommandsPrintWhatItShows(string page)
    {
        string path = Path.Combine(Root, page);
        foreach (string[] link in Link().Matches(File.ReadAllText(path)).Select(match => match.Groups[1].Value.Split('#')))
        {
            string target = link[0].Length == 0 ? path : Path.Combine(Path.GetDirectoryName(path), link[0]);
            Assert.True(Path.Exists(target), target);
            Assert.All(link[1..],
                anchor => Assert.Contains(anchor, File.ReadLines(target).Where(line => line.StartsWith('#')).Select(Anchor)));
        }

        foreach (string line in Blocks(page, "sh").SelectMany(block => block.Split('\n'))
            .Where(line => line.StartsWith("lindisc", StringComparison.Ordinal)))
        {
            Run(line);
        }

        foreach (string[] step in Blocks(page, "console").SelectMany(block => block.Split("$ ")[1..]).Select(step => step.Split('\n', 2)))
        {
            // A blank line may part one step from the next.
            Assert.StartsWith(step[1].EndsWith("\n\n", StringComparison.Ordinal) ? step[1][..^1] : step[1], Run(step[0]));
        }
    }

    [Fact]
    public void EveryCommandsHelpHasAnExampleThatRuns()
    {
        string[] commands = [.. CommandName().Matches(Shell.Run("--help").Output).Select(match => match.Groups[1].Value)];
        Assert.Contains("herdisc", commands);
        Assert.All(commands, command => Assert.NotEmpty(Run(Shell.Run(command, "--help").Output.Split("Example: ")[1].Split('\n')[0])));
    }

    [Fact]
    public void TheLibraryExampleIsThisCodeAndPrintsWhatItsCommentsSay()
    {
        using StringWriter printed = new();
        LibraryExample.Run(printed);
        string[] shown = [.. Blocks("docs/library.md", "csharp").Single().Split('\n').Select(line => line.Trim())];
        string[] source =
            [.. File.ReadLines(Path.Combine(Root, "tests/Lindisc.Tests/Manual/LibraryExample.cs")).Select(line => line.Trim())];
        Assert.Contains(string.Join('\n', shown), string.Join('\n', source));
        Assert.Equal(shown.Where(line => line.Contains("; // ")).Select(line => line.Split("; // ")[1]),
            printed.ToString().TrimEnd().Split(Environment.NewLine));
    }

    private static IEnumerable<string> Blocks(string page, string language) =>
        File.ReadAllText(Path.Combine(Root, page)).Split($"```{language}\n").Skip(1).Select(rest => rest.Split("```")[0]);

    private static string Anchor(string heading) =>
        string.Concat(heading.TrimStart('#', ' ').ToLowerInvariant().Replace(' ', '-').Where(c => char.IsLetterOrDigit(c) || c == '-'));

    [GeneratedRegex(@"\]\(([^):]+)\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"^  ([a-z][a-z-]+) ", RegexOptions.Multiline)]
    private static partial Regex CommandName();

    private string Run(string line)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs a POSIX shell.");
        shell.Write("lindisc", $"#!/bin/sh\nexec dotnet '{Shell.Program}' \"$@\"\n");
        string script = $"set -e; cp -R '{Path.Combine(Root, "examples")}' .; chmod +x lindisc; PATH=\"$PWD:$PATH\"; {line}";
        ProcessStartInfo start =
            new("sh", ["-c", script]) { WorkingDirectory = shell.Folder, RedirectStandardOutput = true, RedirectStandardError = true };
        Outcome outcome = Shell.Wait(Process.Start(start));
        Assert.True(outcome.Code == 0, $"{line}: {outcome.Errors}");
        return outcome.Output;
    }
}
