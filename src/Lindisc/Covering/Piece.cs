using System.Diagnostics;
using Lindisc.Covering.Regions;
using Lindisc.Proofs;

namespace Lindisc.Covering;

/// <summary>
/// A stretch of the search tree, in preorder: either a box that is still open, or steps of the proof. Boxes are exact, so a
/// piece outlives any change of radius.
/// </summary>
internal sealed class Piece
{
    /// <summary>An open box, with its rough share of the whole search.</summary>
    public Piece(Box box, double share)
    {
        Box = box;
        Share = share;
        Proof = [];
    }

    /// <summary>Steps of the proof.</summary>
    public Piece(List<Extent> proof) => Proof = proof;

    /// <summary>The box, until a thread starts on it.</summary>
    public Box? Box { get; private set; }

    public double Share { get; set; }

    /// <summary>Where in the store its steps are.</summary>
    public List<Extent> Proof { get; }

    /// <summary>The piece that follows it in the tree.</summary>
    public Piece? Next { get; set; }

    /// <summary>Whether it has neither a box nor steps, like a covered piece when no proof is kept.</summary>
    public bool IsBlank => Box is null && Proof.Count == 0;

    /// <summary>Hands the box to a thread. From here on the piece stands for the steps which that thread writes.</summary>
    public Box TakeBox()
    {
        Debug.Assert(Box is not null, "A piece is taken once.");
        Box box = Box;
        Box = null;
        return box;
    }

    /// <summary>A copy that is linked to no other piece.</summary>
    public Piece Copy() => Box is null ? new Piece([.. Proof]) : new Piece(Box, Share);

    /// <summary>This piece and those that follow it, stopping short of the given one if there is one.</summary>
    public IEnumerable<Piece> UpTo(Piece? end)
    {
        for (Piece? piece = this; piece is not null && piece != end; piece = piece.Next)
        {
            yield return piece;
        }
    }
}
