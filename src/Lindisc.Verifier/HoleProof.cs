namespace Lindisc.Verifier;

/// <summary>
/// Checks that no 0/1 vector x has Ax strictly within t of Aw, for a stated w.
/// Unlike the library's depth-first searches, it chooses nothing: it replays the certificate's tree, and must share no code with them.
/// </summary>
internal sealed class HoleProof(Block block, Fraction t, ProofReader proof)
{
    private readonly HoleCube cube = new(block, t, proof);

    /// <summary>The fixed columns. Each is at 0 in its first subtree, and at 1 in its second.</summary>
    private readonly Stack<int> path = [];

    /// <summary>The value of each column, or null while it is free.</summary>
    private readonly bool?[] x = new bool?[block.N];

    /// <summary>A buffer for λᵀA.</summary>
    private readonly Whole[] weights = new Whole[block.N];

    public void Check()
    {
        do
        {
            ReadOnlySpan<byte> step = proof.ReadStep();
            if (step is [(byte)'b'])
            {
                Branch();
            }
            else
            {
                CheckLeaf(step);
                MoveToNextSubtree();
            }
        }
        while (path.Count > 0);
    }

    private void Branch()
    {
        int column = proof.ReadIndex(block.N);
        proof.Require(x[column] is null, "the column is fixed already");
        x[column] = false;
        path.Push(column);
    }

    /// <summary>Frees the columns whose second subtrees have ended, and starts the second subtree of the deepest that is left.</summary>
    private void MoveToNextSubtree()
    {
        while (path.TryPeek(out int column))
        {
            if (x[column] == false)
            {
                x[column] = true;
                return;
            }

            x[column] = null;
            path.Pop();
        }
    }

    private void CheckLeaf(ReadOnlySpan<byte> step)
    {
        switch (step)
        {
            case [(byte)'e']:
                proof.Require(cube.IsEmpty, "the cube does hold integer points");
                break;
            case [(byte)'g']:
                proof.Require(block.GetGrid(proof).IsEmpty(cube.Lower, cube.Upper), "the grid has a site inside the cube");
                break;
            case [(byte)'s']:
                proof.Require(!new SumList(block, proof).AnyWithin(cube.Lower, cube.Upper), "a subset sum lies inside the cube");
                break;
            case [(byte)'l']:
                CheckDirection();
                break;
            default:
                throw proof.Reject("expected a step of the hole's tree");
        }
    }

    /// <summary>Reads λ, and checks that λᵀAx is below λ·y for every x of this node and every y within the bounds.</summary>
    private void CheckDirection()
    {
        Whole leastOnCube = block.ReadDirection(proof, cube.Lower, cube.Upper, weights);
        Whole mostOnNode = 0;
        for (int j = 0; j < weights.Length; j++)
        {
            if (x[j] is null)
            {
                mostOnNode += weights[j].PositivePart();
            }
            else if (x[j] == true)
            {
                mostOnNode += weights[j];
            }
        }

        proof.Require(mostOnNode + 1 <= leastOnCube, "the direction does not keep these roundings away from the hole");
    }
}
