using System.Runtime.CompilerServices;
using Lindisc.Numbers;

namespace Lindisc.Rounding.Engines;

/// <summary>
/// Lists the z in {0,1}ⁿ that keep every row's sum within a window, depth first. A row has two rooms: how far its least possible sum
/// may still rise, and how far its greatest may still fall. Each choice takes from the rooms, and a branch ends when one is negative.
/// So a node is one subtraction and one sign test on a few vectors. It can be paused, and the rooms can shrink on the way.
/// </summary>
/// <typeparam name="T">A signed type that holds every row's ℓ₁ norm.</typeparam>
internal sealed class RoomTree<T>
    where T : struct, IBinaryInteger<T>
{
    private const int SplitLevel = 11;

    private readonly int width;
    private readonly T[] costs, rooms;

    // For each depth: the column, and how many of its two choices have been tried.
    private readonly int[] order, tried;
    private readonly bool[] first;
    private int length, depth;
    private bool mirrored;

    /// <param name="rowCount">The number of rows.</param>
    /// <param name="columns">Each column's entries.</param>
    public RoomTree(int rowCount, IReadOnlyList<IEnumerable<(int Row, T Entry)>> columns)
    {
        int n = columns.Count;
        width = Integers.RoundUp(2 * rowCount, Vector<T>.IsSupported ? Vector<T>.Count : 1);
        (costs, rooms, order, tried, first) = (new T[2 * n * width], new T[(n + 1) * width], new int[n], new int[n + 1], new bool[n]);
        for (int j = 0; j < n; j++)
        {
            foreach ((int i, T entry) in columns[j])
            {
                int side = T.IsNegative(entry) ? 1 : 0;
                costs[Cost(j, true) + (2 * i) + side] = costs[Cost(j, false) + (2 * i) + 1 - side] = T.Abs(entry);
            }
        }
    }

    /// <summary>The rooms before any choice: row i's room to rise at 2i, and to fall at 2i + 1. The caller fills them in.</summary>
    public Span<T> Root => rooms.AsSpan(0, width);

    /// <summary>The rooms that the z just found leaves.</summary>
    public ReadOnlySpan<T> Leaf => rooms.AsSpan(length * width, width);

    /// <summary>Which of several disjoint parts to walk. Trees started alike, one for each part, list every z between them.</summary>
    public (int Index, int Count) Part { get; init; } = (0, 1);

    public bool IsExhausted => depth < 0;

    /// <summary>Starts a search over some columns, at least one, in the given order.</summary>
    /// <param name="columns">The columns.</param>
    /// <param name="preferred">For each column of the matrix, the choice to try first.</param>
    /// <param name="isSymmetric">Whether 1 − z is as good as z, so that half of the tree is enough.</param>
    public void Start(ReadOnlySpan<int> columns, bool[] preferred, bool isSymmetric)
    {
        columns.CopyTo(order);
        preferred.CopyTo(first, 0);
        (length, depth, tried[0], mirrored) = (columns.Length, 0, 0, isSymmetric);
    }

    /// <summary>Carries a smaller <see cref="Root"/> down the current branch. What was ruled out stays ruled out.</summary>
    public void Shrink()
    {
        for (int level = 0; level < depth; level++)
        {
            depth = Take(level, Cost(order[level], Choice(level))) ? depth : level;
        }
    }

    /// <summary>Goes on to the next z and writes its choices. False if the tree or the allowance of nodes ran out first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Next(bool[] z, ref int nodes)
    {
        (int level, int left) = (Math.Min(depth, length - 1), nodes);
        while (left > 0 && level >= 0 && level < length)
        {
            int attempt = tried[level];
            if (attempt == (level == 0 && mirrored ? 1 : 2))
            {
                level--;
                continue;
            }

            (tried[level], left) = (attempt + 1, left - 1);
            int column = order[level];
            if (Take(level, Cost(column, first[column] ^ (attempt == 1))) && (level != SplitLevel || IsOwnBranch()))
            {
                tried[++level] = 0;
            }
        }

        (depth, nodes) = (level, left);
        for (int k = 0; depth == length && k < length; k++)
        {
            z[order[k]] = Choice(k);
        }

        return depth == length;
    }

    private bool IsOwnBranch()
    {
        int branch = 0;
        for (int level = 0; Part.Count > 1 && level <= SplitLevel; level++)
        {
            branch = (2 * branch) + tried[level] - 1;
        }

        // The scrambling keeps a part from getting all the branches that share a last choice.
        return (branch ^ (branch >> 3) ^ (branch >> 7)) % Part.Count == Part.Index;
    }

    private bool Choice(int level) => first[order[level]] ^ (tried[level] == 2);

    private int Cost(int column, bool choice) => ((2 * column) + (choice ? 1 : 0)) * width;

    /// <summary>Fills in the rooms one level down, and tells whether none is negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Take(int level, int cost)
    {
        int from = level * width, to = from + width;
        if (Vector<T>.IsSupported)
        {
            Vector<T> signs = default;
            for (int k = 0; k < width; k += Vector<T>.Count)
            {
                Vector<T> room = Vector.LoadUnsafe(ref rooms[0], (nuint)(from + k)) - Vector.LoadUnsafe(ref costs[0], (nuint)(cost + k));
                room.StoreUnsafe(ref rooms[0], (nuint)(to + k));
                signs |= room;
            }

            return !Vector.LessThanAny(signs, Vector<T>.Zero);
        }

        for (int k = 0; k < width; k++)
        {
            if (T.IsNegative(rooms[to + k] = rooms[from + k] - costs[cost + k]))
            {
                return false;
            }
        }

        return true;
    }
}
