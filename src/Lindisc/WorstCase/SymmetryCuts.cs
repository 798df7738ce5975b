using Lindisc.Covering;

namespace Lindisc.WorstCase;

/// <summary>
/// Uses the symmetry w → 1 − w, which mirrors the zonotope and its sites through their centre. Of the two ends of a box that
/// is its own mirror image, only one is searched. The middle is again its own image, and is cut along the next row.
/// </summary>
internal static class SymmetryCuts
{
    public static List<Piece> Apply(Box box, Rational radius)
    {
        List<(Box Box, double Share)> pieces = [];
        double share = 1;
        foreach (int i in Enumerable.Range(0, box.Lower.Length).OrderByDescending(i => box.Upper[i] - box.Lower[i]).ToArray())
        {
            Rational centre = (box.Lower[i] + box.Upper[i]) / 2;
            Rational cut = Faces.After(centre, radius);
            if (cut < box.Upper[i] && share > 1e-3)
            {
                double middle = ((cut - centre) / (box.Upper[i] - centre)).ToDouble();
                pieces.Add((box.Above(i, cut), share * (1 - middle) / 2));
                box = box.Below(i, cut).Above(i, centre + centre - cut);
                share *= middle;
            }
        }

        pieces.Add((box, share));
        double total = pieces.Sum(piece => piece.Share);
        return [.. pieces.Select(piece => new Piece(piece.Box, piece.Share / total))];
    }
}
