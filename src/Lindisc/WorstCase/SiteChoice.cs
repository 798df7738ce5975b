using Lindisc.Covering.Sites;
using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc.WorstCase;

/// <summary>Chooses where a block's sites come from. bench/ has the comparison behind the thresholds.</summary>
internal static class SiteChoice
{
    private const int FewRows = 4, FewSites = 1 << 14;

    /// <summary>
    /// Returns <see cref="ComputeMethod.Grid"/>, <see cref="ComputeMethod.Listed"/> or <see cref="ComputeMethod.OnDemand"/>.
    /// </summary>
    public static ComputeMethod For(IntegerMatrix matrix, int rank, ComputeMethod asked)
    {
        if (asked is ComputeMethod.Grid or ComputeMethod.Listed or ComputeMethod.OnDemand)
        {
            return asked;
        }

        // A sum is known by rank-many of its coordinates.
        int m = matrix.RowCount, n = matrix.ColumnCount;
        double lattice = Enumerable.Range(0, m).Select(i => (double)((matrix.Greatest[i] - matrix.Least[i]) / matrix.RowFactor(i)) + 1)
            .OrderDescending().Take(rank).Aggregate((a, b) => a * b);
        double sites = Math.Min(Subsets(matrix), lattice);
        bool fillsGrid = asked == ComputeMethod.Auto && rank == m && Math.ScaleB(1, n) >= lattice && GridRefusal(matrix) is null;
        return fillsGrid && m <= FewRows ? ComputeMethod.Grid
            : sites <= (m <= FewRows ? FewSites : MostListed(matrix)) ? ComputeMethod.Listed
            : fillsGrid ? ComputeMethod.Grid
            : ComputeMethod.OnDemand;
    }

    public static int MostListed(IntegerMatrix matrix) => Limits.ListedCoordinates / Math.Max(6, matrix.RowCount);

    /// <summary>The number of subsets of the columns, where columns that are equal up to sign are not told apart.</summary>
    private static double Subsets(IntegerMatrix matrix) => Enumerable.Range(0, matrix.ColumnCount).Select(matrix.Column)
        .CountBy(column =>
            column.Aggregate(0UL, (hash, entry) => Residues.Extend(hash, Residues.Of(entry * Array.Find(column, v => !v.IsZero).Sign))))
        .Aggregate(1.0, (subsets, equal) => subsets * (equal.Value + 1));

    /// <summary>Why the grid cannot be used, or null if it can.</summary>
    public static string? GridRefusal(IntegerMatrix matrix)
    {
        BigInteger cells = SumGrid.Cells(matrix);
        long most = Math.Min(Limits.GridCells, 4 * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);
        return cells > most
            ? $"the grid would have about 10^{BigInteger.Log10(cells):F1} cells, past the limit of {most:N0}; use the method auto"
            : matrix.SumBits > Site.NarrowBits ? $"the grid takes coordinates up to a limit of {Site.NarrowBits} bits; use the method auto"
            : null;
    }
}
