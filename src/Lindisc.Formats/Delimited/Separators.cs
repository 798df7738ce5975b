using System.Diagnostics;
using Lindisc.Formats.Text;
using Lindisc.Numbers;

namespace Lindisc.Formats.Delimited;

/// <summary>
/// Finds the separator: the character that splits most of the first lines into one and the same number of cells. The comma
/// loses ties, since it may also be a decimal mark.
/// </summary>
internal static class Separators
{
    /// <summary>Enough that the rows outvote a title and a header.</summary>
    private const int SampledLines = 60;

    /// <summary>A line is cut off here, since one row of a matrix may be the whole of a large file.</summary>
    private const int SampledBytes = 1 << 16;

    private const byte Comma = (byte)',';
    private const byte Space = (byte)' ';

    /// <summary>Of two that do equally well, the earlier wins. Spaces are weighed apart, since names and titles hold them too.</summary>
    private static ReadOnlySpan<byte> Candidates => "\t;|,"u8;

    public static byte Detect(Source source, ReadOnlySpan<byte> text)
    {
        if (source.Options.Separator is char given)
        {
            return RequireUsable(source, given);
        }

        if (Declared(text) is byte declared)
        {
            return declared;
        }

        List<byte[]> lines = Sample(text);
        byte best = Comma;
        int bestScore = 0;
        foreach (byte candidate in Candidates)
        {
            int score = CountAgreeingLines(lines, candidate);
            if (score > bestScore)
            {
                best = candidate;
                bestScore = score;
            }
        }

        int spaceScore = CountAgreeingLines(lines, Space);
        if (best == Comma && bestScore > 0)
        {
            if (spaceScore >= bestScore && AreSpacedDecimals(lines))
            {
                return Space;
            }

            if (DecideOneColumn(source, lines))
            {
                // Any separator that the column does not hold will do.
                return (byte)';';
            }
        }

        if (source.IsFrame && !lines.Any(HasNumberOrQuote))
        {
            // With no number or quote to say otherwise, the spaces are those within names.
            return best;
        }

        // Words in a title or a label do not make spaces the separator, and a comma in a title does not make commas one.
        bool bestHasMajority = bestScore * 2 > lines.Count;
        if (bestHasMajority || spaceScore <= bestScore)
        {
            return best;
        }

        bool spaceHasMajority = spaceScore * 2 > lines.Count;
        return spaceHasMajority || CountInLine(lines[^1], Space) > 0 ? Space : best;
    }

    private static byte RequireUsable(Source source, char given)
    {
        if (!char.IsAscii(given) || char.IsAsciiLetterOrDigit(given) || given is '"' or '\r' or '\n' or '.' or '-' or '+')
        {
            throw source.Error($"{NumberParser.Quote(given.ToString())} cannot be a separator");
        }

        return (byte)given;
    }

    /// <summary>The separator in a first line such as "sep=;", which Excel reads.</summary>
    private static byte? Declared(ReadOnlySpan<byte> text)
    {
        ReadOnlySpan<byte> key = "sep="u8;
        if (!text.StartsWith(key) || text[key.Length..] is not [byte declared, (byte)'\r' or (byte)'\n', ..])
        {
            return null;
        }

        return char.IsAscii((char)declared) && declared != '"' ? declared : null;
    }

    /// <summary>The first lines that are neither blank nor comments, without the spaces around them.</summary>
    private static List<byte[]> Sample(ReadOnlySpan<byte> text)
    {
        List<byte[]> lines = [];
        int at = 0;
        while (at < text.Length && lines.Count < SampledLines)
        {
            ReadOnlySpan<byte> line = DecodedText.TakeLine(text, ref at).Trim(Space);
            if (!line.Trim((byte)'\t').IsEmpty && !Comments.IsAtStartOf(line, Space))
            {
                lines.Add(line[..Math.Min(line.Length, SampledBytes)].ToArray());
            }
        }

        return lines;
    }

    /// <summary>The most lines that hold the candidate equally often. Lines cut short in the sample count as equal.</summary>
    private static int CountAgreeingLines(List<byte[]> lines, byte candidate)
    {
        int[] counts = new int[lines.Count];
        int most = 0;
        for (int k = 0; k < counts.Length; k++)
        {
            int count = CountInLine(lines[k], candidate);
            if (count == 0)
            {
                continue;
            }

            bool isCutShort = lines[k].Length == SampledBytes;
            counts[k] = isCutShort ? 1 : count;
            int agreeing = counts.AsSpan(0, k + 1).Count(counts[k]);
            most = Math.Max(most, agreeing);
        }

        return most;
    }

    /// <summary>How often a candidate stands outside quotes. A run of spaces counts once.</summary>
    private static int CountInLine(byte[] line, byte candidate)
    {
        Debug.Assert(line[0] != Space, "Sampled lines are trimmed, so every space has a byte before it.");
        int count = 0;
        bool isQuoted = false;
        for (int k = 0; k < line.Length; k++)
        {
            if (line[k] == '"')
            {
                isQuoted = !isQuoted;
            }
            else if (!isQuoted && line[k] == candidate && (candidate != Space || line[k - 1] != Space))
            {
                count++;
            }
        }

        return count;
    }

    /// <summary>Whether lines are like "1,5 2,25": every comma is in a number, and the last line has several numbers.</summary>
    private static bool AreSpacedDecimals(List<byte[]> lines)
    {
        bool commasAreInNumbers = lines.SelectMany(Words).All(word => !word.Contains(Comma) || IsCommaDecimal(word));
        return commasAreInNumbers && Words(lines[^1]).Count(IsCommaDecimal) > 1;
    }

    /// <summary>Whether lines such as "0,5" are one column with decimal commas. A choice that is in doubt is noted.</summary>
    private static bool DecideOneColumn(Source source, List<byte[]> lines)
    {
        if (source.Options.DecimalMark is char mark)
        {
            return mark == ',' && lines.Skip(1).All(line => IsCommaDecimal(line) || !line.Contains(Comma));
        }

        bool hasHeading = lines.Count > 1 && CountInLine(lines[0], Comma) == 0 && !Words(lines[0]).All(IsCommaDecimal);
        if (!lines.Skip(hasHeading ? 1 : 0).All(IsCommaDecimal))
        {
            return false;
        }

        // Several lines of two numbers would be no vector, and one name would not do for a frame of two columns.
        if ((source.Purpose == Purpose.Vector && lines.Count > 1) || (source.IsFrame && hasHeading))
        {
            source.Note("read as one column with decimal commas; if the commas separate cells, give --separator comma");
            return true;
        }

        // Two columns of whole numbers are common, so speak up only on some sign of the other reading.
        bool allBelowOne = lines.All(line => line.AsSpan().StartsWith("0,"u8));
        bool hasLeadingZero = lines.Any(line => line.AsSpan(line.IndexOf(Comma) + 1) is [(byte)'0', _, ..]);
        bool allLikeThousands = lines.All(line => line is [.., Comma, _, _, _]);
        if (lines.Count == 1 || hasHeading || allBelowOne || hasLeadingZero || allLikeThousands)
        {
            byte[] example = lines.First(line => line.Contains(Comma));
            source.Note($"{Names.Quote(example)} was read as two numbers; if it is one, give " +
                "--decimal comma, or for thousands --separator semicolon --decimal point");
        }

        return false;
    }

    private static bool HasNumberOrQuote(byte[] line) => line.Contains((byte)'"')
        || Words(line).Any(word => NumberParser.Parse(word, (byte)'.', out _) == NumberFault.None || IsCommaDecimal(word));

    /// <summary>Whether a word is whole or has a decimal comma. In ",5", "5," and "1/2,3" the comma more likely separates.</summary>
    private static bool IsCommaDecimal(byte[] word)
    {
        if (word is [] or [Comma, ..] or [.., Comma] || word.Contains((byte)'/'))
        {
            return false;
        }

        return NumberParser.Parse(word, Comma, out _) == NumberFault.None;
    }

    private static List<byte[]> Words(byte[] line)
    {
        List<byte[]> words = [];
        foreach (Range range in line.AsSpan().Split(Space))
        {
            byte[] word = line[range];
            if (word.Length > 0)
            {
                words.Add(word);
            }
        }

        return words;
    }
}
