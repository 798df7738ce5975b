namespace Lindisc.Bench;

/// <summary>A seeded matrix with independent entries.</summary>
/// <param name="Rows">Its rows.</param>
/// <param name="Columns">Its columns.</param>
/// <param name="Size">Entries lie between −Size and Size, except that 0 means 0/1 and 1 means ±1.</param>
internal sealed record RandomMatrix(int Rows, int Columns, int Size)
{
    public long[][] Entries(int seed = 1)
    {
        Random random = new((seed * 7919) + (Rows * 101) + Columns);
        return [.. Enumerable.Range(0, Rows).Select(_ => Enumerable.Range(0, Columns).Select(_ => Size switch
        {
            0 => random.Next(2),
            1 => (2 * random.Next(2)) - 1,
            _ => random.NextInt64(-Size, Size + 1L),
        }).ToArray())];
    }

    public override string ToString() => $"{Rows}×{Columns}, {(Size == 0 ? "0/1" : $"±{Size:N0}")}";
}
