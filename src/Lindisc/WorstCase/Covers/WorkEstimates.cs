using System.Diagnostics;
using Lindisc.Covering;
using Lindisc.Matrices;

namespace Lindisc.WorstCase.Covers;

/// <summary>
/// What the steps of a block's search cost, in rough nanoseconds, from its entries alone. They decide only whose turn it is, so an
/// estimate that is off by a small factor shifts a small share of the time, and never the value.
/// </summary>
/// <remarks>
/// The prices of nodes follow the seconds per node of one-thread runs on random matrices, of up to 16 × 16 for a list and of two
/// to four rows otherwise. The rest count operations. The statistics of a run give its work beside its time.
/// </remarks>
internal static class WorkEstimates
{
    /// <param name="matrix">The block.</param>
    /// <param name="sites">The source of its sites.</param>
    /// <param name="listed">The length of its list of sites, or zero if it has none.</param>
    public static WorkPrices Prices(IntegerMatrix matrix, ComputeMethod sites, int listed)
    {
        // The locator's work goes with the entries. The constant is mostly the finder's: a filter, a window of the grid, or a descent.
        long entries = Entries(matrix);
        long node = sites switch
        {
            ComputeMethod.Listed => 100 + entries,
            ComputeMethod.Grid => 800 + (4 * entries),
            ComputeMethod.OnDemand => 1000 + (5 * entries),
            _ => throw new UnreachableException(),
        };

        // A piece has its edges converted from fractions and back, and starts with the whole list to filter.
        long piece = node + (1000L * matrix.RowCount) + listed;

        // An exact search for a site converts its box from big integers, and on demand the whole matrix too.
        long exactSite = piece + (sites == ComputeMethod.OnDemand ? 100 * entries : 0);
        return new WorkPrices(node, piece, ExactProgram(matrix), exactSite) { ExactRanking = piece + Listing(matrix, listed) };
    }

    /// <summary>One node of the exact search over the columns: a few floating pivots, and a check in integers.</summary>
    public static long ColumnSearchNode(IntegerMatrix matrix) => 200 + (5 * Entries(matrix));

    /// <summary>Making one of a search's first pieces, which takes a few operations on fractions for each row.</summary>
    public static long FirstPiece(IntegerMatrix matrix) => 2000L * matrix.RowCount;

    /// <summary>Dropping rows, splitting into blocks and the polynomial bounds: a few operations on fractions for each entry.</summary>
    public static long Reduction(IntegerMatrix matrix) => 100_000 + (1000 * Entries(matrix));

    /// <summary>Listing so many sites: each is added up and hashed.</summary>
    public static long Listing(IntegerMatrix matrix, int listed) => listed * (40L + (4 * matrix.RowCount));

    /// <summary>About rank-many pivots, each over the whole tableau, on numbers as long as a minor.</summary>
    private static long ExactProgram(IntegerMatrix matrix)
    {
        long rank = Math.Min(matrix.RowCount, matrix.ColumnCount);
        long minorWords = 1 + (rank * matrix.SumBits / 64);
        return 10_000 + (20 * rank * Entries(matrix) * minorWords);
    }

    private static long Entries(IntegerMatrix matrix) => (long)matrix.RowCount * matrix.ColumnCount;
}
