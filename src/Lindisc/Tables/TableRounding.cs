using Lindisc.Matrices;
using Lindisc.Numbers;
using Lindisc.Tables;

namespace Lindisc;

/// <summary>
/// Sends every cell of a table to an adjacent multiple of a base, so that the largest change of any cell or margin is least, and then the
/// fewest cells go to the farther multiple. In one or two dimensions, with a hierarchy on one at most, both are always reached, and every
/// margin is an adjacent multiple too.
/// </summary>
public static class TableRounding
{
    /// <summary>Rounds a two-way table, given without its totals.</summary>
    /// <exception cref="NotSupportedException">There are more cells than the limit.</exception>
    public static TableResult<Matrix> Round(Matrix cells, Rational roundingBase)
    {
        ArgumentNullException.ThrowIfNull(cells);
        int width = cells.ColumnCount;
        RequireSize((long)cells.RowCount * width);
        BigInteger denominator = cells.CommonDenominator();
        RationalVector all = RationalVector.Over([.. IntegerMatrix.Scaled(cells, denominator).SelectMany(row => row)], denominator);
        TableDimension rows = new(Enumerable.Range(0, all.Count).Select(cell => cell / width));
        TableDimension columns = new(Enumerable.Range(0, all.Count).Select(cell => cell % width));
        TableResult<IReadOnlyList<Rational>> result = Round(new AdditiveTable(all, [rows, columns]), roundingBase);
        Matrix rounded = Matrix.Reshape(RationalVector.From(result.Cells), width);
        return new TableResult<Matrix>(result.Lower, result.Upper, result.Method, result.Elapsed, rounded)
        {
            FartherCells = result.FartherCells,
        };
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
        AdditiveTable table = new(cells, dimensions.Select(labels => TableDimension.Of(labels)));
        TableOptions tableOptions = options as TableOptions ?? new TableOptions(options ?? new RoundingOptions());
        return Round(table, roundingBase, tableOptions, cancellationToken);
    }

    /// <summary>Rounds a table of any number of dimensions, with subtotals on any of them.</summary>
    /// <param name="table">The table.</param>
    /// <param name="roundingBase">The base.</param>
    /// <param name="options">How to round, and the limits of the search that three dimensions or two hierarchies need.</param>
    /// <param name="cancellationToken">Stops that search with its best answer.</param>
    /// <exception cref="NotSupportedException">The options cannot be promised for this table, or it is larger than the limit.</exception>
    public static TableResult<IReadOnlyList<Rational>> Round(
        AdditiveTable table, Rational roundingBase, TableOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(table);
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(roundingBase, 0);
        RequireSize(table.Cells.Count);
        options ??= new TableOptions();
        Deadline deadline = new(options.TimeLimit, cancellationToken);
        return Round(new MarginTable(table.Values, Margins.Of(table.Dimensions, table.Cells.Count)), roundingBase, options, deadline);
    }

    /// <exception cref="NotSupportedException">The options cannot be promised for this table, or it is larger than the limit.</exception>
    internal static TableResult<IReadOnlyList<Rational>> Round(MarginTable table, Rational step, TableOptions options, Deadline deadline)
    {
        MarginTable inBases = WithGrandTotalSettled(table.Times(1 / step), step, options);
        WholeTable whole = ControlledRounding.Round(inBases, options, deadline);
        return new(whole.Lower * step, whole.Change * step, whole.Method, deadline.Elapsed, whole.Cells.Times(step))
        {
            FartherCells = CountFarther(inBases.Cells, whole.Cells),
            RestsOn = whole.RestsOn,
        };
    }

    private static void RequireSize(long cells)
    {
        if (cells > Limits.TableCells)
        {
            throw new NotSupportedException($"{cells} cells are past the limit of {Limits.TableCells:N0}");
        }
    }

    /// <summary>Scales a table in bases to the total that is asked for, or pins its grand total to the nearest whole number.</summary>
    private static MarginTable WithGrandTotalSettled(MarginTable table, Rational step, TableOptions options)
    {
        if (options.Total is null && !options.NearestTotal)
        {
            return table;
        }

        if (table.Margins.Where(margin => margin.IsGrandTotal).ToArray() is not [Margin grandTotal])
        {
            throw new NotSupportedException("this table has no single grand total to scale or to send to its nearest multiple; "
                + "round one measure, or one breakdown, at a time");
        }

        Rational sum = grandTotal.ValueIn(table.Cells);
        if (options.Total is Rational wanted)
        {
            if (sum.Sign == 0)
            {
                throw new NotSupportedException("the cells sum to 0, so they cannot be scaled to a total");
            }

            if (!(wanted / step).IsInteger)
            {
                throw new NotSupportedException(
                    $"the total {wanted.ToDecimalString()} is no multiple of the base {step.ToDecimalString()}");
            }

            // Scaled totals were never printed, so their changes count from the sums of their cells.
            Margin[] exact = [.. table.Margins.Select(margin => margin with { Offset = 0 })];
            MarginTable scaled = table with { Margins = exact, WeakBalances = [] };
            return Pin(scaled.Times(wanted / step / sum), (wanted / step).Numerator);
        }

        if (options.Unbiased && !sum.IsInteger)
        {
            throw new NotSupportedException(
                "a total that always goes to its nearest multiple does not keep its mean, so it cannot be unbiased");
        }

        // A half goes away from zero.
        return Pin(table, sum.Sign * (Rational.Abs(sum) + new Rational(1, 2)).Floor());
    }

    private static MarginTable Pin(MarginTable table, BigInteger grandTotal) =>
        table with { Margins = [.. table.Margins.Select(margin => margin.IsGrandTotal ? margin with { Pinned = grandTotal } : margin)] };

    /// <summary>How many cells moved by more than a half.</summary>
    private static int CountFarther(RationalVector before, RationalVector after)
    {
        int count = 0;
        for (int cell = 0; cell < before.Count; cell++)
        {
            BigInteger change = (after.Numerator(cell) * before.Denominator) - before.Numerator(cell);
            if (2 * BigInteger.Abs(change) > before.Denominator)
            {
                count++;
            }
        }

        return count;
    }
}
