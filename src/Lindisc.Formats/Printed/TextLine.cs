using System.Globalization;
using System.Text;
using Lindisc.Formats.Text;

namespace Lindisc.Formats.Printed;

/// <summary>A run of characters between blanks.</summary>
/// <param name="Text">The characters.</param>
/// <param name="Column">Its place among the words of its line, from 1.</param>
/// <param name="End">How many characters of the line lie up to its end.</param>
internal sealed record Word(string Text, int Column, int End)
{
    public int Start => End - Text.Length;

    /// <summary>The value of a text that is digits only.</summary>
    public static int? Count(ReadOnlySpan<char> text) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int count) ? count : null;
}

/// <summary>A line that is not blank. Its number is counted only when a message needs it.</summary>
internal sealed class TextLine(Source source, DecodedText text, int start, int end)
{
    public int Start => start;

    public int End => end;

    public int Number => text.LineAt(start);

    /// <summary>The line without the blanks at its end.</summary>
    public string Text { get; } = Encoding.UTF8.GetString(text.Bytes.Span[start..end]).TrimEnd();

    /// <summary>The line without the blanks at either end.</summary>
    public string Content => field ??= Text.TrimStart();

    public int Indent => Text.Length - Content.Length;

    public bool EndsInSpace => text.Bytes.Span[end - 1] == ' ';

    public Word[] Words => field ??= Split(Text);

    public string[] Texts => field ??= Array.ConvertAll(Words, word => word.Text);

    public bool StartsWith(string prefix) => Content.StartsWith(prefix, StringComparison.Ordinal);

    public bool Contains(string part) => Text.Contains(part, StringComparison.Ordinal);

    /// <summary>The offset in the input of a character of <see cref="Text"/>.</summary>
    public int Offset(int index) => start + Encoding.UTF8.GetByteCount(Text.AsSpan(0, index));

    public InputException Error(string cause) => source.Error(Number, null, cause);

    public InputException Error(Word word, string cause) => source.Error(Number, word.Column, cause);

    private static Word[] Split(string line)
    {
        List<Word> words = [];
        for (int at = 0; at < line.Length; at++)
        {
            int first = at;
            while (at < line.Length && !char.IsWhiteSpace(line[at]))
            {
                at++;
            }

            if (at > first)
            {
                words.Add(new Word(line[first..at], words.Count + 1, at));
            }
        }

        return [.. words];
    }
}
