namespace Lindisc.Formats.Text;

/// <summary>What the caller expects an input to hold, which settles some ambiguities.</summary>
internal enum Purpose
{
    Matrix,
    Vector,
    Frame,
    Table,
    LongTable,
}

/// <summary>One reading of one input: its bytes, its options, and where its notes and errors go.</summary>
internal sealed class Source(string name, ReadOnlyMemory<byte> bytes, IReadOptions options, Purpose purpose)
{
    public ReadOnlyMemory<byte> Bytes => bytes;

    public IReadOptions Options => options;

    public Purpose Purpose => purpose;

    /// <summary>Whether the input is read by its columns' names, with no row labels.</summary>
    public bool IsFrame => purpose is Purpose.Frame or Purpose.LongTable;

    /// <summary>Whether the input will be written again with rounded numbers.</summary>
    public bool IsTable => purpose is Purpose.Table or Purpose.LongTable;

    /// <summary>Whether the user says that there is a header, by either option.</summary>
    public bool? HasHeader => Agreed(Options.Header, Options.HeaderRows, "--header", "--header-rows");

    /// <summary>Whether the user says that there are row labels, by either option.</summary>
    public bool? HasLabels => Agreed(Options.RowLabels, Options.LabelColumns, "--labels", "--label-columns");

    /// <summary>The same reading, of CSV with one row of names that is written in place of this input.</summary>
    public Source AsPlainCsv(Action<Stream> write)
    {
        using MemoryStream text = new();
        write(text);
        return new Source(name, text.ToArray(), Options.ForPlainCsv(), purpose);
    }

    public void Note(string message) => Options.Note?.Invoke($"{name}: {message}");

    public InputException Error(string cause) => new(name, cause);

    public InputException Error(int line, int? column, string cause) => new(name, line, column, cause);

    public void RequireShape(BigInteger rows, BigInteger columns)
    {
        if (rows > Limits.Side || columns > Limits.Side)
        {
            throw Error($"the shape {rows} × {columns} is past the limit of {Limits.Side} rows or columns");
        }

        if (rows.IsZero || columns.IsZero)
        {
            throw Error($"the matrix is empty: its shape is {rows} × {columns}");
        }
    }

    public InputException NoVector(int rows, int columns) => Error($"a vector is one row or one column, and this is {rows} × {columns}");

    private bool? Agreed(bool? any, int? count, string anyOption, string countOption)
    {
        if (count is null)
        {
            return any;
        }

        if (count < 0)
        {
            throw Error($"{countOption} cannot be negative");
        }

        bool countsAny = count > 0;
        if (any is not null && any != countsAny)
        {
            throw Error($"{anyOption} and {countOption} disagree; give only one");
        }

        return countsAny;
    }
}
