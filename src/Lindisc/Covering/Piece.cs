using Lindisc.Proofs;

namespace Lindisc.Covering;

/// <summary>
/// A stretch of the search tree, in preorder: either a box that is still open, or steps of the proof. Boxes are exact, so a
/// piece outlives any change of radius.
/// </summary>
internal sealed class Piece
{
    /// <summary>An open box, with its rough share of the whole search.</summary>
    public Piece(Box box, double share) => (Box, Share, Proof) = (box, share, []);

    public Piece(List<Extent> proof) => Proof = proof;

    /// <summary>The box, until a thread starts on it.</summary>
    public Box? Box { get; private set; }

    public double Share { get; set; }

    public List<Extent> Proof { get; }

    public Piece? Next { get; set; }

    /// <summary>Hands the box to a thread. From here on the piece stands for the steps which that thread writes.</summary>
    public Box Close()
    {
        Box box = Box!;
        Box = null;
        return box;
    }

    public Piece Copy() => Box is null ? new Piece([.. Proof]) : new Piece(Box, Share);
}
