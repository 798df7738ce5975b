namespace Lindisc.Bounds.Unimodular;

/// <summary>A block that is a network matrix or the transpose of one, times a unit, and the bound that follows.</summary>
/// <param name="Tree">The witness.</param>
/// <param name="ArcsAreRows">Whether the tree is that of the transpose.</param>
/// <param name="Value">Doerr's bound, times the unit.</param>
internal sealed record NetworkBound(NetworkTree Tree, bool ArcsAreRows, Rational Value)
{
    /// <summary>The search for a tree is quadratic where pivots split off little, so it gives up after this much work.</summary>
    private const long MostTreeWork = 5000 * WorkMeter.Millisecond;

    /// <summary>A large block gets this much more for each entry, which is enough where pivots halve the tree.</summary>
    private const long TreeWorkPerEntry = 2000;

    /// <summary>
    /// The bound of Doerr (Combinatorica 24, 2004) for a totally unimodular matrix: the lesser of 1 − 1/(n + 1) and 1 − 1/m. A single row
    /// has the value 1/2.
    /// </summary>
    public static Rational Doerr(int rows, int columns) => 1 - new Rational(1, Math.Clamp(rows, 2, columns + 1));

    /// <summary>Null if the block has no tree, or the search gave up or was stopped.</summary>
    public static NetworkBound? Of(SignMatrix block, WorkMeter meter, Deadline deadline)
    {
        Rational value = Doerr(block.RowCount, block.ColumnCount) * block.Unit;
        if (FindTree(block, meter, deadline) is NetworkTree onColumns)
        {
            return new NetworkBound(onColumns, ArcsAreRows: false, value);
        }

        return FindTree(block.Transpose(), meter, deadline) is NetworkTree onRows ? new(onRows, ArcsAreRows: true, value) : null;
    }

    /// <summary>The bound alone, or null.</summary>
    public static Rational? ValueOf(Matrix block, Deadline deadline)
    {
        try
        {
            SignMatrix? signs = SignMatrix.Of(block, deadline);
            return signs is null ? null : Of(signs, new WorkMeter(), deadline)?.Value;
        }
        catch (OperationCanceledException) when (deadline.Expired)
        {
            return null;
        }
    }

    private static NetworkTree? FindTree(SignMatrix paths, WorkMeter meter, Deadline deadline)
    {
        Deadline allowance = meter.Allow(MostTreeWork + (TreeWorkPerEntry * paths.EntryCount), deadline);
        return NetworkTree.Find(paths, meter, allowance);
    }
}
