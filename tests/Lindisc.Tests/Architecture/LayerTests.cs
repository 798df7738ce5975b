using System.Text.RegularExpressions;

namespace Lindisc.Tests.Architecture;

/// <summary>
/// Holds the source to the layers in docs/architecture.md. That page has a table for each project, with one folder in a row and the lowest
/// layer first. A file may use its own folder and those listed before it, so no folders can form a cycle.
/// </summary>
public sealed partial class LayerTests
{
    /// <summary>How the page writes a project's own folder.</summary>
    private const string Top = ".";

    public static TheoryData<string> Projects => [.. Directory.GetDirectories(Path.Combine(Root, "src")).Select(Path.GetFileName)];

    [Theory]
    [MemberData(nameof(Projects))]
    public void EachFolderIsListedAndUsesOnlyThoseListedBeforeIt(string name)
    {
        SourceProject project = SourceProject.Read(Path.Combine(Root, "src", name));
        string[] folders = [.. project.Files.Select(FolderOf).Distinct().Order()];
        if (folders is [Top])
        {
            Assert.Empty(ListedFolders(name));
            return;
        }

        List<string> layers = ListedFolders(name);
        Assert.Equal(folders, layers.Order());
        string[] upward = UpwardUses(project, layers);
        Assert.True(upward.Length == 0, string.Join('\n', upward));
    }

    [Fact]
    public void AConstantOrAnExtensionMethodFromAHigherLayerIsFound()
    {
        SourceProject project = new("Example", new Dictionary<string, string>
        {
            ["Low/A.cs"] = "class A { int Size => B.Most + 2.Twice(); int Other(int Helpers) => Helpers; }",
            ["High/B.cs"] = "class B : A { public const int Most = 3; }",
            ["High/Helpers.cs"] = "static class Helpers { public static int Twice(this int x) => 2 * x; }",
        });
        Assert.Equal(["Low/A.cs uses B, of High/B.cs", "Low/A.cs uses Twice, of High/Helpers.cs"], UpwardUses(project, ["Low", "High"]));
        Assert.Equal(["High/B.cs uses A, of Low/A.cs"], UpwardUses(project, ["High", "Low"]));
    }

    private static string[] UpwardUses(SourceProject project, List<string> layers) =>
    [
        .. project.Uses()
            .Where(use => layers.IndexOf(FolderOf(use.DeclaringFile)) > layers.IndexOf(FolderOf(use.File)))
            .Select(use => $"{use.File} uses {use.Name}, of {use.DeclaringFile}")
            .Order(StringComparer.Ordinal),
    ];

    private static List<string> ListedFolders(string project) =>
    [
        .. File.ReadLines(Path.Combine(Root, "docs", "architecture.md"))
            .SkipWhile(line => line != $"### `src/{project}`")
            .Skip(1)
            .TakeWhile(line => !line.StartsWith('#'))
            .Select(line => FolderCell().Match(line))
            .Where(match => match.Success)
            .Select(match => match.Groups[1].Value),
    ];

    private static string FolderOf(string file) => file.Contains('/') ? file[..file.LastIndexOf('/')] : Top;

    [GeneratedRegex(@"^\| `([^`]+)` \|")]
    private static partial Regex FolderCell();
}
