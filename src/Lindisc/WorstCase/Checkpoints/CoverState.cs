using Lindisc.Covering;

namespace Lindisc.WorstCase.Checkpoints;

/// <summary>A cover of one block, finished or not.</summary>
/// <param name="FirstRow">Names the block.</param>
/// <param name="Radius">Whatever lies in no open piece is covered at this radius, which is unscaled.</param>
/// <param name="Pieces">In the order of the tree.</param>
internal sealed record CoverState(int FirstRow, Rational Radius, IReadOnlyList<Piece> Pieces)
{
    /// <summary>A frontier of copies, so that searching it leaves this state as it is.</summary>
    public Frontier ToFrontier() => new(Pieces.Select(piece => piece.Copy()));
}
