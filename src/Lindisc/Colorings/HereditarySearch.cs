using Lindisc.Matrices;
using Lindisc.WorstCase;

namespace Lindisc.Colorings;

/// <summary>
/// herdisc is that of the hardest block. A block's subsets are taken in the order of their masks, so all subsets of its k longest columns
/// come before any other, and a search that cannot finish still raises the lower bound. The upper bound falls only when a block ends.
/// </summary>
internal sealed class HereditarySearch(Matrix matrix, SearchOptions options, Deadline deadline)
{
    private const int MasksPerJob = 1024, MostJobsPerThread = 64;

    private Rational lower;
    private int[] subset = [0];

    public HerdiscResult Run()
    {
        Block[] blocks = [.. Block.Split(matrix, RedundantRows.Find(matrix).Kept).OrderBy(block => block.Columns.Length)];
        lower = 0;
        Array.ForEach(blocks, OfferLargestEntry);
        Deadline forRanks = deadline.Within(options.TimeLimit / 4);
        Rational[] uppers = Array.ConvertAll(blocks, block => UpperBound(block.Matrix, forRanks));
        try
        {
            for (int b = 0; b < blocks.Length; b++)
            {
                if (lower < uppers[b] && Search(ColumnPool.Of(blocks[b], deadline), uppers[b], Report))
                {
                    uppers[b] = lower;
                }
            }
        }
        catch (OperationCanceledException) when (deadline.Expired)
        {
            // The bracket so far stands.
        }

        return new HerdiscResult(lower, uppers.Append(lower).Max(), deadline.Elapsed, subset);

        void Report(double? done) =>
            options.Progress?.Invoke(new SearchProgress(lower, uppers.Append(lower).Max(), done, deadline.Elapsed));
    }

    /// <summary>
    /// disc is at most twice lindisc, and none of lindisc's polynomial upper bounds grows when columns are left out. Every signed sum is
    /// a multiple of the entries' common factor.
    /// </summary>
    private static Rational UpperBound(Matrix block, Deadline deadline)
    {
        Rational scale = IntegerMatrix.ScaleOf(block);
        return (2 * new PolynomialBounds(block, deadline).Upper().Min(bound => bound.Value) * scale).Floor() / scale;
    }

    private void OfferLargestEntry(Block block)
    {
        foreach (MatrixRow row in block.Matrix.Rows)
        {
            int k = row.NonZero().MaxBy(k => BigInteger.Abs(row.Values.Numerator(k)));
            Offer(Rational.Abs(row.Values[k]), [block.Columns[row.Column(k)]]);
        }
    }

    private void Offer(Rational disc, int[] columns) => (lower, subset) = disc > lower ? (disc, columns) : (lower, subset);

    /// <summary>Returns whether the block is proven to hold nothing harder than the lower bound.</summary>
    private bool Search(ColumnPool pool, Rational upper, Action<double?> report)
    {
        long total = 1L << pool.Columns.Length;
        SubsetScan?[] scans = new SubsetScan[options.Threads];
        for (long done = 0; done < total && lower < upper && lower * pool.Scale < pool.LargestNorm;)
        {
            // Batches double at first, so that an early record spares the later jobs.
            long from = done, jobs = Math.Clamp(done / MasksPerJob, 1, MostJobsPerThread * scans.Length), next = -1;
            done = Math.Min(total, from + (jobs * MasksPerJob));
            try
            {
                Parallelism.For((int)Math.Min(jobs, scans.Length), scans.Length, thread =>
                {
                    SubsetScan scan = scans[thread] ??= SubsetScan.Over(pool, deadline);
                    for (long start; (start = from + (Interlocked.Increment(ref next) * MasksPerJob)) < done;)
                    {
                        BigInteger record = BigInteger.Max((lower * pool.Scale).Floor(), scan.Hardest?.Disc ?? 0);
                        scan.Scan(start, Math.Min(done, start + MasksPerJob), record);
                    }
                });
            }
            finally
            {
                // The least mask among the hardest, so that the witness does not depend on the threads.
                IEnumerable<HardSubset> found = scans.Select(scan => scan?.Hardest).OfType<HardSubset>();
                if (found.MaxBy(one => (one.Disc, -one.Mask)) is HardSubset hardest)
                {
                    Offer(hardest.Disc / pool.Scale, pool.Subset(hardest.Mask));
                }
            }

            report(pool.IsComplete ? (double)done / total : null);
        }

        return pool.IsComplete;
    }
}
