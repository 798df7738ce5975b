using Lindisc.Graphs;

namespace Lindisc.Bounds.Unimodular;

/// <summary>
/// A directed tree with an arc for each column, in which each row is a path: 1 on the arcs that it follows, and −1 on those that it
/// goes against. Such a matrix is totally unimodular (Tutte, 1965). For intervals, the tree is itself a path.
/// </summary>
/// <param name="Ends">The tail and then the head of each arc. The vertices count from 0.</param>
internal sealed record NetworkTree(int[] Ends)
{
    private const int NoArc = -1;

    /// <summary>The tree of a matrix, checked exactly. Null if it has none, or the search gave up.</summary>
    public static NetworkTree? Find(SignMatrix matrix, WorkMeter meter, Deadline deadline)
    {
        int[]? ends = new GraphRealization(meter, deadline).Find(matrix.ColumnCount, matrix.Supports);
        if (ends is null || !IsTree(ends))
        {
            return null;
        }

        Orient(ends, matrix);
        return RowsArePaths(ends, matrix) ? new NetworkTree(ends) : null;
    }

    private static bool IsTree(int[] ends)
    {
        int vertexCount = (ends.Length / 2) + 1;
        if (ends.Max() >= vertexCount)
        {
            return false;
        }

        DisjointSets components = new(vertexCount);
        for (int tail = 0; tail < ends.Length; tail += 2)
        {
            if (!components.Join(ends[tail], ends[tail + 1]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Turns arcs so that each row leaves every inner vertex that it enters. A pattern of zeros has at most one totally unimodular
    /// signing, up to the signs of rows and columns (Camion, 1965). So if this tree cannot be oriented, then no other can.
    /// </summary>
    private static void Orient(int[] ends, SignMatrix matrix)
    {
        DisjointSets turns = new(matrix.ColumnCount);
        (int Row, int Arc, bool Enters)[] visits = [.. Enumerable.Repeat((0, NoArc, false), matrix.ColumnCount + 1)];
        for (int i = 0; i < matrix.RowCount; i++)
        {
            for (int k = 0; k < matrix.Supports[i].Length; k++)
            {
                int arc = matrix.Supports[i][k];
                bool follows = matrix.Signs[i][k] > 0;
                Visit(ends[2 * arc], i, arc, enters: !follows);
                Visit(ends[(2 * arc) + 1], i, arc, enters: follows);
            }
        }

        for (int arc = 0; arc < matrix.ColumnCount; arc++)
        {
            if (turns.IsOppositeRoot(arc))
            {
                Array.Reverse(ends, 2 * arc, 2);
            }
        }

        void Visit(int vertex, int row, int arc, bool enters)
        {
            if (visits[vertex].Row == row && visits[vertex].Arc != NoArc)
            {
                // A contradiction shows when the rows are checked.
                _ = turns.TryRelate(arc, visits[vertex].Arc, areOpposite: enters == visits[vertex].Enters);
            }

            visits[vertex] = (row, arc, enters);
        }
    }

    /// <summary>A flow in a tree is a path if all that it does is to take one unit from one vertex to another.</summary>
    private static bool RowsArePaths(int[] ends, SignMatrix matrix)
    {
        int[] excess = new int[matrix.ColumnCount + 1];
        for (int i = 0; i < matrix.RowCount; i++)
        {
            int[] arcs = matrix.Supports[i];
            for (int k = 0; k < arcs.Length; k++)
            {
                excess[ends[2 * arcs[k]]] -= matrix.Signs[i][k];
                excess[ends[(2 * arcs[k]) + 1]] += matrix.Signs[i][k];
            }

            int delivered = 0;
            foreach (int arc in arcs)
            {
                foreach (int vertex in ends.AsSpan(2 * arc, 2))
                {
                    delivered += Math.Max(0, excess[vertex]);
                    excess[vertex] = 0;
                }
            }

            if (delivered > 1)
            {
                return false;
            }
        }

        return true;
    }
}
