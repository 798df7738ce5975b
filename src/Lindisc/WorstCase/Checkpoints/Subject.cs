using Lindisc.Lattices;
using Lindisc.Matrices;
using Lindisc.Proofs;

namespace Lindisc.WorstCase.Checkpoints;

/// <summary>What a saved state is about. Its holes and boxes mean nothing for any other subject.</summary>
/// <param name="Matrix">The matrix.</param>
/// <param name="Quantity">The quantity.</param>
/// <param name="Basis">
/// For a covering radius, the basis in which holes and boxes are given. It is empty until the reduction has ended.
/// </param>
internal sealed record Subject(Fingerprint Matrix, Quantity Quantity, IReadOnlyList<Combination> Basis)
{
    /// <summary>The word for the covering radius in certificates and state files. Those of lindisc name no quantity.</summary>
    public const string CoveringRadiusWord = "covering-radius";

    public bool IsLattice => Quantity == Quantity.CoveringRadius;

    /// <summary>Writes a vector of a lattice as pairs of a column, counted from 1, and its multiple.</summary>
    public static void WriteCombination(ReadOnlySpan<byte> keyword, Combination combination, ProofWriter proof)
    {
        proof.Step(keyword);
        foreach ((int column, BigInteger multiple) in combination.Terms)
        {
            proof.Number(column + 1).Number(multiple);
        }
    }

    /// <summary>Writes the lines that name the matrix and the quantity, which certificates and checkpoints share.</summary>
    public void WriteQuestion(ProofWriter proof)
    {
        proof.Step("matrix"u8).Number(Matrix.Rows).Number(Matrix.Columns).Number(Matrix.Hash);
        if (IsLattice)
        {
            proof.Step("quantity"u8).Text(CoveringRadiusWord);
        }
    }

    public bool Equals(Subject? other) =>
        other is not null && Matrix == other.Matrix && Quantity == other.Quantity && Basis.SequenceEqual(other.Basis);

    public override int GetHashCode() => HashCode.Combine(Matrix, Quantity);
}
