using System.Text;

namespace Lindisc.Formats.Foreign;

/// <summary>Well-known binary formats that are not read here, told by their first bytes.</summary>
internal static class BinaryFormats
{
    // A tar file has its signature behind the first entry's name, and every other signature ends before that.
    private const int TarOffset = 257;
    private const int HeadBytes = 265;

    private const string Unpack = "unpack it first, or pack it with gzip";
    private const string Export = "export the data as CSV";

    /// <summary>What the input is, and what to do instead. Null if it is none of these formats.</summary>
    public static string? Refusal(ReadOnlySpan<byte> bytes)
    {
        // One character for each byte. Every signature is long enough that no table starts so: PAR1 alone could name a column.
        string head = Encoding.Latin1.GetString(bytes[..Math.Min(bytes.Length, HeadBytes)]);
        return head switch
        {
            _ when Starts("\u001F\u008B") => "this file was packed with gzip twice; unpack it once",
            _ when Starts("\u00FD7zXZ\0") => $"this is an xz file; {Unpack}",
            ['B', 'Z', 'h', _, '1', 'A', 'Y', '&', 'S', 'Y', ..] => $"this is a bzip2 file; {Unpack}",
            _ when Starts("(\u00B5/\u00FD") => $"this is a zstd file; {Unpack}",
            _ when Starts("\u0004\"M\u0018") => $"this is an LZ4 file; {Unpack}",
            _ when Starts("7z\u00BC\u00AF'\u001C") => "this is a 7z archive; extract the file first",
            _ when Starts("Rar!\u001A\u0007") => "this is a RAR archive; extract the file first",
            _ when IsTar(head) => "this is a tar archive; extract the file first",
            _ when Starts("PAR1\u0015") => $"this is a Parquet file; {Export}",
            _ when Starts("ARROW1\0", "FEA1\0", "\u00FF\u00FF\u00FF\u00FF") => $"this is a Feather or Arrow file; {Export}",
            _ when Starts("\u0089HDF\r\n") => $"this is an HDF5 file; {Export} or .npy",
            _ when Starts("CDF\u0001", "CDF\u0002") => $"this is a NetCDF file; {Export} or .npy",
            _ when Starts("MATLAB 5.0 MAT-file", "MATLAB 7.3 MAT-file") => $"this is a MATLAB .mat file; {Export}, with writematrix",
            _ when Starts("Octave-1-L", "Octave-1-B") => $"this is an Octave binary file; {Export}, with csvwrite",
            _ when IsRds(head) => $"this is an R .rds file; {Export}, with write.csv",
            ['R', 'D', 'X' or 'A', '2' or '3', '\n', 'X' or 'A', '\n', ..] => $"this is an R .RData file; {Export}, with write.csv",
            ['\u0080', >= '\u0002' and <= '\u0005', ..] => $"this is a Python pickle; {Export} or .npy",
            _ when IsStata(head) => $"this is a Stata .dta file; {Export}, with export delimited",
            _ when Starts("$FL2@(#)", "$FL3@(#)") => $"this is an SPSS .sav file; {Export}",
            _ when Starts("\0\0\0\0\0\0\0\0\0\0\0\0\u00C2\u00EA\u0081`", "HEADER RECORD*******LIB") => $"this is a SAS file; {Export}",
            _ when Starts("SQLite format 3\0") => "this is an SQLite database; export one table as CSV",
            _ when Starts("%PDF-1.", "%PDF-2.") => "this is a PDF document; copy its table to a spreadsheet, and save that as CSV or .xlsx",
            _ => null,
        };

        bool Starts(params string[] signatures) => signatures.Any(signature => head.StartsWith(signature, StringComparison.Ordinal));
    }

    private static bool IsTar(string head) => head.Length == HeadBytes && head[TarOffset..] is "ustar\u000000" or "ustar  \0";

    /// <summary>In the text form, the fourth line is the oldest R that reads it: 2.3.0 or 3.5.0, at one byte for each part.</summary>
    private static bool IsRds(string head) => head is ['X', '\n', '\0', '\0', '\0', '\u0002' or '\u0003', ..]
        || head.Split('\n', 5) is ["A", "2", _, "131840", _] or ["A", "3", _, "197888", _];

    /// <summary>Before Stata 13, a file starts with its format's number (113 to 115), its byte order, and a 1.</summary>
    private static bool IsStata(string head) => head.StartsWith("<stata_dta>", StringComparison.Ordinal)
        || head is [>= (char)113 and <= (char)115, '\u0001' or '\u0002', '\u0001', ..];
}
