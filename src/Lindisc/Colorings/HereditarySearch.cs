using Lindisc.Bounds;
using Lindisc.Bounds.Factorisations;
using Lindisc.Bounds.Unimodular;
using Lindisc.Matrices;

namespace Lindisc.Colorings;

/// <summary>
/// herdisc is that of the hardest block. A block's subsets are taken in the order of their masks, so all subsets of its k longest columns
/// come before any other, and a search that cannot finish still raises the lower bound. The upper bound falls only when a block ends.
/// </summary>
internal sealed class HereditarySearch(Matrix matrix, SearchOptions options, Deadline deadline)
{
    /// <summary>Neighbouring masks have similar colourings, so a thread takes a run of them.</summary>
    private const int MasksPerJob = 1024;

    /// <summary>Threads share their records, and progress is reported, only between batches, so those stay this short.</summary>
    private const int MostJobsPerThread = 64;

    /// <summary>The polynomial upper bounds get one part in so many of a time limit, and leave the rest to the subsets.</summary>
    private const int PartsOfTimeLimit = 4;

    /// <summary>The subsets of so few columns are scanned in moments, so a tighter bracket would not be seen.</summary>
    private const int MostQuickColumns = 12;

    // The largest disc so far, and the columns that have it.
    private Rational lower;
    private int[] subset = [0];

    public HerdiscResult Run()
    {
        Block[] blocks = [.. Block.Split(matrix, RedundantRows.Find(matrix).Kept).OrderBy(block => block.Columns.Length)];
        foreach (Block block in blocks)
        {
            OfferLargestEntry(block);
        }

        Deadline forBounds = deadline.Within(options.TimeLimit / PartsOfTimeLimit);
        Rational[] uppers = Array.ConvertAll(blocks, block => UpperBound(block.Matrix, forBounds));
        Factorise(blocks, uppers, forBounds);
        try
        {
            for (int b = 0; b < blocks.Length; b++)
            {
                if (lower >= uppers[b])
                {
                    continue;
                }

                ColumnPool pool = ColumnPool.Of(blocks[b], deadline);
                ScanPool(pool, uppers[b], Report);
                if (pool.IsComplete)
                {
                    uppers[b] = lower;
                }
            }
        }
        catch (OperationCanceledException) when (deadline.Expired)
        {
            // The bracket so far stands.
        }

        return new HerdiscResult(lower, Upper(), deadline.Elapsed, subset);

        Rational Upper() => uppers.Append(lower).Max();

        void Report(double? done) => options.Progress?.Invoke(new SearchProgress(lower, Upper(), done, deadline.Elapsed));
    }

    private static Rational UpperBound(Matrix block, Deadline deadline)
    {
        Rational polynomial = new PolynomialBounds(block, deadline).Upper().Min(bound => bound.Value);
        Rational? unimodular = block.ColumnCount > MostQuickColumns ? NetworkBound.ValueOf(block, deadline) : null;
        return FromLindisc(block, Rational.Min(polynomial, unimodular ?? polynomial));
    }

    /// <summary>
    /// disc is at most twice lindisc, and none of lindisc's polynomial upper bounds grows when columns are left out. Every signed sum is
    /// a multiple of the entries' common factor.
    /// </summary>
    private static Rational FromLindisc(Matrix block, Rational lindiscBound)
    {
        Rational scale = IntegerMatrix.ScaleOf(block);
        return (2 * lindiscBound * scale).Floor() / scale;
    }

    /// <summary>Lowers the blocks' bounds, the highest first, for as long as that lowers the highest of all.</summary>
    private void Factorise(Block[] blocks, Rational[] uppers, Deadline forBounds)
    {
        WorkMeter meter = new();
        Rational settled = lower;
        int[] wide = [.. Enumerable.Range(0, blocks.Length).Where(b => blocks[b].Columns.Length > MostQuickColumns)];
        foreach (int b in wide.OrderByDescending(b => uppers[b]))
        {
            if (uppers[b] <= settled || meter.Spent >= FactorisationWork.MostAllowance)
            {
                return;
            }

            if (FactorisationSearch.BoundOf(blocks[b].Matrix, uppers[b] / 2, meter, forBounds) is Rational bound)
            {
                uppers[b] = Rational.Min(uppers[b], FromLindisc(blocks[b].Matrix, bound));
            }

            settled = Rational.Max(settled, uppers[b]);
        }
    }

    /// <summary>A single column's disc is its largest magnitude.</summary>
    private void OfferLargestEntry(Block block)
    {
        foreach (MatrixRow row in block.Matrix.Rows)
        {
            int k = row.NonZeroPositions().MaxBy(k => BigInteger.Abs(row.Values.Numerator(k)));
            Offer(Rational.Abs(row.Values[k]), [block.Columns[row.Column(k)]]);
        }
    }

    private void Offer(Rational disc, int[] columns)
    {
        if (disc > lower)
        {
            lower = disc;
            subset = columns;
        }
    }

    /// <summary>Raises the lower bound until no subset of the pool is harder.</summary>
    private void ScanPool(ColumnPool pool, Rational upper, Action<double?> report)
    {
        long total = 1L << pool.Columns.Length;
        SubsetScan?[] scans = new SubsetScan[options.Threads];
        long done = 0;
        while (done < total && lower < upper && lower * pool.Scale < pool.LargestNorm)
        {
            // Batches double at first, so that an early record spares the later jobs.
            int jobs = (int)Math.Clamp(done / MasksPerJob, 1, MostJobsPerThread * scans.Length);
            long end = Math.Min(total, done + ((long)jobs * MasksPerJob));
            try
            {
                ScanBatch(pool, scans, Math.Min(jobs, scans.Length), done, end);
            }
            finally
            {
                OfferHardest(pool, scans);
            }

            done = end;
            report(pool.IsComplete ? (double)done / total : null);
        }
    }

    /// <summary>Scans the masks from one up to, but without, another. Each thread has its own scan, and takes jobs as it can.</summary>
    private void ScanBatch(ColumnPool pool, SubsetScan?[] scans, int threads, long from, long to)
    {
        BigInteger sharedRecord = (lower * pool.Scale).Floor();
        long jobsTaken = 0;
        Parallelism.For(threads, threads, thread =>
        {
            scans[thread] ??= SubsetScan.Over(pool, deadline);
            SubsetScan scan = scans[thread]!;
            while (true)
            {
                long job = Interlocked.Increment(ref jobsTaken) - 1;
                long start = from + (job * MasksPerJob);
                if (start >= to)
                {
                    return;
                }

                BigInteger record = BigInteger.Max(sharedRecord, scan.Hardest?.Disc ?? 0);
                scan.Scan(start, Math.Min(to, start + MasksPerJob), record);
            }
        });
    }

    /// <summary>Offers the least mask among the hardest, so that the witness does not depend on the threads.</summary>
    private void OfferHardest(ColumnPool pool, SubsetScan?[] scans)
    {
        IEnumerable<HardSubset> found = scans.Select(scan => scan?.Hardest).OfType<HardSubset>();
        if (found.MaxBy(one => (one.Disc, -one.Mask)) is HardSubset hardest)
        {
            Offer(hardest.Disc / pool.Scale, pool.Subset(hardest.Mask));
        }
    }
}
