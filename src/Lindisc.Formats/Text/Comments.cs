namespace Lindisc.Formats.Text;

/// <summary>Tells comments from cells that start with the same signs.</summary>
internal static class Comments
{
    /// <summary>Whether a text starts with a comment or a code fence. "#N/A", "#1,5" and "% female,5" are cells.</summary>
    /// <param name="text">The text, from the first byte of a line that is no blank.</param>
    /// <param name="separator">The separator. A space also stands for one that is not known yet.</param>
    public static bool IsAtStartOf(ReadOnlySpan<byte> text, byte separator)
    {
        if (text is not [(byte)'#' or (byte)'%' or (byte)'`', ..])
        {
            return false;
        }

        int at = 0;
        ReadOnlySpan<byte> line = DecodedText.TakeLine(text, ref at);
        if (line[0] == '`')
        {
            return line.StartsWith("```"u8);
        }

        if (line.StartsWith("# "u8))
        {
            return true;
        }

        bool hasSeparator = separator == ' ' ? line.ContainsAny(",;\t"u8) : line.Contains(separator);
        return !hasSeparator && !Cell.StartsWithError(line);
    }
}
