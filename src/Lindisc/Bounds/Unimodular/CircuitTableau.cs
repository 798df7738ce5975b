namespace Lindisc.Bounds.Unimodular;

/// <summary>
/// The rows of a totally unimodular matrix and the unit vectors, each written in a basis of some of them. Pivots keep the entries
/// 0, 1 and −1, so each takes two bits. For any other matrix the entries lose their meaning, but nothing fails.
/// An element is a row's number, or the number of rows plus a unit vector's column.
/// </summary>
internal sealed class CircuitTableau
{
    private readonly ulong[][] supports;

    /// <summary>For each line, where it is negative. Bits outside its support mean nothing.</summary>
    private readonly ulong[][] negatives;

    public CircuitTableau(SignMatrix matrix)
    {
        Words = Bits.WordsFor(matrix.ColumnCount);
        supports = Array.ConvertAll(matrix.Supports, _ => new ulong[Words]);
        negatives = Array.ConvertAll(matrix.Supports, _ => new ulong[Words]);
        for (int i = 0; i < matrix.RowCount; i++)
        {
            for (int k = 0; k < matrix.Supports[i].Length; k++)
            {
                Bits.Set(supports[i], matrix.Supports[i][k], isIn: true);
                Bits.Set(negatives[i], matrix.Supports[i][k], matrix.Signs[i][k] < 0);
            }
        }

        Lines = [.. Enumerable.Range(0, matrix.RowCount)];
        Basis = [.. Enumerable.Range(matrix.RowCount, matrix.ColumnCount)];
        RowsInBasis = new ulong[Words];
    }

    /// <summary>The length of a line's support.</summary>
    public int Words { get; }

    /// <summary>The element that each line expresses.</summary>
    public int[] Lines { get; }

    /// <summary>The element at each position of the basis.</summary>
    public int[] Basis { get; }

    /// <summary>The positions of the basis that hold rows.</summary>
    public ulong[] RowsInBasis { get; }

    /// <summary>The words and lines that the pivots have gone through.</summary>
    public long PivotWork { get; private set; }

    public int this[int line, int position]
    {
        get
        {
            if (!Bits.Has(supports[line], position))
            {
                return 0;
            }

            return Bits.Has(negatives[line], position) ? -1 : 1;
        }
    }

    public bool IsRow(int element) => element < Lines.Length;

    /// <summary>The positions of the basis that form a circuit with a line's own element.</summary>
    public ulong[] Support(int line) => supports[line];

    /// <summary>Exchanges a line's element for the one at a position in its support.</summary>
    public void Pivot(int line, int position)
    {
        (Lines[line], Basis[position]) = (Basis[position], Lines[line]);
        Bits.Set(RowsInBasis, position, IsRow(Basis[position]));
        if (this[line, position] > 0)
        {
            for (int k = 0; k < Words; k++)
            {
                negatives[line][k] = ~negatives[line][k];
            }

            Bits.Set(negatives[line], position, isIn: false);
        }

        PivotWork += Lines.Length;
        for (int other = 0; other < Lines.Length; other++)
        {
            if (other != line && Bits.Has(supports[other], position))
            {
                Substitute(other, position, line);
            }
        }
    }

    /// <summary>Replaces a line's term at a position by that multiple of another line. Entries that both have cancel.</summary>
    private void Substitute(int line, int position, int source)
    {
        ulong negation = this[line, position] < 0 ? ulong.MaxValue : 0;
        ulong[] support = supports[line];
        ulong[] negative = negatives[line];
        ulong[] addedSupport = supports[source];
        ulong[] addedNegative = negatives[source];
        Bits.Set(support, position, isIn: false);
        for (int k = 0; k < support.Length; k++)
        {
            negative[k] = (negative[k] & support[k]) | ((addedNegative[k] ^ negation) & ~support[k]);
            support[k] ^= addedSupport[k];
        }

        PivotWork += Words;
    }
}
