using System.Text;
using Lindisc.Formats.Text;

namespace Lindisc.Formats.Printed;

/// <summary>
/// The lines of a text. Its body is what lies between any opening comments and prompts and any closing ones. A format is
/// recognised from the two ends of the body, so that a large file of another format is never gone through.
/// </summary>
internal sealed class Printout
{
    // A title, a heading, a header and a row.
    private const int HeadLines = 4;

    // Wider than any console, and far less than a row of a large matrix.
    private const int PeekedBytes = 1024;

    // Python, MATLAB, Sage, Julia, R and Magma, PARI, Octave, IPython and Mathematica, and the shell.
    private static readonly string[] Prompts = [">>> ", ">> ", "sage: ", "julia> ", "> ", "? ", "gp > ", "octave:", "In [", "In[", "$ "];

    public Printout(Source source, DecodedText text)
    {
        Source = source;
        Text = text;
        End = text.Bytes.Length;
        Start = Lines(0, PeekedBytes).FirstOrDefault(line => !IsAside(line))?.Start ?? End;
        Head = [.. Peek().Take(HeadLines)];
        foreach (TextLine line in LinesFromTheEnd())
        {
            if (!IsAside(line))
            {
                Last = line;
                End = line.End;
                break;
            }

            Closing.Add(line);
        }

        Head = Array.FindAll(Head, line => line.Start < End);
    }

    public Source Source { get; }

    public DecodedText Text { get; }

    /// <summary>The offset at which the body starts.</summary>
    public int Start { get; }

    /// <summary>The offset at which the body ends.</summary>
    public int End { get; }

    /// <summary>The first lines of the body. A very long one is cut off.</summary>
    public TextLine[] Head { get; }

    /// <summary>The last line of the body, or the end of it if it is very long. Null if there is no body.</summary>
    public TextLine? Last { get; }

    /// <summary>The comments and prompts below the body.</summary>
    public List<TextLine> Closing { get; } = [];

    /// <summary>The comments and prompts above the body.</summary>
    public IEnumerable<TextLine> Opening() => Lines(0, PeekedBytes).TakeWhile(line => line.Start < Start);

    /// <summary>The lines of the body, with very long ones cut off.</summary>
    public IEnumerable<TextLine> Peek() => Lines(Start, PeekedBytes);

    /// <summary>The lines of the body, in full.</summary>
    public IEnumerable<TextLine> Body() => Lines(Start, int.MaxValue);

    private static bool IsPrompt(TextLine line) =>
        Array.Exists(Prompts, prompt => (line.Text + ' ').StartsWith(prompt, StringComparison.Ordinal));

    /// <summary>Whether a line is a comment, a code fence, a command typed at a prompt, or IPython's bare "Out[1]:".</summary>
    private static bool IsAside(TextLine line)
    {
        if (line.Content[0] is '%' or '#' or '`')
        {
            return !IsPariResult(line) && Comments.IsAtStartOf(Encoding.UTF8.GetBytes(line.Content), (byte)' ');
        }

        if (IsPrompt(line))
        {
            // A row may have a label such as "> 65".
            return !PrintedNumber.IsNumber(line.Texts[^1]);
        }

        return line.StartsWith("//") || (line.StartsWith("Out[") && line.Words.Length == 1 && line.Text[^1] is ':' or '=');
    }

    /// <summary>PARI's "%1 = ", which looks like a comment of MATLAB's.</summary>
    private static bool IsPariResult(TextLine line) =>
        line.Texts is [['%', .. string number], "=", .. string[] value]
        && Word.Count(number) is not null
        && value is [] or [['[', ..] or ['M', 'a', 't', '(', ..], ..];

    private IEnumerable<TextLine> Lines(int offset, int mostBytes)
    {
        while (offset < End)
        {
            int start = offset;
            int length = DecodedText.TakeLine(Text.Bytes.Span, ref offset).Length;
            TextLine line = new(Source, Text, start, start + Math.Min(length, mostBytes));
            if (line.Text.Length == 0)
            {
                // Padding may fill all that was looked at.
                line = new(Source, Text, start, start + length);
            }

            if (line.Text.Length > 0)
            {
                yield return line;
            }
        }
    }

    private IEnumerable<TextLine> LinesFromTheEnd()
    {
        int end = Text.Bytes.Length;
        while (end > Start)
        {
            int start = Text.Bytes.Span[..end].LastIndexOfAny((byte)'\n', (byte)'\r') + 1;
            int filled = start + Text.Bytes.Span[start..end].TrimEnd(" \t"u8).Length;
            TextLine line = new(Source, Text, Math.Max(start, filled - PeekedBytes), end);
            if (line.Text.Length > 0)
            {
                yield return line;
            }

            end = start - 1;
        }
    }
}
