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
        TableInBases inBases = InBases(table, roundingBase, options);
        if (options.Unbiased && !table.Nesting.IsNetwork)
        {
            throw new NotSupportedException(
                $"an unbiased rounding with every figure at an adjacent multiple may not exist {Obstacle(table.Nesting)}; "
                + "round it without that demand, or round a table of two dimensions with subtotals on one");
        }

        WholeTable whole = table.Nesting.IsNetwork
            ? NetworkRounding.Round(inBases, options.Unbiased, new RandomSource(options.Seed))
            : ManyWayRounding.Round(inBases, options, deadline);
        return new(whole.Lower * roundingBase, whole.Change * roundingBase, whole.Method, deadline.Elapsed, whole.Cells.Times(roundingBase))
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

    private static TableInBases InBases(AdditiveTable table, Rational roundingBase, TableOptions options)
    {
        RationalVector cells = table.Values.Times(1 / roundingBase);
        if (options.Total is Rational wanted)
        {
            Rational sum = cells.Sum();
            if (sum.Sign == 0)
            {
                throw new NotSupportedException("the cells sum to 0, so they cannot be scaled to a total");
            }

            if (!(wanted / roundingBase).IsInteger)
            {
                throw new NotSupportedException(
                    $"the total {wanted.ToDecimalString()} is no multiple of the base {roundingBase.ToDecimalString()}");
            }

            return new TableInBases(cells.Times(wanted / roundingBase / sum), table.Nesting, null);
        }

        if (!options.NearestTotal)
        {
            return new TableInBases(cells, table.Nesting, null);
        }

        Rational total = cells.Sum();
        if (options.Unbiased && !total.IsInteger)
        {
            throw new NotSupportedException(
                "a total that always goes to its nearest multiple does not keep its mean, so it cannot be unbiased");
        }

        // A half goes away from zero.
        BigInteger nearest = total.Sign * (Rational.Abs(total) + new Rational(1, 2)).Floor();
        return new TableInBases(cells, table.Nesting, nearest);
    }

    /// <summary>Why a table is no circulation.</summary>
    private static string Obstacle(Nesting nesting)
    {
        if (nesting.Dimensions.Count > 2)
        {
            return $"in {nesting.Dimensions.Count} dimensions";
        }

        return nesting.Dimensions.Any(dimension => dimension.Tree is null) ? "where subtotals overlap" : "with subtotals on both sides";
    }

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
