namespace Lindisc.Execution;

/// <summary>Every size limit, in one place. docs/limits.md states them for users.</summary>
internal static class Limits
{
    /// <summary>Bytes of one input.</summary>
    public const int FileBytes = 1 << 30;

    /// <summary>Bytes of one line of a batch. With two for each entry at the least, its matrix is within the limit on a side.</summary>
    public const int LineBytes = 1 << 25;

    /// <summary>Bytes of a workbook, once it is unpacked.</summary>
    public const int WorkbookBytes = 1 << 30;

    /// <summary>Cells of a sheet, from A1 to the last row and the last column that hold something.</summary>
    public const int WorkbookCells = 100_000_000;

    /// <summary>Digits in one written number.</summary>
    public const int Digits = 10_000;

    /// <summary>Magnitude of a written exponent.</summary>
    public const int Exponent = 5_000;

    /// <summary>Rows, or columns, of a matrix.</summary>
    public const int Side = 20_000_000;

    /// <summary>Bits of a row's common denominator.</summary>
    public const int DenominatorBits = 1 << 18;

    /// <summary>Bits of one row, once it is written over its common denominator.</summary>
    public const long RowBits = 1L << 33;

    /// <summary>Entries of a block that the cover search takes on. Larger blocks get the polynomial bracket.</summary>
    public const int SearchEntries = 1 << 18;

    /// <summary>
    /// Entries of a block whose columns are reduced to a basis of their lattice. Larger blocks get the polynomial bracket.
    /// </summary>
    public const int GeneratorEntries = 1 << 23;

    /// <summary>Rank of a block's lattice, likewise. The reduction's time rises with a high power of it.</summary>
    public const int LatticeRank = 100;

    /// <summary>Entries in the columns of a block whose subsets herdisc goes through. Columns past that leave a bracket.</summary>
    public const int SubsetEntries = 1 << 22;

    /// <summary>Coordinates in a list of sites: the number of sites times the number of rows.</summary>
    public const int ListedCoordinates = 24 << 20;

    /// <summary>The same where each fits a byte, so that the list needs no copy in floats.</summary>
    public const int ListedByteCoordinates = 44 << 20;

    /// <summary>Sites in a list. Each takes some eighty bytes besides its coordinates.</summary>
    public const int ListedSites = 1 << 22;

    /// <summary>Variables of a formula. With more, its threshold would have more digits than can be read back.</summary>
    public const int FormulaVariables = 30_000;

    /// <summary>Entries of a matrix from a named family.</summary>
    public const int GeneratedEntries = 50_000_000;

    /// <summary>Rows in the cube method's flight, which keeps a dense inverse of that size.</summary>
    public const int FlightRows = 5000;

    /// <summary>Totals, counting each category, that a sample or whole counts are balanced on.</summary>
    public const int BalancedTotals = 2000;

    /// <summary>Units times draws, for samples.</summary>
    public const int SelectionCells = 1_000_000_000;

    /// <summary>Units of the frame times replicates.</summary>
    public const int ReplicateCells = 250_000_000;

    /// <summary>Estimates in domains times sampled units. Each estimate goes through the whole sample.</summary>
    public const int EstimateCells = 1_000_000_000;

    /// <summary>Clusters times totals to balance.</summary>
    public const int ClusterTotals = 100_000_000;

    /// <summary>Arms of an assignment. Each takes a draw of its own.</summary>
    public const int Arms = 10_000;

    /// <summary>Arms times strata.</summary>
    public const int ArmCells = 20_000_000;

    /// <summary>Cells of a table.</summary>
    public const int TableCells = 25_000_000;

    /// <summary>Non-zero entries of the matrix that maps a table's cells to all its cells and totals.</summary>
    public const int MarginEntries = 100_000_000;

    /// <summary>The same for a table of two dimensions with subtotals on one, which needs no search.</summary>
    public const int NetworkEntries = 1_000_000_000;

    /// <summary>Coordinates of one point, for the empty ball.</summary>
    public const int BallDimensions = 1000;

    /// <summary>Coordinates of one point, for even point sets.</summary>
    public const int EvenDimensions = 1000;

    /// <summary>Points times dimensions, in a population or an even point set.</summary>
    public const int EvenCoordinates = 50_000_000;

    /// <summary>Lattice points in the grid of subset sums, at one bit each.</summary>
    public const long GridCells = 1L << 35;

    /// <summary>Rows × columns × rank × (bits of a minor)² up to which rank and determinant are computed.</summary>
    public const double EliminationWork = 3e12;
}
