using System.Diagnostics;
using Lindisc.Bounds.Unimodular;
using Lindisc.Colorings;
using Lindisc.Matrices;
using Lindisc.Numbers;
using Lindisc.Proofs;
using Lindisc.WorstCase.Blocks;
using Lindisc.WorstCase.Context;

namespace Lindisc.WorstCase.Upper;

/// <summary>
/// Bounds a block by its herdisc (Lovász, Spencer and Vesztergombi, 1986), with the factor 1 − 2^−q of Doerr (Combinatorics,
/// Probability and Computing 9, 2000), where q is the bit length of m. The proof is a colouring for each subset of the columns.
/// </summary>
/// <param name="context">The block's task.</param>
/// <param name="mostDisc">If given, the method gives up at a subset whose scaled disc is above this.</param>
internal sealed class HerdiscBound(BlockContext context, int? mostDisc = null) : UpperMethod
{
    /// <summary>Each column doubles the work and the proof, which takes about ten megabytes at this many.</summary>
    private const int MostColumns = 22;

    /// <summary>The checker goes through every row for each subset, and takes some seconds for this many in all.</summary>
    private const long MostSums = 1L << 29;

    /// <summary>The meter is charged, and the bound is looked at again, after at most so many subsets.</summary>
    private const int MostSubsetsPerRun = 256;

    /// <summary>The subsets on one line of the proof.</summary>
    private const int SubsetsPerLine = 64;

    /// <summary>The work of a subset, apart from its nodes: a fixed part, and one for each row's norm and rooms.</summary>
    private const int SubsetWork = 40, SubsetWorkPerRow = 4;

    /// <summary>A node's work is a fixed part, and a unit for so many bits of the rows' sums.</summary>
    private const int NodeWork = 6, BitsPerUnitOfWork = 64;

    private readonly BoundedBlock block = context.Block;

    /// <summary>If a proof is kept, the colouring of each subset so far, as the mask of one colour.</summary>
    private List<int>? colorings = context.Store is null ? null : [];

    private ColumnPool? pool;

    /// <summary>The mask of the next subset.</summary>
    private long next = 1;

    /// <summary>The largest scaled disc so far.</summary>
    private BigInteger disc = 1;

    private bool hasEnded;

    public override bool IsDone => hasEnded || !Fits;

    private bool Fits => block.IsSearchable && block.ColumnCount <= MostColumns && block.RowCount * SubsetCount <= MostSums;

    private long SubsetCount => 1L << block.ColumnCount;

    /// <summary>The unscaled bound, if no subset is harder than those so far. Only a totally unimodular matrix has herdisc 1.</summary>
    private Rational Bound
    {
        get
        {
            Rational factor = 1 - new Rational(1, BigInteger.One << Integers.Bits(block.RowCount));
            return (disc.IsOne ? NetworkBound.Doerr(block.RowCount, block.ColumnCount) : factor * disc) / block.Scale;
        }
    }

    private bool IsPromising =>
        (mostDisc is null || disc <= mostDisc) && Bound < block.Upper && (!context.IsDecision || Bound <= context.Goal);

    public override void TakeTurn(long work, Deadline deadline)
    {
        if (IsDone)
        {
            return;
        }

        long turnEnd = context.Meter.Spent + work;
        pool ??= AllColumns(block.Integers);
        SubsetScan scan = SubsetScan.Over(pool, deadline);
        scan.Colorings = colorings;
        while (next < SubsetCount && IsPromising)
        {
            if (context.Meter.Spent >= turnEnd || deadline.Expired)
            {
                return;
            }

            ScanRun(scan);
        }

        hasEnded = true;
        if (IsPromising)
        {
            Record(deadline);
        }

        colorings = null;
    }

    private static ColumnPool AllColumns(IntegerMatrix matrix)
    {
        int[] columns = [.. Enumerable.Range(0, matrix.ColumnCount)];
        return new ColumnPool(columns, Array.ConvertAll(columns, matrix.Column), matrix.Scale, IsComplete: true);
    }

    /// <summary>Colours the next subsets. The first runs are short, since most matrices show early that they are hopeless.</summary>
    private void ScanRun(SubsetScan scan)
    {
        // The deadline may have broken off the last run, which then starts again.
        int colored = (int)next - 1;
        colorings?.RemoveRange(colored, colorings.Count - colored);

        long end = Math.Min(SubsetCount, next + Math.Min(next, MostSubsetsPerRun));
        long nodesBefore = scan.Nodes;
        scan.Scan(next, end, disc);
        disc = BigInteger.Max(disc, scan.Hardest?.Disc ?? 0);

        long nodeWork = NodeWork + ((long)block.RowCount * block.Integers.SumBits / BitsPerUnitOfWork);
        long subsetWork = SubsetWork + ((long)SubsetWorkPerRow * block.RowCount);
        context.Meter.Charge(((scan.Nodes - nodesBefore) * nodeWork) + ((end - next) * subsetWork));
        next = end;
    }

    private void Record(Deadline deadline)
    {
        context.Record(Bound, (proof, _) => Write(colorings!, proof));
        if (disc.IsOne)
        {
            context.OfferCircuitHole(SignMatrix.Of(block.Block.Matrix, deadline)!, deadline);
        }
    }

    /// <summary>Writes, for each subset, the columns that change colour. They are few and early, so the numbers are short.</summary>
    private void Write(List<int> found, ProofWriter proof)
    {
        Debug.Assert(found.Count == SubsetCount - 1, "Every subset but the empty one has a colouring.");
        proof.Step("herdisc"u8).Number(disc);
        int colors = 0;
        for (int k = 0; k < found.Count; k++)
        {
            if (k % SubsetsPerLine == 0)
            {
                proof.Step("c"u8);
            }

            int subset = k + 1;
            int changes = (found[k] ^ colors) & subset;
            proof.Number(changes);
            colors ^= changes;
        }
    }
}
