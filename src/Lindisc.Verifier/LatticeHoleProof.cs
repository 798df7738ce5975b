namespace Lindisc.Verifier;

/// <summary>
/// Checks that no whole vector x has Ax strictly within t of Aw, for a stated w. A node bounds some entries of x. The root bounds none, so
/// no window of sites is taken on trust.
/// </summary>
internal sealed class LatticeHoleProof(Block block, Fraction t, ProofReader proof)
{
    private readonly HoleCube cube = new(block, t, proof);

    /// <summary>The node's bounds on each entry, included. Null where there is none.</summary>
    private readonly Whole?[] least = new Whole?[block.N], greatest = new Whole?[block.N];

    private readonly Stack<Branching> path = [];

    /// <summary>A buffer for λᵀA.</summary>
    private readonly Whole[] weights = new Whole[block.N];

    public void Check()
    {
        do
        {
            switch (proof.ReadStep())
            {
                case [(byte)'b']:
                    Branch();
                    break;
                case [(byte)'e']:
                    proof.Require(cube.IsEmpty, "the cube does hold integer points");
                    MoveToNextSubtree();
                    break;
                case [(byte)'l']:
                    CheckDirection();
                    MoveToNextSubtree();
                    break;
                default:
                    throw proof.Reject("expected a step of the hole's tree");
            }
        }
        while (path.Count > 0);
    }

    /// <summary>
    /// The first child has the entry at most the cut, and the second above it. Together they hold the node, wherever it is cut.
    /// </summary>
    private void Branch()
    {
        int column = proof.ReadIndex(block.N);
        Whole cut = proof.ReadInteger();
        path.Push(new Branching(column, cut, least[column], greatest[column], IsSecond: false));
        greatest[column] = cut;
    }

    private void MoveToNextSubtree()
    {
        while (path.TryPop(out Branching? branching))
        {
            least[branching.Column] = branching.Least;
            greatest[branching.Column] = branching.Greatest;
            if (!branching.IsSecond)
            {
                least[branching.Column] = branching.Cut + 1;
                path.Push(branching with { IsSecond = true });
                return;
            }
        }
    }

    /// <summary>Reads λ, and checks that λᵀAx is below λ·y for every x of this node and every y of the cube.</summary>
    private void CheckDirection()
    {
        Whole leastOnCube = block.ReadDirection(proof, cube.Lower, cube.Upper, weights, isSparse: true);
        Whole mostOnNode = 0;
        for (int j = 0; j < weights.Length; j++)
        {
            if (weights[j].Sign != 0)
            {
                Whole? end = weights[j].Sign > 0 ? greatest[j] : least[j];
                proof.Require(end is not null, "the direction needs a bound on an entry of x that the node does not have");
                mostOnNode += weights[j] * end.Value;
            }
        }

        proof.Require(mostOnNode + 1 <= leastOnCube, "the direction does not keep these lattice points away from the hole");
    }

    /// <summary>A cut of one entry, with the bounds that the entry had before it.</summary>
    private sealed record Branching(int Column, Whole Cut, Whole? Least, Whole? Greatest, bool IsSecond);
}
