using Lindisc.Covering.Sites;
using Lindisc.Matrices;

namespace Lindisc.WorstCase.Covers;

/// <summary>How the cover search changes where rows far outnumber columns. The thresholds follow runs on random matrices.</summary>
internal static class TallShape
{
    /// <summary>From here on a hole is polished against so many sides that ranking the sites once beats a search for each.</summary>
    private const int TallFrom = 4;

    /// <summary>From here on most faces of a cube are implied by the others, and a cut along one of those is wasted.</summary>
    private const int VeryTallFrom = 12;

    /// <summary>Whether the polisher should rank the sites.</summary>
    public static bool IsTall(IntegerMatrix matrix) => HasRowsPerColumn(matrix, TallFrom);

    /// <summary>Whether a box should be cut along the cube's nearest face, beyond which the implied ones leave nothing.</summary>
    public static bool IsVeryTall(IntegerMatrix matrix) => HasRowsPerColumn(matrix, VeryTallFrom);

    private static bool HasRowsPerColumn(IntegerMatrix matrix, int least) =>
        matrix.RowCount >= least * matrix.ColumnCount && matrix.SumBits <= Site.NarrowBits;
}
