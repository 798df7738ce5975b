using System.Diagnostics;
using Lindisc.Covering.Regions;
using Lindisc.Matrices;
using Lindisc.Proofs;

namespace Lindisc.WorstCase.Symmetry;

/// <summary>
/// A part of the cube that holds a point of every orbit. With u = w − ½, each uⱼ is at least every ±uₖ that a symmetry can put
/// in its place while it fixes the columns before j. These are the Schreier–Sims cuts of Salvagnin (2018).
/// </summary>
internal sealed class FundamentalRegion
{
    /// <summary>An inequality's row has ±1 twice, or 2 once. So it ranges over this much, and no error in it is greater.</summary>
    public const int RowRange = 2;

    private readonly IntegerMatrix matrix;
    private readonly List<Inequality> inequalities = [];

    public FundamentalRegion(IntegerMatrix matrix, SymmetryGroup group)
    {
        this.matrix = matrix;
        Dictionary<int, int[]>[] orbits = group.ColumnChain();
        for (int j = 0; j < orbits.Length; j++)
        {
            Order *= orbits[j].Count;
            foreach ((int lesser, int[] symmetry) in orbits[j])
            {
                if (lesser != Signed.Plus(j))
                {
                    inequalities.Add(new Inequality(Signed.Plus(j), lesser, symmetry));
                }
            }
        }

        // Each would cost a row in every box.
        foreach (Inequality inequality in inequalities.ToArray())
        {
            if (FollowsFromOthers(inequality))
            {
                inequalities.Remove(inequality);
            }
        }
    }

    /// <summary>The order of the group, as far as it was found. The region is that small a part of the cube.</summary>
    public BigInteger Order { get; } = 1;

    /// <summary>The matrix times a factor, and below it a row for each inequality.</summary>
    public IntegerMatrix Extend(BigInteger factor)
    {
        List<BigInteger[]> rows = [];
        for (int i = 0; i < matrix.RowCount; i++)
        {
            rows.Add(Array.ConvertAll(matrix.CopyRow(i), entry => entry * factor));
        }

        foreach (Inequality inequality in inequalities)
        {
            BigInteger[] row = new BigInteger[matrix.ColumnCount];
            row[Signed.Line(inequality.Greater)] += Signed.Sign(inequality.Greater);
            row[Signed.Line(inequality.Lesser)] -= Signed.Sign(inequality.Lesser);
            rows.Add(row);
        }

        return new IntegerMatrix([.. rows], matrix.Scale * factor);
    }

    /// <summary>The region as a box for a matrix from <see cref="Extend"/>: the upper half of each inequality's range.</summary>
    public Box BoxIn(IntegerMatrix extended)
    {
        Debug.Assert(extended.RowCount == matrix.RowCount + inequalities.Count, "There is a row for each inequality.");
        BigInteger[] lower = [.. extended.Least];
        for (int i = matrix.RowCount; i < lower.Length; i++)
        {
            lower[i] += RowRange / 2;
        }

        return Box.Between(lower, extended.Greatest);
    }

    /// <summary>Writes the rule up to its cover.</summary>
    public void Write(BigInteger factor, ProofWriter proof)
    {
        proof.Step("region"u8).Number(factor).Number(inequalities.Count);
        foreach (Inequality inequality in inequalities)
        {
            Signed.WriteSymmetry(inequality.Symmetry, matrix.RowCount, proof.Step("symmetry"u8));
        }
    }

    /// <summary>Whether a chain of the others leads from its greater side to its lesser. Each a ≥ b also says −b ≥ −a.</summary>
    private bool FollowsFromOthers(Inequality wanted)
    {
        HashSet<int> below = [wanted.Greater];
        int sizeBefore;
        do
        {
            sizeBefore = below.Count;
            foreach (Inequality other in inequalities.Where(other => other != wanted))
            {
                if (below.Contains(other.Greater))
                {
                    below.Add(other.Lesser);
                }

                if (below.Contains(Signed.Opposite(other.Lesser)))
                {
                    below.Add(Signed.Opposite(other.Greater));
                }
            }
        }
        while (below.Count > sizeBefore);

        return below.Contains(wanted.Lesser);
    }

    /// <summary>Two signed columns of u. The symmetry takes the lesser to the greater, and fixes all before the greater.</summary>
    private sealed record Inequality(int Greater, int Lesser, int[] Symmetry);
}
