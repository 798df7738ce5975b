using Lindisc.Matrices;
using Lindisc.Numbers;
using Lindisc.Rounding;
using Lindisc.Sampling;
using Lindisc.Tables;

namespace Lindisc;

/// <summary>A rounded table. The upper bound is the largest change of any cell or margin, in the table's own units.</summary>
/// <typeparam name="TCells">The form in which the cells were given.</typeparam>
public sealed record TableResult<TCells> : SearchResult
{
    internal TableResult(Rational lower, Rational upper, string method, TimeSpan elapsed, TCells cells)
        : base(lower, upper, method, elapsed) => Cells = cells;

    /// <summary>The rounded cells.</summary>
    public TCells Cells { get; }
}

/// <summary>
/// Sends every cell of a table to an adjacent multiple of a base, so that the largest change of any cell or margin is least. In one or two
/// dimensions that is always reached, and every margin is an adjacent multiple too.
/// </summary>
public static class TableRounding
{
    /// <summary>Rounds a two-way table, given without its totals.</summary>
    /// <exception cref="NotSupportedException">There are more cells than the limit.</exception>
    public static TableResult<Matrix> Round(Matrix cells, Rational roundingBase)
    {
        ArgumentNullException.ThrowIfNull(cells);
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(roundingBase, 0);
        Deadline clock = Deadline.Never;
        int width = cells.ColumnCount;
        if ((long)cells.RowCount * width * 4 > Limits.MarginEntries)
        {
            throw new NotSupportedException($"{cells.RowCount} × {width} cells are past the limit of {Limits.MarginEntries / 4:N0}");
        }

        BigInteger denominator = cells.CommonDenominator();
        BigInteger[] all = [.. IntegerMatrix.Scaled(cells, denominator).SelectMany(row => row)];
        (RationalVector rounded, Rational error) = TwoWayRounding.Round(
            RationalVector.Over(all, denominator).Times(1 / roundingBase), [.. all.Select((_, k) => k / width)],
            [.. all.Select((_, k) => k % width)]);
        rounded = rounded.Times(roundingBase);
        MatrixRow[] rows =
            [.. Enumerable.Range(0, cells.RowCount).Select(i => MatrixRow.Of(rounded.Select([.. Enumerable.Range(i * width, width)])))];
        return new TableResult<Matrix>(error * roundingBase, error * roundingBase, "flow", clock.Elapsed, new Matrix(rows, width));
    }

    /// <summary>Rounds a table of any number of dimensions, given as a list of cells. Cells that are not listed are zero.</summary>
    /// <param name="cells">The cells, without totals.</param>
    /// <param name="dimensions">For each dimension, every cell's label.</param>
    /// <param name="roundingBase">The base.</param>
    /// <param name="options">The limits of the search, which three or more dimensions need.</param>
    /// <param name="cancellationToken">Stops that search with its best answer.</param>
    /// <exception cref="NotSupportedException">There are more cells and margins than the limit.</exception>
    public static TableResult<IReadOnlyList<Rational>> Round(
        IReadOnlyList<Rational> cells,
        IReadOnlyList<IReadOnlyList<string>> dimensions,
        Rational roundingBase,
        RoundingOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(cells);
        ArgumentOutOfRangeException.ThrowIfZero(cells.Count);
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(roundingBase, 0);
        options ??= new RoundingOptions();
        Deadline deadline = new(options.TimeLimit, cancellationToken);
        RationalVector inBases = RationalVector.From(cells).Times(1 / roundingBase);
        Categories[] labels =
            [.. dimensions.Select(labels => Categories.OrOne(labels, cells.Count)).Where(dimension => dimension.Names.Count > 1)];
        if (labels.Length <= 2)
        {
            int[][] codes = [.. labels.Select(dimension => dimension.Codes), new int[cells.Count], new int[cells.Count]];
            (RationalVector whole, Rational error) = TwoWayRounding.Round(inBases, codes[0], codes[1]);
            return new(error * roundingBase, error * roundingBase, "flow", deadline.Elapsed, whole.Times(roundingBase));
        }

        WeightVector w = new(inBases, keepWhole: true, "cell {0}, in bases,");
        RoundResult found =
            LinearRounding.Round(Margins.Of(labels, cells.Count), w, new RoundOptions(options), deadline, cancellationToken);
        return new(found.Lower * roundingBase, found.Upper * roundingBase, found.Method, deadline.Elapsed,
            RationalVector.Over([.. found.X], 1).Times(roundingBase));
    }
}
