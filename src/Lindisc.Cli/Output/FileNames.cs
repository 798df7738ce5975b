namespace Lindisc.Cli.Output;

/// <summary>What an output's name says about its form.</summary>
internal static class FileNames
{
    private const string GzipEnding = ".gz";

    private static readonly string[] SpreadsheetEndings = [".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"];

    /// <summary>Whether a spreadsheet program expects a workbook under this name, and would call a text file damaged.</summary>
    public static bool IsSpreadsheet(string path) => SpreadsheetEndings.Any(ending => HasFormat(path, ending));

    public static bool IsGzip(string path) => path.EndsWith(GzipEnding, StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether a name has this ending, alone or before .gz.</summary>
    public static bool HasFormat(string path, string ending) =>
        path.EndsWith(ending, StringComparison.OrdinalIgnoreCase) || path.EndsWith(ending + GzipEnding, StringComparison.OrdinalIgnoreCase);
}
