using System.Text;
using Lindisc.Formats.Text;
using Lindisc.Numbers;

namespace Lindisc.Formats.Mps;

/// <summary>The side on which a limit may be infinite. Each value is the sign of that infinity.</summary>
internal enum OpenSide
{
    Below = -1,
    Neither = 0,
    Above = 1,
}

/// <summary>One line of an MPS file, cut into fields at white space or at the fixed columns. Its errors name the field's column.</summary>
internal sealed class MpsLine
{
    /// <summary>The offsets of the six fields of fixed MPS: a type, a name, and twice a name and a number.</summary>
    private static readonly (int Start, int End)[] FixedFields = [(1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61)];
    private static readonly Rational Infinite = Rational.Parse("1e30");

    private readonly List<Field> fields = [];
    private readonly Source source;
    private readonly int number;
    private readonly int length;

    public MpsLine(Source source, int number, string text, bool isFixed)
    {
        this.source = source;
        this.number = number;
        length = text.Length;
        if (isFixed)
        {
            CutAtColumns(text);
        }
        else
        {
            CutAtBlanks(text);
        }
    }

    public int Count => fields.Count;

    public string this[int field] => field < Count ? fields[field].Text : throw Error(field, "the line ends too soon");

    /// <summary>Whether the columns of fixed MPS for the line's first name are blank.</summary>
    public bool SkipsName => Count > 0 && fields[0].Column > FixedFields[2].Start;

    /// <summary>
    /// A data line without its comment, which starts at a field that begins with <c>$</c>. Names may begin so too, so a declared name
    /// starts none, and neither does a longer word in the first two fields, where names are declared.
    /// </summary>
    public static string WithoutComment(string text, bool isFixed, Func<string, bool> isDeclared)
    {
        for (int at = text.IndexOf('$'); at >= 0; at = text.IndexOf('$', at + 1))
        {
            string[] before = text[..at].Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
            string word = text[at..].Split([' ', '\t'], 2)[0];
            bool mayStart = isFixed
                ? at == FixedFields[2].Start || at >= FixedFields[3].End
                : word == "$" || before.Length >= 2;
            if (mayStart && text[at - 1] is ' ' or '\t' && !isDeclared(word))
            {
                return text[..at].TrimEnd();
            }
        }

        return text;
    }

    public string Keyword(int field) => this[field].ToUpperInvariant();

    public string Quoted(int field) => NumberParser.Quote(this[field]);

    public InputException Error(int field, string cause) => source.Error(number, field < Count ? fields[field].Column : length + 1, cause);

    public void RequireEnd(int field)
    {
        if (field < Count)
        {
            throw Error(field, $"{Quoted(field)} is one field too many");
        }
    }

    public Rational Number(int field)
    {
        // Fortran writes an exponent with D. A fraction p/q is no part of MPS.
        byte[] text = Encoding.UTF8.GetBytes(this[field].Replace('D', 'E').Replace('d', 'e').Replace('/', '?'));
        NumberFault fault = NumberParser.Parse(text, (byte)'.', out WrittenNumber written);
        if (fault != NumberFault.None)
        {
            throw Error(field, NumberParser.Explain(fault, this[field]));
        }

        return written.Value;
    }

    /// <summary>A limit, or null for the infinity of its open side. By custom 1e30 and beyond are infinite.</summary>
    public Rational? Limit(int field, OpenSide openSide)
    {
        Rational value = Keyword(field) switch
        {
            "INF" or "+INF" or "INFINITY" or "+INFINITY" => Infinite,
            "-INF" or "-INFINITY" => -Infinite,
            _ => Number(field),
        };
        if (Rational.Abs(value) < Infinite)
        {
            return value;
        }

        if (value.Sign != (int)openSide)
        {
            throw Error(field, $"{Quoted(field)} is infinite, which this limit cannot be");
        }

        return null;
    }

    private void CutAtBlanks(string text)
    {
        foreach (Range word in text.AsSpan().SplitAny(' ', '\t'))
        {
            Add(text[word], word.Start.Value);
        }
    }

    private void CutAtColumns(string text)
    {
        for (int at = 0; at < text.Length; at++)
        {
            if (text[at] != ' ' && !FixedFields.Any(field => at >= field.Start && at < field.End))
            {
                throw source.Error(number, at + 1, "this text lies outside the fields of fixed MPS");
            }
        }

        foreach ((int start, int end) in FixedFields.Where(field => field.Start < text.Length))
        {
            Add(text[start..Math.Min(end, text.Length)], start);
        }
    }

    private void Add(string text, int start)
    {
        if (!string.IsNullOrWhiteSpace(text))
        {
            int padding = text.Length - text.TrimStart().Length;
            fields.Add(new Field(text.Trim(), start + padding + 1));
        }
    }

    /// <summary>A field's text, and the column of its first character, from 1.</summary>
    private readonly record struct Field(string Text, int Column);
}
