using Lindisc.Covering.Sites;
using Lindisc.Matrices;

namespace Lindisc.WorstCase.Covers;

/// <summary>How the cover search changes where rows far outnumber columns. The thresholds follow runs on random matrices.</summary>
internal static class TallShape
{
    /// <summary>
    /// Rows per column from which the polisher ranks the sites once. A box then has so many sides that a search for each is slower.
    /// </summary>
    private const int TallFrom = 4;

    /// <summary>Rows per column from which most faces of a cube are redundant within the zonotope, so cuts along them are wasted.</summary>
    private const int VeryTallFrom = 12;

    /// <summary>Whether the polisher should rank the sites.</summary>
    public static bool IsTall(IntegerMatrix matrix) => HasRowsPerColumn(matrix, TallFrom);

    /// <summary>Whether a box should be cut along the cube's nearest face, beyond which the implied ones leave nothing.</summary>
    public static bool IsVeryTall(IntegerMatrix matrix) => HasRowsPerColumn(matrix, VeryTallFrom);

    private static bool HasRowsPerColumn(IntegerMatrix matrix, int least) =>
        matrix.RowCount >= least * matrix.ColumnCount && matrix.SumBits <= Site.NarrowBits;
}
