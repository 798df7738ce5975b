namespace Lindisc.Verifier;

/// <summary>
/// Checks that the cubes of radius t around the sites Ax cover the zonotope. The stack holds the open boxes that are still
/// owed; the proof ends when it is empty.
/// </summary>
/// <param name="block">The block.</param>
/// <param name="t">Its claimed bound.</param>
/// <param name="proof">The certificate, before the tree's first step.</param>
/// <param name="hasSparseDirections">Whether a direction names its rows, and leaves out the others.</param>
internal sealed class CoverProof(Block block, Fraction t, ProofReader proof, bool hasSparseDirections = false)
{
    private readonly Stack<Box> owed = [];

    /// <summary>A buffer for λᵀA.</summary>
    private readonly Whole[] weights = new Whole[block.N];

    /// <summary>A buffer for a site's x.</summary>
    private readonly Whole[] x = new Whole[block.N];

    /// <summary>Whether a site's x may be any whole vector.</summary>
    public bool IsLattice { get; init; }

    public void Check() => CheckAbove(block.Least);

    /// <summary>Checks only the part of the zonotope that lies strictly above a corner.</summary>
    public void CheckAbove(Whole[] corner)
    {
        owed.Push(new Box(corner, block.Greatest, Unit: 1, t.Floor(), Sibling: null));
        while (owed.TryPop(out Box? box))
        {
            switch (proof.ReadStep())
            {
                case [(byte)'>']:
                    Split(box, firstAbove: true);
                    break;
                case [(byte)'<']:
                    Split(box, firstAbove: false);
                    break;
                case [(byte)'m', (byte)'>']:
                    CutOffImage(box, imageAbove: true);
                    break;
                case [(byte)'m', (byte)'<']:
                    CutOffImage(box, imageAbove: false);
                    break;
                case [(byte)'x']:
                    CheckSite(box);
                    break;
                case [(byte)'g']:
                    CheckGridBlock(box);
                    break;
                case [(byte)'l']:
                    CheckOutside(box);
                    break;
                case [(byte)'u']:
                    ChangeUnit(box);
                    break;
                default:
                    throw proof.Reject("expected a step of the cover's tree");
            }
        }
    }

    /// <summary>Both parts are owed. The first goes on top, so it is covered before the second can be reached.</summary>
    private void Split(Box box, bool firstAbove)
    {
        int row = proof.ReadIndex(block.M);
        Whole cut = proof.ReadInteger();
        Box first = box.Part(row, cut, firstAbove, sibling: null);
        Box second = box.Part(row, cut, !firstAbove, sibling: first);
        owed.Push(second);
        owed.Push(first);
    }

    /// <summary>One part is covered because a symmetry carries it into the sibling. Only the other is owed.</summary>
    private void CutOffImage(Box box, bool imageAbove)
    {
        proof.Require(box.Sibling is not null, "no covered sibling comes before this step");
        int row = proof.ReadIndex(block.M);
        Whole cut = proof.ReadInteger();
        CheckImage(box.Part(row, cut, imageAbove, sibling: null), box.Sibling);
        owed.Push(box.Part(row, cut, !imageAbove, box.Sibling));
    }

    /// <summary>Widens the box to whole multiples of a new unit. It loses its sibling, which is in the old unit.</summary>
    private void ChangeUnit(Box box)
    {
        Whole unit = proof.ReadInteger();
        proof.Require(unit.Sign > 0, "the unit must be positive");
        Whole[] lower = Array.ConvertAll(box.Lower, edge => (Whole)InNewUnit(edge).Floor());
        Whole[] upper = Array.ConvertAll(box.Upper, edge => (Whole)InNewUnit(edge).Ceiling());
        Whole radius = t.Times(new Fraction(unit.Big, 1)).Floor();
        owed.Push(new Box(lower, upper, unit, radius, Sibling: null));

        Fraction InNewUnit(Whole edge) => new((edge * unit).Big, box.Unit.Big);
    }

    private void CheckSite(Box box)
    {
        ReadSite();
        for (int i = 0; i < block.M; i++)
        {
            Whole site = 0;
            foreach ((int j, Whole entry) in block.Entries[i])
            {
                site += entry * x[j];
            }

            site *= box.Unit;
            bool holds = site - box.Radius <= box.Lower[i] && box.Upper[i] <= site + box.Radius;
            proof.Require(holds, "the cube around Ax does not hold the box");
        }
    }

    private void ReadSite()
    {
        if (IsLattice)
        {
            for (int j = 0; j < x.Length; j++)
            {
                x[j] = proof.ReadInteger();
            }

            return;
        }

        ReadOnlySpan<byte> digits = proof.ReadWord();
        proof.Require(digits.Length == x.Length && !digits.ContainsAnyExcept("01"u8), "x must have one digit, 0 or 1, for each column");
        for (int j = 0; j < x.Length; j++)
        {
            x[j] = digits[j] - '0';
        }
    }

    /// <summary>Reads two corners, and checks that the grid's points between them are sites whose cubes together hold the box.</summary>
    private void CheckGridBlock(Box box)
    {
        Whole[] least = proof.ReadIntegers(block.M);
        Whole[] greatest = proof.ReadIntegers(block.M);
        Grid grid = block.GetGrid(proof);
        proof.Require(grid.IsFull(least, greatest), "the block is not a full block of sites");
        for (int i = 0; i < block.M; i++)
        {
            bool leavesNoGap = greatest[i] <= least[i] || grid.Steps[i] * box.Unit <= 2 * box.Radius;
            proof.Require(leavesNoGap, "the cubes of neighbouring sites do not meet");
            bool holds = (least[i] * box.Unit) - box.Radius <= box.Lower[i] && box.Upper[i] <= (greatest[i] * box.Unit) + box.Radius;
            proof.Require(holds, "the cubes around the block do not hold the box");
        }
    }

    /// <summary>Reads λ, and checks that the box lies beyond the zonotope. They may touch, since the box is open.</summary>
    private void CheckOutside(Box box)
    {
        Whole leastOnBox = block.ReadDirection(proof, box.Lower, box.Upper, weights, hasSparseDirections);
        Whole mostOnZonotope = 0;
        foreach (Whole weight in weights)
        {
            mostOnZonotope += weight.PositivePart();
        }

        proof.Require(mostOnZonotope * box.Unit <= leastOnBox, "the direction does not separate the box from the zonotope");
    }

    /// <summary>Reads a symmetry of the block, and checks that it carries the part into a box that is covered already.</summary>
    private void CheckImage(Box part, Box covered)
    {
        SignedIndex[] rows = new Symmetry(block, proof).Rows;
        for (int i = 0; i < block.M; i++)
        {
            // The map takes row i's range to row k's, reversed if the sign is negative. So it keeps the distances from one end.
            int k = rows[i].Index;
            Whole start = block.Least[k] * part.Unit;
            Whole lower;
            Whole upper;
            if (rows[i].Sign > 0)
            {
                Whole bottom = block.Least[i] * part.Unit;
                lower = start + (part.Lower[i] - bottom);
                upper = start + (part.Upper[i] - bottom);
            }
            else
            {
                Whole top = block.Greatest[i] * part.Unit;
                lower = start + (top - part.Upper[i]);
                upper = start + (top - part.Lower[i]);
            }

            proof.Require(covered.Lower[k] <= lower && upper <= covered.Upper[k], "the image is not inside the covered sibling");
        }
    }

    /// <summary>
    /// The points with Lower &lt; y · Unit &lt; Upper. Radius is t · Unit, rounded down. Sibling is the first part of the split
    /// that left this box, which is covered by the time this box is on top of the stack. Boxes share arrays, and never write them.
    /// </summary>
    private sealed record Box(Whole[] Lower, Whole[] Upper, Whole Unit, Whole Radius, Box? Sibling)
    {
        /// <summary>The box with its lower side in one row moved to a cut, or else its upper side.</summary>
        public Box Part(int row, Whole cut, bool above, Box? sibling)
        {
            Whole[] moved = above ? [.. Lower] : [.. Upper];
            moved[row] = cut;
            return above ? new Box(moved, Upper, Unit, Radius, sibling) : new Box(Lower, moved, Unit, Radius, sibling);
        }
    }
}
