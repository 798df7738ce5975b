using Lindisc.Numbers;

namespace Lindisc.Matrices;

/// <summary>One row: all its entries, or where most are zero, the others with their ascending columns.</summary>
internal sealed class MatrixRow(RationalVector values, int[]? columns)
{
    /// <summary>The stored entries. Some may be zero.</summary>
    public RationalVector Values => values;

    public Rational this[int column] =>
        (columns is null ? column : Array.BinarySearch(columns, column)) is int k and >= 0 ? values[k] : 0;

    /// <summary>Stores a full row, sparsely where that pays.</summary>
    public static MatrixRow Of(RationalVector entries)
    {
        int nonZero = 0;
        for (int k = 0; k < entries.Count && nonZero * 2 < entries.Count; k++)
        {
            nonZero += entries.IsZero(k) ? 0 : 1;
        }

        MatrixRow dense = new(entries, null);
        return nonZero * 2 >= entries.Count ? dense : dense.WithColumns(column => column);
    }

    /// <summary>The column of the k-th stored entry.</summary>
    public int Column(int k) => columns is null ? k : columns[k];

    /// <summary>The positions in <see cref="Values"/> of the entries that are not zero.</summary>
    public IEnumerable<int> NonZero()
    {
        for (int k = 0; k < values.Count; k++)
        {
            if (!values.IsZero(k))
            {
                yield return k;
            }
        }
    }

    /// <summary>The entries that are not zero, moved by an ascending map. A column that maps below zero is dropped.</summary>
    public MatrixRow WithColumns(Func<int, int> map)
    {
        int[] kept = [.. NonZero().Where(k => map(Column(k)) >= 0)];
        return new(values.Select(kept), Array.ConvertAll(kept, k => map(Column(k))));
    }
}
