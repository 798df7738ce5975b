using Lindisc.Formats.Tables;
using Lindisc.Formats.Text;

namespace Lindisc.Formats;

/// <summary>Overrides for what the readers detect. Null means detect.</summary>
public sealed record ReadOptions : IReadOptions
{
    /// <summary>Whether the first row below any title holds column names.</summary>
    public bool? Header { get; init; }

    /// <summary>Whether the first column of a matrix or table holds row labels.</summary>
    public bool? RowLabels { get; init; }

    /// <summary>How many rows below any title name the columns.</summary>
    public int? HeaderRows { get; init; }

    /// <summary>
    /// How many leading columns hold row labels. In a <see cref="Frame"/> they never count as numeric, and in a
    /// <see cref="LongTable"/> they are the dimensions.
    /// </summary>
    public int? LabelColumns { get; init; }

    /// <summary>
    /// The dimensions of a <see cref="LongTable"/>, as <see cref="Frame.FindAll"/> takes them. Other columns pass through untouched.
    /// </summary>
    public IReadOnlyList<string>? Dimensions { get; init; }

    /// <summary>
    /// The columns that hold the measures of a long table, for <see cref="RoundedTable"/>, as <see cref="Frame.FindAll"/> takes them.
    /// </summary>
    public IReadOnlyList<string>? Values { get; init; }

    /// <summary>The only columns of a two-way table that <see cref="RoundedTable"/> rounds, given in the same way.</summary>
    public IReadOnlyList<string>? Columns { get; init; }

    /// <summary>Whether a labelled total that disagrees with its parts is replaced by their sum. Otherwise it is refused.</summary>
    public bool RecomputeTotals { get; init; }

    /// <summary>
    /// A table's hierarchies, each under the name of the column that has its codes. Those of a <see cref="TwoWayTable"/> may also go
    /// under "rows" and "columns".
    /// </summary>
    public IReadOnlyDictionary<string, Hierarchy>? Hierarchies { get; init; }

    /// <summary>Whether a table has totals. If true, unlabelled ones may be off by rounding.</summary>
    public bool? Totals { get; init; }

    /// <summary>The ASCII character between cells. A space stands for any run of spaces and tabs.</summary>
    public char? Separator { get; init; }

    /// <summary>A point or a comma.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>
    /// Whether a float in a .npy matrix means its shortest decimal, and not its exact binary value. In a frame it always does.
    /// </summary>
    public bool ShortestDecimals { get; init; }

    /// <summary>The encoding of text without a byte-order mark, such as <c>windows-1250</c>.</summary>
    public string? Encoding { get; init; }

    /// <summary>The sheet of a workbook: its name, or its number from 1.</summary>
    public string? Sheet { get; init; }

    /// <summary>
    /// Cells as a spreadsheet names them. For a <see cref="Frame"/> it is one rectangle, such as <c>A4:F200</c>, of the header and the
    /// units. For a table it is the cells to round, such as <c>B5:K40,M5:M40</c>. In delimited text, row k is the k-th record,
    /// counting blank lines. Matrices and vectors take no range.
    /// </summary>
    public string? Range { get; init; }

    /// <summary>Whether a program wrote the file for a user who never sees it. Messages then name a table's lines by label.</summary>
    public bool IsRelayed { get; init; }

    /// <summary>Gets one summary of what was read, and a note on each ambiguity. A plain file gives none.</summary>
    public Action<string>? Note { get; init; }

    /// <summary>What these options ask of a table, beyond its layout.</summary>
    internal TableRequest ToTableRequest() => new(Values, Dimensions, Columns, RecomputeTotals)
    {
        Hierarchies = Hierarchies?.ToDictionary(named => named.Key, named => named.Value.Tree) ?? [],
    };

    IReadOptions IReadOptions.ForPlainCsv() =>
        this with { Header = null, HeaderRows = 1, Separator = ',', DecimalMark = '.', Encoding = null };
}
