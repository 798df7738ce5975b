using Lindisc.Covering.Sites;
using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc.WorstCase.Blocks;

/// <summary>Chooses where a block's sites come from. bench/ has the comparison behind the thresholds.</summary>
internal static class SiteChoice
{
    /// <summary>The grid and sites on demand both cost exponentially in the rows. Up to this many, they beat a long list.</summary>
    private const int FewRows = 4;

    /// <summary>A list up to this long is quick to make and to filter, so it is taken even for few rows.</summary>
    private const int FewSites = 1 << 14;

    /// <summary>With more sites than this in a cube, a list stays long far down the tree, while a descent soon finds one of them.</summary>
    private const int CrowdedCube = 6000;

    /// <summary>At a bit for each cell, the grid takes at most half of the memory.</summary>
    private const int CellsPerByteOfMemory = 4;

    /// <summary>
    /// Returns <see cref="ComputeMethod.Grid"/>, <see cref="ComputeMethod.Listed"/> or <see cref="ComputeMethod.OnDemand"/>.
    /// </summary>
    public static ComputeMethod For(IntegerMatrix matrix, int rank, ComputeMethod asked, Rational? radius = null)
    {
        if (asked is ComputeMethod.Grid or ComputeMethod.Listed or ComputeMethod.OnDemand)
        {
            return asked;
        }

        bool hasFewRows = matrix.RowCount <= FewRows;
        double latticePoints = LatticePoints(matrix, rank);
        bool fillsGrid = rank == matrix.RowCount && Math.ScaleB(1, matrix.ColumnCount) >= latticePoints;
        bool gridSuits = asked == ComputeMethod.Auto && fillsGrid && GridRefusal(matrix) is null;
        if (gridSuits && hasFewRows)
        {
            return ComputeMethod.Grid;
        }

        double mostSites = Math.Min(Subsets(matrix), latticePoints);
        int longestList = hasFewRows ? FewSites : MostListed(matrix);
        if (mostSites <= longestList)
        {
            bool isLoose = mostSites > FewSites && radius is Rational given
                && new SiteCrowding(matrix, (int)mostSites).Within(given) > CrowdedCube;
            return isLoose ? ComputeMethod.OnDemand : ComputeMethod.Listed;
        }

        return gridSuits ? ComputeMethod.Grid : ComputeMethod.OnDemand;
    }

    /// <summary>The most sites that a list may hold.</summary>
    public static int MostListed(IntegerMatrix matrix)
    {
        bool fitsBytes = ListedSites.FitsBytes(matrix.Least, matrix.Greatest);
        int coordinates = fitsBytes ? Limits.ListedByteCoordinates : Limits.ListedCoordinates;
        return Math.Min(Limits.ListedSites, coordinates / matrix.RowCount);
    }

    /// <summary>Why the grid cannot be used, or null if it can.</summary>
    public static string? GridRefusal(IntegerMatrix matrix)
    {
        BigInteger cells = SumGrid.Cells(matrix);
        long most = Math.Min(Limits.GridCells, CellsPerByteOfMemory * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);
        if (cells > most)
        {
            return $"the grid would have about 10^{BigInteger.Log10(cells):F1} cells, past the limit of {most:N0}; use the method auto";
        }

        if (matrix.SumBits > Site.NarrowBits)
        {
            return $"the grid takes coordinates up to a limit of {Site.NarrowBits} bits; use the method auto";
        }

        return null;
    }

    /// <summary>A bound on the number of sums, from the values that each row can take. A sum is known by rank-many coordinates.</summary>
    private static double LatticePoints(IntegerMatrix matrix, int rank)
    {
        IEnumerable<double> valuesInRows = Enumerable.Range(0, matrix.RowCount)
            .Select(i => (double)((matrix.Greatest[i] - matrix.Least[i]) / matrix.RowFactor(i)) + 1);
        return valuesInRows.OrderDescending().Take(rank).Aggregate((product, values) => product * values);
    }

    /// <summary>The number of subsets of the columns, where columns that are equal up to sign are not told apart.</summary>
    private static double Subsets(IntegerMatrix matrix)
    {
        double subsets = 1;
        foreach ((_, int copies) in Enumerable.Range(0, matrix.ColumnCount).Select(matrix.Column).CountBy(HashUpToSign))
        {
            subsets *= copies + 1;
        }

        return subsets;
    }

    private static ulong HashUpToSign(BigInteger[] column)
    {
        int sign = Array.Find(column, entry => !entry.IsZero).Sign;
        ulong hash = 0;
        foreach (BigInteger entry in column)
        {
            hash = Residues.Extend(hash, Residues.Of(entry * sign));
        }

        return hash;
    }
}
