namespace Lindisc.Verifier;

/// <summary>
/// Checks that B = AU and A = BV for whole matrices U and V. Then A and B generate one lattice, and have one covering radius.
/// </summary>
internal static class ChangeOfBasis
{
    /// <summary>Reads the lines <c>basis</c>, <c>u</c> and <c>v</c>, and returns B.</summary>
    public static SparseMatrix Check(SparseMatrix matrix, ProofReader proof)
    {
        proof.RequireKeyword("basis", "expected a basis");
        Whole count = proof.ReadInteger();
        proof.Require(count >= 0 && count <= matrix.ColumnCount, "the number of vectors is out of range");
        List<MatrixEntry>[] given = Transpose(matrix.Rows, matrix.ColumnCount);
        List<MatrixEntry>[] basis = new List<MatrixEntry>[(int)count.Big];
        for (int k = 0; k < basis.Length; k++)
        {
            proof.RequireKeyword("u", "expected a vector of the basis");
            basis[k] = ReadCombination(given, proof);
        }

        foreach (List<MatrixEntry> column in given)
        {
            proof.RequireKeyword("v", "expected a column in terms of the basis");
            proof.Require(ReadCombination(basis, proof).SequenceEqual(column), "the combination of the basis is not this column");
        }

        IEnumerable<List<MatrixEntry>> rows = Transpose(basis, matrix.RowCount);
        return new SparseMatrix(rows.Select(row => row.Select(entry => (entry.Column, entry.Value))), basis.Length);
    }

    /// <summary>The same entries along the other side. In a column, an entry's <see cref="MatrixEntry.Column"/> is its row.</summary>
    private static List<MatrixEntry>[] Transpose(IReadOnlyList<MatrixEntry>[] lines, int length)
    {
        List<MatrixEntry>[] across = [.. Enumerable.Range(0, length).Select(_ => new List<MatrixEntry>())];
        for (int k = 0; k < lines.Length; k++)
        {
            foreach ((int place, Fraction value) in lines[k])
            {
                across[place].Add(new MatrixEntry(k, value));
            }
        }

        return across;
    }

    /// <summary>Reads ascending numbers of vectors, each with a whole multiple, and returns the sum's entries that are not zero.</summary>
    private static List<MatrixEntry> ReadCombination(List<MatrixEntry>[] vectors, ProofReader proof)
    {
        Dictionary<int, Fraction> sum = [];
        int next = 0;
        while (proof.HasWord)
        {
            int k = proof.ReadIndex(vectors.Length);
            proof.Require(k >= next, "a combination's columns must ascend");
            next = k + 1;
            Fraction multiple = new(proof.ReadInteger().Big, 1);
            foreach ((int row, Fraction value) in vectors[k])
            {
                Fraction term = value.Times(multiple);
                sum[row] = sum.TryGetValue(row, out Fraction? before) ? before.Plus(term) : term;
            }
        }

        return [.. sum.Keys.Where(row => !sum[row].Numerator.IsZero).Order().Select(row => new MatrixEntry(row, sum[row]))];
    }
}
