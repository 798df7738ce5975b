using System.Text;
using Lindisc.Formats.Text;
using Lindisc.Numbers;

namespace Lindisc.Formats.Printed;

/// <summary>Numbers in the spellings of programming languages.</summary>
internal static class PrintedNumber
{
    // The constructors that Python, NumPy, SymPy, gmpy and Julia print around a number, without any width in bits.
    private static readonly string[] Scalars = ["float", "int", "uint", "longdouble", "Decimal", "Integer", "Float", "mpf", "mpz", "big"];
    private static readonly string[] Fractions = ["Fraction", "Rational", "mpq", "MPQ"];

    public static bool IsNumber(string word) => Parse(word, out _) == NumberFault.None;

    /// <summary>Whether a word is a number, or stands where one is missing.</summary>
    public static bool IsEntry(string word) => IsNumber(word) || Cell.IsMissing(Encoding.UTF8.GetBytes(word));

    public static NumberFault Parse(string word, out WrittenNumber number)
    {
        NumberFault fault = NumberParser.Parse(Encoding.UTF8.GetBytes(word), (byte)'.', out number);
        if (fault == NumberFault.NotANumber)
        {
            fault = NumberParser.Parse(Encoding.UTF8.GetBytes(Respell(word)), (byte)'.', out number);
        }

        return fault;
    }

    public static string Explain(NumberFault fault, string word)
    {
        if (Abridgement.IsEllipsis(word))
        {
            return Abridgement.Explain(word);
        }

        if (Cell.IsMissing(Encoding.UTF8.GetBytes(word)) || word == "missing")
        {
            return $"the value is missing ({NumberParser.Quote(word)}); fill it in";
        }

        return NumberParser.Explain(fault, word);
    }

    private static string Respell(string word)
    {
        // Julia's zero in a sparse or triangular matrix.
        if (word == "⋅")
        {
            return "0";
        }

        // JSON and R hold fractions as strings. R ends an integer in L.
        string bare = WithoutConstructor(word).Trim('"', '\'');
        if (bare is [.., >= '0' and <= '9', 'L'])
        {
            return bare[..^1];
        }

        // Julia's 1//2 and 1.5f-7, Mathematica's 1.5*^-7, and PARI's 1.5 E-7.
        return bare
            .Replace("//", "/", StringComparison.Ordinal)
            .Replace("*^", "e", StringComparison.Ordinal)
            .Replace(" E", "e", StringComparison.Ordinal)
            .Replace('f', bare.Contains('.') ? 'e' : 'f');
    }

    /// <summary>Turns np.float64(0.5) into 0.5, and Fraction(1, 2) into 1/2.</summary>
    private static string WithoutConstructor(string word)
    {
        if (word.Split('(') is not [string qualified, [.. string inside, ')']] || qualified.StartsWith('-'))
        {
            return word;
        }

        string name = qualified[(qualified.LastIndexOf('.') + 1)..].TrimEnd("0123456789".ToCharArray());
        if (Fractions.Contains(name))
        {
            return inside.Replace(',', '/');
        }

        return Scalars.Contains(name) ? inside : word;
    }
}
