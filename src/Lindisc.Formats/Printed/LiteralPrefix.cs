using System.Text;

namespace Lindisc.Formats.Printed;

/// <summary>What stands before the brackets of a literal: an assignment, calls with their first arguments, and Julia's type.</summary>
/// <param name="Start">The offset of the brackets.</param>
/// <param name="Calls">The names of the calls, from the outermost, without their modules.</param>
/// <param name="Arguments">The arguments before the brackets.</param>
internal sealed record LiteralPrefix(int Start, List<string> Calls, List<string> Arguments)
{
    // Room for a long name, a call, a ring and a shape.
    private const int LongestPrefix = 200;

    private static readonly string[] JuliaTypes = ["Int", "UInt", "Float", "Rational", "Big", "Bool", "Real", "Any"];

    /// <summary>Null unless the text is a literal. A header such as "[kg],[m]" or "x(1),x(2)" is not, and nor is the cell "(5)".</summary>
    public static LiteralPrefix? Find(Printout printout)
    {
        ReadOnlySpan<byte> body = printout.Text.Bytes.Span[printout.Start..printout.End];
        string head = Encoding.UTF8.GetString(body[..Math.Min(body.Length, LongestPrefix)]);
        int assigned = AssignmentLength(head);
        List<string> calls = [];
        List<string> arguments = [];
        int type = SkipCalls(head, assigned, calls, arguments);
        int bracket = type + TypeLength(head[type..]);
        int offset = LiteralReader.SkipSpace(body, Encoding.UTF8.GetByteCount(head.AsSpan(0, bracket)));
        if (offset >= body.Length || !LiteralReader.Opens(body[offset..]))
        {
            return null;
        }

        ReadOnlySpan<byte> brackets = body[offset..];
        bool closed = brackets.TrimEnd(" \t;~',"u8) is [.., (byte)']' or (byte)'}' or (byte)')'];
        bool matches;
        if (brackets[0] is (byte)'[' or (byte)'{')
        {
            matches = closed || (bracket == type && !OpensWithWord(brackets));
        }
        else
        {
            matches = closed && (assigned > 0 || calls.Count > 0 || brackets[0] == 'c' || IsTuple(head.TrimStart()));
        }

        return matches ? new LiteralPrefix(printout.Start + offset, calls, arguments) : null;
    }

    /// <summary>The length of an argument, which ends at a comma or a closing parenthesis that is not nested or quoted.</summary>
    public static int ArgumentLength(ReadOnlySpan<char> text)
    {
        int depth = 0;
        bool quoted = false;
        for (int at = 0; at < text.Length; at++)
        {
            quoted ^= text[at] == '"';
            if (quoted)
            {
                continue;
            }

            if (depth == 0 && text[at] is ',' or ')')
            {
                return at;
            }

            depth += text[at] switch
            {
                '(' or '[' => 1,
                ')' or ']' => -1,
                _ => 0,
            };
        }

        return text.Length;
    }

    /// <summary>The length of "A =", "A :=", "A &lt;-", "%1 =" or "Out[1]:", or zero.</summary>
    private static int AssignmentLength(string head)
    {
        if (head.StartsWith("Out[", StringComparison.Ordinal))
        {
            return head.IndexOfAny([':', '=']) + 1;
        }

        int stop = head.AsSpan().IndexOfAny(",;[{(");
        ReadOnlySpan<char> before = stop < 0 ? head : head.AsSpan(0, stop);
        int arrow = before.IndexOf("<-");
        return arrow < 0 ? before.LastIndexOf('=') + 1 : arrow + "<-".Length;
    }

    /// <summary>Returns the index of the first thing that is neither a call nor an argument before the entries.</summary>
    private static int SkipCalls(string head, int at, List<string> calls, List<string> arguments)
    {
        while (true)
        {
            at = head.Length - head.AsSpan(at).TrimStart().Length;
            string rest = head[at..];
            string name = string.Concat(rest.TakeWhile(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '.'));
            string afterName = rest[name.Length..].TrimStart(' ');
            int length = ArgumentLength(rest);
            bool holdsList = rest.AsSpan(0, length).ContainsAny("[{") || rest[..length].Contains("c(", StringComparison.Ordinal);
            if (name is "" or "c")
            {
                return at;
            }

            if (name is "rbind" or "cbind")
            {
                // R's rows or columns are the arguments themselves, so the parentheses are those of the literal.
                calls.Add(name);
                return at + name.Length;
            }

            if (calls.Count > 0 && name is "data" or "entries" && afterName.StartsWith('='))
            {
                at = head.Length - afterName.Length + 1;
            }
            else if (calls.Count > 0 && !holdsList && length < rest.Length && rest[length] == ',')
            {
                arguments.Add(rest[..length].Trim());
                at += length + 1;
            }
            else if (afterName.StartsWith('(') && char.IsAsciiLetter(name[0]))
            {
                calls.Add(name[(name.LastIndexOf('.') + 1)..]);
                at = head.Length - afterName.Length + 1;
            }
            else
            {
                return at;
            }
        }
    }

    /// <summary>The length of the type in "Rational{Int64}[1//2]", or zero.</summary>
    private static int TypeLength(string rest)
    {
        int length = rest.IndexOf('[');
        bool typed = length > 0 && rest[..length].All(c => char.IsAsciiLetterOrDigit(c) || c is '{' or '}')
            && Array.Exists(JuliaTypes, type => rest.StartsWith(type, StringComparison.Ordinal));
        return typed ? length : 0;
    }

    private static bool OpensWithWord(ReadOnlySpan<byte> brackets)
    {
        ReadOnlySpan<byte> first = brackets[LiteralReader.SkipSpace(brackets, 1)..];
        if (first.IsEmpty || first[0] is (byte)'[' or (byte)'{' or (byte)']' or (byte)'}' || first.StartsWith("−"u8))
        {
            return false;
        }

        // Digits and signs come before A, and letters of every script from there on.
        return first[0] is (byte)',' or >= (byte)'A';
    }

    /// <summary>Whether parentheses hold several entries. Accountants write a negative number as (5) or (1,234).</summary>
    private static bool IsTuple(string head)
    {
        string inside = head[1..].Split(')')[0].Trim();
        if (inside.AsSpan().ContainsAny("(["))
        {
            return true;
        }

        string[] entries = inside.Split([',', ' ', '\t', '\r', '\n']);
        return entries.Length > 1 && PrintedNumber.IsEntry(entries[0]) && !IsInThousands(inside);
    }

    private static bool IsInThousands(string number)
    {
        string[] groups = number.Split('.')[0].Split(',');
        if (groups.Length < 2 || groups[0].Length > 3 || groups[0] is not [>= '1' and <= '9', ..])
        {
            return false;
        }

        return groups.Skip(1).All(group => group.Length == 3 && Word.Count(group) is not null);
    }
}
