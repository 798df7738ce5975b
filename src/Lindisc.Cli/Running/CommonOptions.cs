using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using Lindisc.Cli.Output;

namespace Lindisc.Cli.Running;

/// <summary>The options that several commands share, and makers of typed options. An option belongs to one parser.</summary>
internal static class CommonOptions
{
    public const string JsonName = "--json", TimeLimitName = "--time-limit", ThreadsName = "--threads", OutputName = "--output",
        SeedName = "--seed";
    public const string EventsName = "--events", ValuesName = "--with-values";
    public const string EffortName = "--effort", PlotName = "--plot", BatchName = "--batch", TransposeName = "--transpose";

    /// <summary>More than any one machine has cores, so a larger count is a slip.</summary>
    private const int MostThreads = 1024;

    /// <summary>About thirty years, which stands for any longer time and still fits a <see cref="TimeSpan"/>.</summary>
    private const double MostSeconds = 1e9;

    public static Option<bool> Json() => new(JsonName) { Description = "Print one JSON object and nothing else." };

    public static Option<bool> Events() =>
        new(EventsName) { Description = "For programs: write notes, progress and errors as lines of JSON, and stop if nobody reads them." };

    public static Option<bool> Values(string what) => new(ValuesName) { Description = $"With {JsonName}, list {what} too." };

    public static Option<TimeSpan?> TimeLimit() =>
        Seconds(TimeLimitName, "Stop after this much wall time, reading included, with the best answer so far.");

    public static Option<int?> Threads() => Count(ThreadsName, "Threads to use. All cores by default.", MostThreads);

    public static Option<string?> Output(string what) => File(OutputName, $"Write {what} to this file, or to standard output for -.");

    public static Option<string?> Plot(string what) => File(PlotName, $"Draw {what} in this SVG file.");

    public static Option<bool> Batch() =>
        new(BatchName) { Description = "Read one JSON matrix from each line, and print one JSON object for each, on all cores." };

    public static Option<bool> Transpose() =>
        new(TransposeName) { Description = "Read rows as columns, as for a lattice basis from fplll, Sage or Magma." };

    public static Option<BallNorm?> Norm(string description) =>
        Choice<BallNorm>("--norm", description, new() { ["inf"] = BallNorm.Infinity, ["2"] = BallNorm.Euclidean });

    public static Option<Quantity?> WhichQuantity(string description) =>
        Choice("--quantity", description, Enum.GetValues<Quantity>().ToDictionary(Quantities.Key));

    public static Option<long?> Seed(string description) => Typed<long>(SeedName, "N", description, text =>
        long.TryParse(text, CultureInfo.InvariantCulture, out long seed)
            ? seed
            : throw new FormatException($"'{text}' is not a whole number"));

    /// <summary>The options of every command that searches for a good rounding.</summary>
    public static Option[] Rounding() =>
    [
        TimeLimit(), Threads(), Seed("The seed of all random choices. 0 by default."),
        Typed(EffortName, "X", "With no time limit, do X times the usual few seconds' work.", text =>
            Rational.Parse(text).ToDouble() is double effort and > 0 ? effort : throw new FormatException("the effort must be positive")),
    ];

    public static Option<string?> File(string name, string description) => new(name) { HelpName = "FILE", Description = description };

    public static Option<string?> Column(string name, string description) => new(name) { HelpName = "COL", Description = description };

    /// <summary>An option that takes lists of columns, as <see cref="Formats.Frame.FindAll"/> reads them.</summary>
    public static Option<string[]> Columns(string name, string description) => new(name) { HelpName = "COL,…", Description = description };

    public static InputArgument InputFile(string name, string what) => new(name) { Description = $"{what}, or - for standard input." };

    public static Option<Rational?> Number(string name, string helpName, string description) =>
        Typed(name, helpName, description, Rational.Parse);

    public static Option<TimeSpan?> Seconds(string name, string description) => Typed(name, "SECONDS", description, text =>
        Rational.Parse(text).ToDouble() is double seconds and >= 0
            ? TimeSpan.FromSeconds(Math.Min(seconds, MostSeconds))
            : throw new FormatException("a time cannot be negative"));

    public static Option<int?> Count(string name, string description, int most = int.MaxValue, int least = 1) =>
        Typed(name, "N", description, text =>
            int.TryParse(text, CultureInfo.InvariantCulture, out int count) && count >= least && count <= most
                ? count
                : throw new FormatException($"'{text}' is not a whole number from {least} to {most}"));

    /// <summary>An option that takes a member of an enumeration, written in lower case with hyphens.</summary>
    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum =>
        Choice(name, description, Enum.GetValues<T>().ToDictionary(value => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString())));

    public static Option<T?> Choice<T>(string name, string description, Dictionary<string, T> choices)
        where T : struct => Typed(name, string.Join('|', choices.Keys), description, text =>
        choices.TryGetValue(text, out T choice)
            ? choice
            : throw new FormatException($"'{text}' is not one of {string.Join(", ", choices.Keys)}"));

    private static Option<T?> Typed<T>(string name, string helpName, string description, Func<string, T> parse)
        where T : struct => new(name)
        {
            HelpName = helpName,
            Description = description,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                try
                {
                    return parse(result.Tokens[0].Value);
                }
                catch (FormatException fault)
                {
                    result.AddError($"{name}: {fault.Message}.");
                    return null;
                }
            },
        };
}
