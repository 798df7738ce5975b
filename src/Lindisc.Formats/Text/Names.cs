using System.Text;
using Lindisc.Numbers;

namespace Lindisc.Formats.Text;

/// <summary>Matches the names that users type against the names in their files.</summary>
internal static class Names
{
    /// <summary>Edit distance takes time as the square of the length, and a cell may be huge. No real name is longer.</summary>
    private const int LongestCompared = 100;

    /// <summary>No message shows more of a text, so no more is decoded.</summary>
    private const int QuotedBytes = 200;

    /// <summary>Equal for names that differ only in case, in spaces, or by the # that opens a commented header.</summary>
    public static string Key(string name) =>
        string.Concat(Accents.Compose(name).Where(c => !char.IsWhiteSpace(c))).TrimStart('#').ToUpperInvariant();

    /// <summary>The words of a name, in lower case. "countyFIPS_2020" has "county" and "fips".</summary>
    public static string[] Words(string name)
    {
        string text = Accents.Compose(name[..Math.Min(name.Length, LongestCompared)]);
        StringBuilder spaced = new();
        for (int k = 0; k < text.Length; k++)
        {
            if (k > 0 && char.IsUpper(text[k]) && char.IsLower(text[k - 1]))
            {
                spaced.Append(' ');
            }

            spaced.Append(char.IsLetter(text[k]) ? char.ToLowerInvariant(text[k]) : ' ');
        }

        return spaced.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }

    public static string Nearest(string name, IEnumerable<string> known) => known.MinBy(other => EditDistance(Key(name), Key(other)))!;

    /// <summary>The first few names, quoted.</summary>
    public static string List(IEnumerable<string> names, int most = 4)
    {
        string[] first = [.. names.Take(most + 1)];
        return string.Join(", ", first.Take(most).Select(NumberParser.Quote)) + (first.Length > most ? ", …" : "");
    }

    public static string Quote(ReadOnlySpan<byte> text) => NumberParser.Quote(Excerpt(text));

    /// <summary>As much of a text as a message can show.</summary>
    public static string Excerpt(ReadOnlySpan<byte> text) => Encoding.UTF8.GetString(text[..Math.Min(text.Length, QuotedBytes)]);

    /// <summary>The distance of Levenshtein (1966), by the table of Wagner and Fischer (1974), of which one row is kept.</summary>
    private static int EditDistance(string a, string b)
    {
        // costs[j] is the distance from the letters of a so far to the first j letters of b.
        int[] costs = [.. Enumerable.Range(0, Math.Min(b.Length, LongestCompared) + 1)];
        foreach (char letter in a.Take(LongestCompared))
        {
            int diagonal = costs[0];
            costs[0]++;
            for (int j = 1; j < costs.Length; j++)
            {
                int replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
                int deleted = costs[j] + 1;
                int inserted = costs[j - 1] + 1;
                diagonal = costs[j];
                costs[j] = Math.Min(replaced, Math.Min(deleted, inserted));
            }
        }

        return costs[^1];
    }
}
