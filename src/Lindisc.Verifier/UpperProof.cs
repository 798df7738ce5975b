namespace Lindisc.Verifier;

/// <summary>Checks the lines from <c>upper</c> to <c>end</c>, and passes each block to its rule.</summary>
/// <param name="matrix">The whole matrix, or a part of a block's columns.</param>
/// <param name="proof">The certificate.</param>
/// <param name="version">The version that the certificate states. A rule is unknown to the versions before its own.</param>
/// <param name="isLattice">Whether x may be any whole vector. That raises no error, so every rule for lindisc still holds.</param>
/// <param name="depth">The number of splits that these lines stand within.</param>
internal sealed class UpperProof(SparseMatrix matrix, ProofReader proof, int version, bool isLattice, int depth)
{
    /// <summary>Blocks with no column in common are rounded apart. Every other row is zero, or a fraction of one of theirs.</summary>
    public Fraction Check()
    {
        Fraction upper = proof.ReadClaim("upper");
        bool[] bounded = Array.ConvertAll(matrix.Rows, row => row.Length == 0);
        HashSet<int> usedColumns = [];
        while (true)
        {
            switch (proof.ReadKeyword())
            {
                case "block":
                    Block block = new(matrix, proof);
                    proof.Require(!usedColumns.Overlaps(block.Columns), "the block shares a column with an earlier one");
                    usedColumns.UnionWith(block.Columns);
                    CheckRule(block, upper.Times(block.Scale));
                    foreach (int row in block.Rows)
                    {
                        bounded[row] = true;
                    }

                    break;
                case "drop":
                    int dropped = proof.ReadIndex(matrix.RowCount);
                    int longer = proof.ReadIndex(matrix.RowCount);
                    proof.Require(bounded[longer] && matrix.IsFractionOf(dropped, longer), "the row is not a fraction of a bounded row");
                    bounded[dropped] = true;
                    break;
                case "end":
                    proof.Require(!bounded.Contains(false), "a row is in no block");
                    return upper;
                default:
                    throw proof.Reject("expected a block, a dropped row or the end");
            }
        }
    }

    private void CheckRule(Block block, Fraction t)
    {
        string rule = proof.ReadKeyword();
        switch (rule)
        {
            case "cover":
                new CoverProof(block, t, proof).Check();
                break;
            case "lattice-cover" when isLattice:
                new CoverProof(block, t, proof, hasSparseDirections: true) { IsLattice = true }.Check();
                break;
            case "split" when version >= 2:
                SplitRule.Check(block, t, proof, depth, part => new UpperProof(part, proof, version, isLattice, depth + 1).Check());
                break;
            case "factorisation" when version >= 2:
                FactorisationRule.Check(block, t, proof);
                break;
            case "herdisc" when version >= 2:
                HerdiscRule.Check(block, t, proof);
                break;
            case "network" when version >= 2:
                NetworkRule.Check(block, t, proof);
                break;
            case "region" when version >= 2:
                RegionRule.Check(block, t, proof);
                break;
            default:
                bool holds = Formulas.ProvesUpper(rule, block, t, proof);
                proof.Require(holds, "this rule does not give the upper bound");
                break;
        }
    }
}
