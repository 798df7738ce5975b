using System.CommandLine;
using System.CommandLine.Parsing;
using Lindisc.Cli.Output;

namespace Lindisc.Cli.Plots;

/// <summary>The checks on the file that <c>--plot</c> names, made before any long work.</summary>
internal static class PlotFile
{
    public static void Prepare(string path, CommandResult command)
    {
        if (!path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase))
        {
            throw new UsageException($"--plot writes SVG, so give it a file name that ends in .svg, not '{path}'");
        }

        IEnumerable<string> others = command.Children
            .Where(child => child is ArgumentResult
                or OptionResult { Option: Option { HelpName: "FILE", Name: not CommonOptions.PlotName } })
            .SelectMany(child => child.Tokens).Select(token => token.Value).Where(other => other is not ("" or "-"));
        AtomicFile.Explained(path, () =>
        {
            if (others.Select(Target).Contains(Target(path)))
            {
                throw new UsageException($"{path} is named for two purposes; give each its own file");
            }
        });
        AtomicFile.Probe(path);
    }

    private static string Target(string path) =>
        new FileInfo(path) is { LinkTarget: not null } link
            ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName
            : Path.GetFullPath(path);
}
