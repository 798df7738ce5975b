using Lindisc.Lattices;
using Lindisc.Matrices;

namespace Lindisc.WorstCase;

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

    public bool Equals(Subject? other) =>
        other is not null && Matrix == other.Matrix && Quantity == other.Quantity && Basis.SequenceEqual(other.Basis);

    public override int GetHashCode() => HashCode.Combine(Matrix, Quantity);
}
