using System.Globalization;
using System.Text;

namespace Lindisc.Formats.NumPy;

/// <summary>
/// The part of Python's literals that the header of a .npy file uses. A string becomes a <see cref="string"/>, a list or a tuple an array,
/// a dictionary an array of its keys and values by turns, and anything else a <see cref="Word"/>.
/// </summary>
internal sealed class PythonLiteral(string text)
{
    /// <summary>No header that is read here nests more deeply, and the parser recurses.</summary>
    private const int MostDepth = 8;

    private int next;

    /// <exception cref="FormatException">The text does not start with such a literal.</exception>
    public static object Parse(string text) => new PythonLiteral(text).ReadValue(depth: 0);

    private char Peek() => next < text.Length ? text[next] : throw new FormatException();

    private char Take()
    {
        char taken = Peek();
        next++;
        return taken;
    }

    private void Skip(string characters)
    {
        while (characters.Contains(Peek()))
        {
            next++;
        }
    }

    private object ReadValue(int depth)
    {
        Skip(" ");
        int bracket = "([{".IndexOf(Peek());
        if (bracket >= 0)
        {
            return depth < MostDepth ? ReadItems(closing: ")]}"[bracket], depth + 1) : throw new FormatException();
        }

        if (Peek() is '\'' or '"')
        {
            return ReadString(Take());
        }

        int start = next;
        while (char.IsAsciiLetterOrDigit(Peek()))
        {
            next++;
        }

        return next > start ? new Word(text[start..next]) : throw new FormatException();
    }

    private object[] ReadItems(char closing, int depth)
    {
        next++;
        List<object> items = [];
        for (Skip(" "); Peek() != closing; Skip(" ,:"))
        {
            items.Add(ReadValue(depth));
        }

        next++;
        return [.. items];
    }

    private string ReadString(char quote)
    {
        StringBuilder content = new();
        for (char letter = Take(); letter != quote; letter = Take())
        {
            content.Append(letter == '\\' ? ReadEscape() : letter.ToString());
        }

        return content.ToString();
    }

    private string ReadEscape() => Take() switch
    {
        'n' => "\n",
        'r' => "\r",
        't' => "\t",
        'x' => ReadCode(digits: 2),
        'u' => ReadCode(digits: 4),
        'U' => ReadCode(digits: 8),
        char other => other.ToString(),
    };

    private string ReadCode(int digits)
    {
        string hex = string.Concat(Enumerable.Range(0, digits).Select(_ => Take()));
        uint code = uint.Parse(hex, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture);
        return Rune.TryCreate(code, out Rune rune) ? rune.ToString() : throw new FormatException();
    }

    /// <summary>A number, True or False, as it is written.</summary>
    public sealed record Word(string Text);
}
