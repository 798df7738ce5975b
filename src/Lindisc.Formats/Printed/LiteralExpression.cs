using System.Text;
using Lindisc.Formats.Text;
using Lindisc.Numbers;

namespace Lindisc.Formats.Printed;

/// <summary>Reads a literal together with the calls around it, which may give it a shape or transpose it.</summary>
internal sealed class LiteralExpression(Printout printout, LiteralPrefix prefix)
{
    // Calls that leave the entries as they are written, in lower case.
    private static readonly string[] Constructors =
    [
        "array", "asarray", "matrix", "mat", "vector", "vec", "tensor", "constant", "dataframe", "series", "structure", "rbind", "cbind",
        "list", "tuple", "sparse", "full", "sym", "double", "single", "immutablematrix", "immutabledensematrix", "mutabledensematrix",
    ];

    // Parts of the names of calls that make another matrix than the one in the brackets.
    private static readonly string[] Operations = ["transpose", "diag", "column", "inv", "symmetric", "triangular", "reshape"];

    // Sage's and Magma's. In any other ring, such as GF(2), the entries are not the numbers that are written.
    private static readonly string[] Rings =
        ["ZZ", "QQ", "RR", "RDF", "SR", "Z", "Q", "Integers()", "IntegerRing()", "Rationals()", "RationalField()", "RealField()"];

    private static readonly string[] HarmlessKeys = ["dtype", "device", "requires_grad", "sparse", "names", "dimnames", ".Dimnames"];

    private readonly Source source = printout.Source;
    private readonly List<int> sizes = [];
    private int? rowCount;
    private int? columnCount;
    private bool byRow;
    private bool transposed;

    private TextLine FirstLine => printout.Head[0];

    /// <summary>R fills a matrix column after column.</summary>
    private bool IsR => printout.Text.Bytes.Span[prefix.Start] == 'c';

    public static Matrix? TryRead(Printout printout) =>
        LiteralPrefix.Find(printout) is LiteralPrefix prefix ? new LiteralExpression(printout, prefix).Read() : null;

    private Matrix Read()
    {
        LiteralReader reader = new(printout, prefix.Start, printout.End);
        Matrix matrix = reader.ReadBrackets();
        foreach (string call in prefix.Calls)
        {
            TakeCall(call);
        }

        foreach (string argument in prefix.Arguments)
        {
            TakeArgument(argument, printout.Start);
        }

        TakeEnding(reader.Position);
        if (Shape(matrix, reader.IsFlat) is StatedShape shape)
        {
            matrix = reader.IsFlat ? Reshaping.Fold(source, matrix, shape, byColumn: IsR && !byRow) : shape.Require(matrix);
        }
        else if (reader.IsFlat && IsR && prefix.Calls is ["matrix"])
        {
            // Given no shape, R makes one column.
            transposed = !transposed;
        }
        else if (reader.IsFlat && prefix.Calls is ["Matrix"] && prefix.Arguments is [] && source.Purpose == Purpose.Matrix)
        {
            source.Note("took the list as one row, as Sage does; for a column, as in SymPy, put each entry in brackets");
        }

        return transposed ? Reshaping.Transpose(source, matrix) : matrix;
    }

    private void TakeCall(string name)
    {
        string lower = name.ToLowerInvariant();
        if (name == "t" || Array.Exists(Operations, operation => lower.Contains(operation, StringComparison.Ordinal)))
        {
            throw FirstLine.Error($"the call of {NumberParser.Quote(name)} cannot be worked out here; print its result");
        }

        if (!Constructors.Contains(lower))
        {
            source.Note($"read the entries as they are written, without the call of {NumberParser.Quote(name)}");
        }

        if (name == "cbind")
        {
            transposed = !transposed;
        }
    }

    /// <summary>Takes what follows the brackets: PARI's ~, further arguments, closing parentheses and a semicolon.</summary>
    private void TakeEnding(int at)
    {
        ReadOnlySpan<byte> all = printout.Text.Bytes.Span[..printout.End];
        bool inCall = prefix.Calls.Count > 0;
        while (at < all.Length)
        {
            int length = 1;
            if (all[at] == '~' || (all[at] == '\'' && source.Purpose == Purpose.Vector))
            {
                transposed = !transposed;
            }
            else if (all[at] == ',' && inCall)
            {
                string rest = Encoding.UTF8.GetString(all[(at + 1)..]);
                string argument = rest[..LiteralPrefix.ArgumentLength(rest)];
                TakeArgument(argument.Trim(), at);
                length += Encoding.UTF8.GetByteCount(argument);
            }
            else if (all[at] is not ((byte)')' or (byte)';'))
            {
                throw Fault(at, $"{Names.Quote(all[at..])} follows the closing bracket");
            }

            at = LiteralReader.SkipSpace(all, at + length);
        }
    }

    private void TakeArgument(string argument, int offset)
    {
        switch (argument.Split('=', 2, StringSplitOptions.TrimEntries))
        {
            case [""]:
                break;
            case [string ring] when Rings.Contains(ring):
                break;
            case [string key, _] when HarmlessKeys.Contains(key):
                break;
            case [string value] when Size(value) is int size && sizes.Count < 2:
                sizes.Add(size);
                break;
            case ["nrow" or "nrows", string value] when Size(value) is int size:
                rowCount = size;
                break;
            case ["ncol" or "ncols", string value] when Size(value) is int size:
                columnCount = size;
                break;
            case ["byrow", "TRUE" or "T" or "FALSE" or "F"] parts:
                byRow = parts[1][0] == 'T';
                break;
            case ["dim" or ".Dim", string value] when Dimensions(value) is (int rows, int columns):
                rowCount = rows;
                columnCount = columns;
                break;
            default:
                throw Fault(offset, $"the argument {NumberParser.Quote(argument)} cannot be worked out here; print the matrix itself");
        }
    }

    private static int? Size(string text) => Word.Count(text.Trim().TrimEnd('L')) is int size and > 0 ? size : null;

    /// <summary>R's c(2L, 5L), or its 3:4 for neighbouring numbers.</summary>
    private static (int Rows, int Columns)? Dimensions(string text)
    {
        bool isList = text is ['c', '(', .., ')'];
        string[] sides = isList ? text[2..^1].Split(',') : text.Split(':');
        if (sides.Length == 2 && Size(sides[0]) is int rows && Size(sides[1]) is int columns && (isList || Math.Abs(rows - columns) == 1))
        {
            return (rows, columns);
        }

        return null;
    }

    /// <summary>The shape that the arguments state, with a side that they leave open filled in from the entries.</summary>
    private StatedShape? Shape(Matrix matrix, bool isFlat)
    {
        if (sizes.Count == 0 && rowCount is null && columnCount is null)
        {
            return null;
        }

        string call = prefix.Calls[^1];
        int count = matrix.RowCount * matrix.ColumnCount;
        if (call is "vector" or "Vector" && sizes is [int length])
        {
            return new StatedShape(FirstLine, 1, length);
        }

        if (call is not ("matrix" or "Matrix" or "structure" or "array") || (call == "array" && !IsR))
        {
            throw FirstLine.Error($"the sizes in this call of {NumberParser.Quote(call)} cannot be worked out here; print its result");
        }

        bool hasSingleSize = sizes.Count == 1 && rowCount is null && columnCount is null;
        if (call == "Matrix" && isFlat && !IsR && hasSingleSize && (long)sizes[0] * sizes[0] != count)
        {
            throw FirstLine.Error("a single size counts the rows in Sage and the columns in Magma; give both");
        }

        Queue<int> unnamed = new(sizes);
        int? rows = rowCount ?? Next(unnamed);
        int? columns = columnCount ?? Next(unnamed);
        return new StatedShape(FirstLine, rows ?? (count / columns!.Value), columns ?? (count / rows!.Value));
    }

    private static int? Next(Queue<int> sizes) => sizes.TryDequeue(out int size) ? size : null;

    private InputException Fault(int offset, string cause) => source.Error(printout.Text.LineAt(offset), null, cause);
}
