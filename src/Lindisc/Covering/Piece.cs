namespace Lindisc.Covering;

/// <summary>A box that is still to be covered. Boxes are exact, so a piece outlives any change of radius.</summary>
/// <param name="box">The box.</param>
/// <param name="share">Its rough share of the whole search.</param>
internal sealed class Piece(Box box, double share)
{
    public Box Box => box;

    public double Share => share;
}
