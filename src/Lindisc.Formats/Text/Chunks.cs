namespace Lindisc.Formats.Text;

/// <summary>Spreads the parsing of many cells over the cores. Small inputs start no thread.</summary>
internal static class Chunks
{
    /// <summary>Enough work to be worth handing to a thread, and little enough that a large file is shared out evenly.</summary>
    private const int CellsPerChunk = 1 << 15;

    /// <summary>Calls the job on ranges that make up 0..count. Of several faults, the first in the file is thrown.</summary>
    /// <param name="count">The number of items, such as rows.</param>
    /// <param name="cellsEach">The cells in one item.</param>
    /// <param name="job">Takes a range's first item, and the one after its last.</param>
    public static void Run(int count, int cellsEach, Action<int, int> job)
    {
        int itemsPerChunk = Math.Max(1, CellsPerChunk / Math.Max(1, cellsEach));
        int chunkCount = (count + itemsPerChunk - 1) / itemsPerChunk;
        int threads = chunkCount > 1 ? Environment.ProcessorCount : 1;
        InputException?[] faults = new InputException?[chunkCount];

        // Chunks after one that failed cannot hold the first fault, and are skipped. Those before it must still be read.
        int skipFrom = chunkCount;
        Parallelism.For(chunkCount, threads, chunk =>
        {
            if (chunk >= Volatile.Read(ref skipFrom))
            {
                return;
            }

            try
            {
                job(chunk * itemsPerChunk, Math.Min(count, (chunk + 1) * itemsPerChunk));
            }
            catch (InputException fault)
            {
                faults[chunk] = fault;
                Volatile.Write(ref skipFrom, chunk);
            }
        });
        if (Array.Find(faults, fault => fault is not null) is InputException first)
        {
            throw first;
        }
    }

    /// <summary>The same for a few large items, such as columns, each of which gives a result.</summary>
    public static TResult[] Map<T, TResult>(T[] items, int cellsEach, Func<T, TResult> job)
    {
        TResult[] results = new TResult[items.Length];
        Run(items.Length, cellsEach, (from, to) =>
        {
            for (int k = from; k < to; k++)
            {
                results[k] = job(items[k]);
            }
        });
        return results;
    }
}
