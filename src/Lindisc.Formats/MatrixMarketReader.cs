using System.Globalization;
using System.Text;
using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc.Formats;

/// <summary>Reads general real Matrix Market files in coordinate form.</summary>
internal static class MatrixMarketReader
{
    public static Matrix Read(Input input)
    {
        ReadOnlySpan<byte> text = input.Bytes.Span;
        List<(int Column, WrittenNumber Value)>[]? rows = null;
        int line = 0, columns = 0;
        foreach (Range range in text.Split((byte)'\n'))
        {
            string[] words = Encoding.UTF8.GetString(text[range]).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            if (++line == 1 && words is not [_, "matrix", "coordinate", "real" or "integer", "general"])
            {
                throw new InputException(input.Name, 1, null, "only general real matrices in coordinate form are read");
            }

            if (words is [] or [['%', ..], ..])
            {
                continue;
            }

            if (words.Length != 3 || !int.TryParse(words[0], CultureInfo.InvariantCulture, out int i) || !int.TryParse(words[1], CultureInfo.InvariantCulture, out int j)
                || i < 1 || j < 1 || i > (rows?.Length ?? Limits.Side) || j > (rows is null ? Limits.Side : columns)
                || NumberParser.Parse(Encoding.UTF8.GetBytes(words[2]), (byte)'.', out WrittenNumber value) != NumberFault.None)
            {
                throw new InputException(input.Name, line, null, "expected a row and a column within their limits, and a number");
            }

            rows?[i - 1].Add((j - 1, value));
            columns = rows is null ? j : columns;
            rows ??= [.. Enumerable.Range(0, i).Select(_ => new List<(int, WrittenNumber)>())];
        }

        return new Matrix([.. (rows ?? throw new InputException(input.Name, "the input is empty")).Select(row =>
        {
            RationalVectorBuilder values = new(row.Count);
            row.Sort((a, b) => a.Column.CompareTo(b.Column));
            row.ForEach(entry => values.Add(entry.Value));
            return new MatrixRow(values.Build(), [.. row.Select(entry => entry.Column)]);
        })], columns);
    }
}
