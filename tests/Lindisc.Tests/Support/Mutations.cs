using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace Lindisc.Tests.Support;

/// <summary>Damages good inputs at random, the same way in every run, and holds that a parser answers or refuses each.</summary>
internal static class Mutations
{
    /// <summary>Multiplies every count, for a longer search than the usual run has time for.</summary>
    private static readonly int Factor =
        int.Parse(Environment.GetEnvironmentVariable("LINDISC_MUTATION_FACTOR") ?? "1", CultureInfo.InvariantCulture);

    /// <summary>Text that means something to at least one parser.</summary>
    private static readonly string[] Pieces =
    [
        ",", ";", "\t", " ", "\n", "\r", "\r\n", "\"", "#", "# ", "%", "[", "]", "{", "}", "(", ")", "'", ".", "-", "/", "e", "0", "1",
        "2019", "NA", "a", "Total", "\u00A0", "é", "...", "sep=", "1,234", "99999999999999999999", "=", ":", "|", "\\", "*", "~", "<", "$",
        "×", "\u2212", "\u0301", "\uFEFF", "\0", "\n\n",
    ];

    /// <summary>Small counts, the edges of the integer types, and numbers that no type holds.</summary>
    private static readonly string[] Numbers =
    [
        "", "0", "1", "2", "3", "7", "-1", "00", "255", "65536", "2147483647", "2147483648", "-2147483648", "4294967296",
        "9223372036854775807", "-9223372036854775808", "99999999999999999999", "1/0", "1/3", "0.5", "1e400", "1e-400", "1e99999999999",
        "NaN", "Infinity",
    ];

    /// <summary>Gives a parser damaged inputs, and fails with the first that it neither answers nor refuses.</summary>
    /// <typeparam name="TRefusal">The exception by which the parser refuses.</typeparam>
    /// <param name="count">The number of inputs.</param>
    /// <param name="damaged">Makes an input.</param>
    /// <param name="parse">Reads the input. It may draw its options from the generator.</param>
    public static void AnsweredOrRefused<TRefusal>(int count, Func<Random, byte[]> damaged, Action<byte[], Random> parse)
        where TRefusal : Exception
    {
        int total = count * Factor;
        int refused = 0;
        for (int seed = 0; seed < total; seed++)
        {
            Random random = new(seed);
            byte[] input = damaged(random);
            Exception fault = Record.Exception(() => parse(input, random));
            if (fault is TRefusal)
            {
                Assert.NotEmpty(fault.Message);
                refused++;
            }
            else if (fault is not null)
            {
                Assert.Fail($"Seed {seed} gives the input {Uri.EscapeDataString(Encoding.Latin1.GetString(input))}, and {fault}");
            }
        }

        // If every input were refused, the damage would be too coarse to get past the parser's first check.
        Assert.InRange(refused, 1, total - 1);
    }

    public static T Pick<T>(this Random random, params IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    /// <summary>A copy with one to three edits. An empty input gets more, and so becomes a jumble of pieces.</summary>
    public static byte[] Damage(byte[] good, Random random)
    {
        // Latin-1 has one character for each byte, so binary files pass through it unchanged.
        string text = Encoding.Latin1.GetString(good);
        int edits = good.Length == 0 ? random.Next(1, 14) : random.Pick(1, 1, 2, 3);
        for (int k = 0; k < edits; k++)
        {
            text = Edit(text, random);
        }

        return Encoding.Latin1.GetBytes(text);
    }

    /// <summary>A sound zip archive in which one file is damaged or left out.</summary>
    public static byte[] DamageInsideZip(byte[] good, Random random)
    {
        using ZipArchive source = new(new MemoryStream(good));
        ZipArchiveEntry[] sheets = [.. source.Entries.Where(entry => entry.Name.StartsWith("sheet", StringComparison.Ordinal))];
        ZipArchiveEntry victim = random.Next(2) == 0 ? random.Pick(sheets) : random.Pick<ZipArchiveEntry>(source.Entries);
        bool isLeftOut = random.Next(30) == 0;
        using MemoryStream damaged = new();
        using (ZipArchive target = new(damaged, ZipArchiveMode.Create))
        {
            foreach (ZipArchiveEntry entry in source.Entries.Where(entry => entry != victim || !isLeftOut))
            {
                using StreamReader reader = new(entry.Open());
                using Stream copy = target.CreateEntry(entry.FullName, CompressionLevel.NoCompression).Open();
                string xml = reader.ReadToEnd();
                copy.Write(entry == victim ? DamageXml(xml, random) : Encoding.UTF8.GetBytes(xml));
            }
        }

        return damaged.ToArray();
    }

    /// <summary>A damaged checkpoint or part whose checksum holds, so that the damage reaches the parser behind it.</summary>
    public static byte[] DamageUnderChecksum(byte[] good, Random random)
    {
        int sealStart = good.AsSpan().IndexOf("\nchecksum "u8) + 1;
        int sealEnd = Array.IndexOf(good, (byte)'\n', sealStart) + 1;
        byte[] body = [.. Damage(good[..(sealStart - 1)], random), (byte)'\n'];
        uint sum = body.Aggregate(uint.MaxValue, BitOperations.Crc32C);
        return [.. body, .. Encoding.ASCII.GetBytes(FormattableString.Invariant($"checksum {sum}\n")), .. good[sealEnd..]];
    }

    /// <summary>Most edits of the bytes only break the XML, so most of these change its tree instead.</summary>
    private static byte[] DamageXml(string xml, Random random)
    {
        if (random.Next(4) == 0)
        {
            return Damage(Encoding.UTF8.GetBytes(xml), random);
        }

        XElement root = XElement.Parse(xml);
        for (int edits = random.Next(1, 4); edits > 0 && root.HasElements; edits--)
        {
            XElement[] elements = [.. root.Descendants()];
            XElement element = random.Pick(elements);
            XAttribute[] attributes = [.. element.Attributes().Where(attribute => !attribute.IsNamespaceDeclaration)];
            switch (random.Next(8))
            {
                case 0:
                    element.Remove();
                    break;
                case 1:
                    element.AddAfterSelf(new XElement(random.Pick(elements)));
                    break;
                case 2 when attributes.Length > 0:
                    random.Pick(attributes).Remove();
                    break;
                case > 2 and < 7 when attributes.Length > 0:
                    XAttribute attribute = random.Pick(attributes);
                    attribute.Value = DamageValue(attribute.Value, random);
                    break;
                default:
                    element.Value = DamageValue(element.Value, random);
                    break;
            }
        }

        return Encoding.UTF8.GetBytes(root.ToString(SaveOptions.DisableFormatting));
    }

    private static string DamageValue(string value, Random random)
    {
        string damaged = Encoding.UTF8.GetString(Damage(Encoding.UTF8.GetBytes(value), random));
        return string.Concat(damaged.Where(XmlConvert.IsXmlChar));
    }

    private static string Edit(string text, Random random)
    {
        int at = random.Next(text.Length + 1);
        int end = Math.Min(text.Length, at + random.Next(3));
        return random.Next(16) switch
        {
            0 => text[..at],
            1 => text[..at] + (char)random.Next(256) + text[Math.Min(text.Length, at + 1)..],
            2 => text[..at] + text[end..],
            3 or 4 => Rearrange(text, '\n', random),
            5 or 6 => Rearrange(text, random.Pick(' ', ' ', ','), random),
            7 or 8 or 9 or 10 => ReplaceNumber(text, at, random.Pick(Numbers)),
            _ => text[..at] + Encoding.Latin1.GetString(Encoding.UTF8.GetBytes(random.Pick(Pieces))) + text[end..],
        };
    }

    /// <summary>Drops, repeats or overwrites one of the lines or words.</summary>
    private static string Rearrange(string text, char separator, Random random)
    {
        List<string> items = [.. text.Split(separator)];
        string copied = random.Pick(items);
        int at = random.Next(items.Count);
        int edit = random.Next(3);
        if (edit != 0)
        {
            items.RemoveAt(at);
        }

        if (edit != 1)
        {
            items.Insert(at, copied);
        }

        return string.Join(separator, items);
    }

    /// <summary>Replaces the first run of digits from a place on, or appends if there is none.</summary>
    private static string ReplaceNumber(string text, int from, string number)
    {
        int start = from + text.Skip(from).TakeWhile(letter => !char.IsAsciiDigit(letter)).Count();
        int end = start + text.Skip(start).TakeWhile(char.IsAsciiDigit).Count();
        return text[..start] + number + text[end..];
    }
}
