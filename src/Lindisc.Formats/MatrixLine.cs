using System.Text;
using System.Text.Json;
using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc.Formats;

/// <summary>One line of <see cref="MatrixLines"/>. It is read only when asked, so that a bad one loses no other.</summary>
public sealed class MatrixLine
{
    private readonly string file;
    private readonly ReadOnlyMemory<byte> text;

    internal MatrixLine(string file, int number, byte[] line)
    {
        this.file = file;
        Number = number;
        text = line.AsMemory(line.AsSpan().StartsWith(Encoding.UTF8.Preamble) ? Encoding.UTF8.Preamble.Length : 0);
    }

    /// <summary>The line's number, from 1.</summary>
    public int Number { get; }

    /// <summary>
    /// Reads a list of rows, or an object that has one under the key <c>matrix</c>. An entry is a number, taken exactly as it is written,
    /// or a string such as <c>"1/3"</c>.
    /// </summary>
    /// <exception cref="InputException">The line is no such matrix. Its column counts bytes.</exception>
    public Matrix ToMatrix()
    {
        if (text.IsEmpty)
        {
            throw new InputException(file, Number, null, "the line is blank");
        }

        try
        {
            Utf8JsonReader json = new(text.Span);
            json.Read();
            Matrix matrix = json.TokenType == JsonTokenType.StartObject ? ReadObject(ref json) : ReadRows(ref json);

            // The reader refuses anything but white space here.
            json.Read();
            return matrix;
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            // The second is what the reader throws for a key that is not Unicode.
            string cause = "this is not one line of JSON; write each matrix on a line of its own, as [[1,2],[3,\"1/2\"]]";
            throw new InputException(file, Number, (int?)(fault as JsonException)?.BytePositionInLine + 1, cause);
        }
    }

    private Matrix ReadObject(ref Utf8JsonReader json)
    {
        Matrix? matrix = null;
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            bool isMatrix = json.ValueTextEquals("matrix"u8);
            if (isMatrix && matrix is not null)
            {
                throw Error(json, "the key \"matrix\" is given twice");
            }

            json.Read();
            if (isMatrix)
            {
                matrix = ReadRows(ref json);
            }
            else
            {
                json.Skip();
            }
        }

        return matrix ?? throw Error(json, "the object has no key \"matrix\"");
    }

    private Matrix ReadRows(ref Utf8JsonReader json)
    {
        RequireList(json);
        List<MatrixRow> rows = [];
        int? width = null;
        while (json.Read() && json.TokenType != JsonTokenType.EndArray)
        {
            RationalVector row = ReadRow(ref json);
            width ??= row.Count;
            if (row.Count != width)
            {
                throw Error(json, $"row {rows.Count + 1} has a length of {row.Count}, but the first has {width}");
            }

            rows.Add(MatrixRow.Of(row));
        }

        return width > 0 ? new Matrix([.. rows], width.Value) : throw Error(json, "the matrix has no entries");
    }

    private RationalVector ReadRow(ref Utf8JsonReader json)
    {
        RequireList(json);
        List<WrittenNumber> entries = [];
        while (json.Read() && json.TokenType != JsonTokenType.EndArray)
        {
            entries.Add(ReadEntry(json));
        }

        RationalVectorBuilder builder = new(entries.Count);
        for (int k = 0; k < entries.Count; k++)
        {
            builder.Set(k, entries[k]);
        }

        return builder.Finish(cause => new InputException(file, Number, null, cause));
    }

    private WrittenNumber ReadEntry(in Utf8JsonReader json)
    {
        if (json.TokenType is not (JsonTokenType.Number or JsonTokenType.String))
        {
            throw Error(json, "expected a number, or a string such as \"1/3\"");
        }

        // Some writers escape the slash of a fraction.
        ReadOnlySpan<byte> written = json.ValueIsEscaped ? Unescape(json.ValueSpan) : json.ValueSpan;
        NumberFault fault = NumberParser.Parse(written, (byte)'.', out WrittenNumber number);
        return fault == NumberFault.None ? number : throw Error(json, NumberParser.Explain(fault, Encoding.UTF8.GetString(written)));

        static byte[] Unescape(ReadOnlySpan<byte> escaped) =>
            Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(escaped).Replace(@"\/", "/", StringComparison.Ordinal));
    }

    private void RequireList(in Utf8JsonReader json)
    {
        if (json.TokenType != JsonTokenType.StartArray)
        {
            throw Error(json, "expected a list of rows, each a list of numbers, as [[1,2],[3,4]]");
        }
    }

    private InputException Error(in Utf8JsonReader json, string cause) => new(file, Number, (int)json.TokenStartIndex + 1, cause);
}
