namespace Lindisc.Verifier;

/// <summary>
/// Checks that the cubes of radius t around the sites Ax cover the zonotope. The stack holds the open boxes that are still
/// owed; the proof ends when it is empty.
/// </summary>
internal sealed class CoverProof(Block block, Fraction t, ProofReader proof)
{
    private readonly Stack<Box> owed = [];
    private readonly Whole[] weights = new Whole[block.N];

    public void Check()
    {
        owed.Push(new Box(block.Least, block.Greatest, 1, t.Floor(), null));
        while (owed.TryPop(out Box? box))
        {
            switch (proof.Step())
            {
                case [var side and ((byte)'>' or (byte)'<')]:
                    (Box first, Box second) = Cut(box, above: side == '>', sibling: null);
                    owed.Push(second);
                    owed.Push(first);
                    break;
                case [(byte)'m', var side and ((byte)'>' or (byte)'<')]:
                    proof.Require(box.Sibling is not null, "no covered sibling comes before this step");
                    (Box part, Box rest) = Cut(box, above: side == '>', sibling: box.Sibling);
                    CheckImage(part, box.Sibling);
                    owed.Push(rest);
                    break;
                case [(byte)'x']:
                    CheckSite(box);
                    break;
                case [(byte)'g']:
                    CheckBlock(box);
                    break;
                case [(byte)'l']:
                    CheckOutside(box);
                    break;
                case [(byte)'u']:
                    owed.Push(InNewUnit(box));
                    break;
                default:
                    throw proof.Reject("expected a step of the cover's tree");
            }
        }
    }

    /// <summary>Reads a row and a value, and cuts the box there. The rest's sibling is the part, unless another is given.</summary>
    private (Box Part, Box Remainder) Cut(Box box, bool above, Box? sibling)
    {
        Whole[] lower = [.. box.Lower], upper = [.. box.Upper];
        int row = proof.Index(block.M);
        lower[row] = upper[row] = proof.Integer();
        Box part = new(above ? lower : box.Lower, above ? box.Upper : upper, box.Unit, box.Radius, null);
        return (part, new(above ? box.Lower : lower, above ? upper : box.Upper, box.Unit, box.Radius, sibling ?? part));
    }

    private Box InNewUnit(Box box)
    {
        Whole unit = proof.Integer();
        proof.Require(unit.Sign > 0, "the unit must be positive");
        return new Box(
            Array.ConvertAll(box.Lower, edge => (Whole)new Fraction((edge * unit).Big, box.Unit.Big).Floor()),
            Array.ConvertAll(box.Upper, edge => (Whole)new Fraction((edge * unit).Big, box.Unit.Big).Ceiling()),
            unit,
            t.Times(new Fraction(unit.Big, 1)).Floor(),
            null);
    }

    private void CheckSite(Box box)
    {
        ReadOnlySpan<byte> x = proof.Word();
        proof.Require(x.Length == block.N && !x.ContainsAnyExcept("01"u8), "x must have one digit, 0 or 1, for each column");
        for (int i = 0; i < block.M; i++)
        {
            Whole site = 0;
            foreach ((int j, Whole entry) in block.Entries[i])
            {
                site += entry * (x[j] - '0');
            }

            site *= box.Unit;
            proof.Require(
                site - box.Radius <= box.Lower[i] && box.Upper[i] <= site + box.Radius, "the cube around Ax does not hold the box");
        }
    }

    private void CheckBlock(Box box)
    {
        Whole[] least = Array.ConvertAll(box.Lower, _ => proof.Integer()), greatest = Array.ConvertAll(box.Lower, _ => proof.Integer());
        Grid grid = block.Grid(proof);
        proof.Require(grid.IsFull(least, greatest), "the block is not a full block of sites");
        for (int i = 0; i < block.M; i++)
        {
            proof.Require(
                greatest[i] <= least[i] || grid.Steps[i] * box.Unit <= 2 * box.Radius, "the cubes of neighbouring sites do not meet");
            proof.Require(
                (least[i] * box.Unit) - box.Radius <= box.Lower[i] && box.Upper[i] <= (greatest[i] * box.Unit) + box.Radius,
                "the cubes around the block do not hold the box");
        }
    }

    private void CheckOutside(Box box)
    {
        Whole least = block.ReadDirection(proof, box.Lower, box.Upper, weights), most = 0;
        foreach (Whole weight in weights)
        {
            most += weight.PositivePart();
        }

        proof.Require(most * box.Unit <= least, "the direction does not separate the box from the zonotope");
    }

    /// <summary>Reads a symmetry of the block, and checks that it carries the part into a box that is covered already.</summary>
    private void CheckImage(Box part, Box covered)
    {
        (int Index, int Sign)[] rows = Permutation(block.M), columns = Permutation(block.N);
        for (int i = 0; i < block.M; i++)
        {
            (int k, int sign) = rows[i];
            IEnumerable<(int, BigInteger)> moved = block.Entries[i]
                .Select(e => (columns[e.Column].Index, e.Value.Big * sign * columns[e.Column].Sign));
            proof.Require(moved.Order().SequenceEqual(block.Entries[k].Select(e => (e.Column, e.Value.Big))),
                "the map is not a symmetry of the block");

            // The map takes row i's range to row k's, reversed if the sign is negative.
            Whole shift = (block.Least[k] - (sign > 0 ? block.Least[i] : 0 - block.Greatest[i])) * part.Unit;
            (Whole lower, Whole upper) = sign > 0
                ? (shift + part.Lower[i], shift + part.Upper[i])
                : (shift - part.Upper[i], shift - part.Lower[i]);
            proof.Require(covered.Lower[k] <= lower && upper <= covered.Upper[k], "the image is not inside the covered sibling");
        }
    }

    private (int Index, int Sign)[] Permutation(int count)
    {
        (int Index, int Sign)[] images = [.. Enumerable.Range(0, count).Select(_ => proof.SignedIndex(count))];
        proof.Require(images.DistinctBy(image => image.Index).Count() == count, "the map is not a permutation");
        return images;
    }

    /// <summary>
    /// The points with Lower &lt; y · Unit &lt; Upper. Radius is t · Unit, rounded down. Sibling is the first part of the split
    /// that left this box, which is covered by the time this box is on top of the stack.
    /// </summary>
    private sealed record Box(Whole[] Lower, Whole[] Upper, Whole Unit, Whole Radius, Box? Sibling);
}
