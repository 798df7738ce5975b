using System.Text;
using Lindisc.Bounds;
using Lindisc.Bounds.Unimodular;
using Lindisc.Covering.Regions;
using Lindisc.Covering.Sites;
using Lindisc.Lattices;
using Lindisc.Matrices;
using Lindisc.Proofs;
using Lindisc.WorstCase.Checkpoints;

namespace Lindisc.WorstCase.Blocks;

/// <summary>Writes what has been proven as a certificate. docs/certificates.md specifies the format.</summary>
internal static class CertificateWriter
{
    /// <summary>
    /// With more columns, subset sums fit in a list only if many coincide. A proof that branches on the columns might visit every repeat.
    /// </summary>
    private const int MostTreeColumns = 22;

    public static void Write(Findings findings, ComputeMethod method, Stream stream)
    {
        ProofWriter proof = new(stream.Write);
        proof.Step("lindisc-certificate"u8).Number(LowestVersion(findings));
        findings.Subject.WriteQuestion(proof);
        if (findings.Basis is LatticeBasis basis)
        {
            WriteBasis(basis, proof);
        }

        WriteLower(findings, method, proof);
        WriteUpper(findings, proof, steps => findings.Store!.Read(steps, stream.Write));
    }

    /// <summary>Writes the lines from <c>upper</c> to <c>end</c>. It ends the writer before it inserts stored steps.</summary>
    public static void WriteUpper(Findings findings, ProofWriter proof, Action<List<Extent>> insert)
    {
        proof.Step("upper"u8).Number(findings.Upper);
        foreach (BoundedBlock block in findings.Blocks)
        {
            WriteBlock(block.Block, Enumerable.Range(0, block.RowCount), proof);
            if (block is { IsLattice: true, Rule: BoundedBlock.CoverRule })
            {
                proof.Step("lattice-cover"u8);
            }
            else if (block.Rule != BoundedBlock.StoredRule)
            {
                proof.Step(Encoding.ASCII.GetBytes(block.Rule));
            }

            if (block.Rule is PolynomialBounds.RankRule or PolynomialBounds.HoeffdingRule)
            {
                proof.Number(block.Bounds.Basis.Rank);
            }

            if (block.Proof.Count > 0)
            {
                proof.End();
                insert(block.Proof);
            }
        }

        foreach ((int row, int longer) in findings.Dropped)
        {
            proof.Step("drop"u8).Number(row + 1).Number(longer + 1);
        }

        proof.Step("end"u8).End();
    }

    private static int LowestVersion(Findings findings)
    {
        if (findings.Basis is not null)
        {
            return 3;
        }

        return findings.Blocks.Exists(block => block.Rule == BoundedBlock.StoredRule) ? 2 : 1;
    }

    private static void WriteBasis(LatticeBasis basis, ProofWriter proof)
    {
        proof.Step("basis"u8).Number(basis.Origins.Count);
        foreach (Combination vector in basis.Origins)
        {
            Subject.WriteCombination("u"u8, vector, proof);
        }

        foreach (Combination generator in basis.ExpressGenerators())
        {
            Subject.WriteCombination("v"u8, generator, proof);
        }
    }

    private static void WriteLower(Findings findings, ComputeMethod method, ProofWriter proof)
    {
        proof.Step("lower"u8).Number(findings.Lower);
        if (findings.Witness is not Witness witness)
        {
            return;
        }

        BoundedBlock home = findings.BlockAt(witness.FirstRow);
        if (findings.Determinant > witness.Depth)
        {
            BoundedBlock best = findings.Blocks.MaxBy(block => block.Bounds.Determinant)!;
            BeginRule(best.Block, best.Bounds.Basis.Rows, PolynomialBounds.DeterminantRule, proof);
        }
        else if (witness.Depth == home.RowHole.Depth)
        {
            BeginRule(home.Block, [home.RowHole.Row], home.IsLattice ? "divisor" : PolynomialBounds.RowRule, proof);
        }
        else if (home.IsLattice)
        {
            WriteLatticeHole(home, witness, proof);
        }
        else
        {
            WriteHole(home, witness, method, proof);
        }
    }

    /// <summary>Writes the hole, and how the verifier is to see that no site is nearer than its depth.</summary>
    private static void WriteHole(BoundedBlock block, Witness witness, ComputeMethod method, ProofWriter proof)
    {
        BeginRule(block.Block, Enumerable.Range(0, block.RowCount), "hole", proof);
        proof.Numbers(witness.Weights);
        if (CircuitHole.Behind(witness.Depth, witness.Weights, block.Block.Matrix) is CircuitHole hole)
        {
            proof.Step("l"u8).Numbers<int>(hole.Direction);
            return;
        }

        ComputeMethod sites = block.ChooseSites(method);
        if (sites == ComputeMethod.Grid)
        {
            proof.Step("g"u8);
            return;
        }

        if (sites == ComputeMethod.Listed && block.ColumnCount > MostTreeColumns)
        {
            proof.Step("s"u8);
            return;
        }

        // A search of the cube that finds no site has written the tree which shows so.
        RequireNone(ColumnSearch.Find(block.Integers, CubeAround(block, witness), proof, Deadline.Never));
    }

    private static void WriteLatticeHole(BoundedBlock block, Witness witness, ProofWriter proof)
    {
        BeginRule(block.Block, Enumerable.Range(0, block.RowCount), "lattice-hole", proof);
        proof.Numbers(witness.Weights);
        LatticeSearch search = new(block.GetLattice(Deadline.Never), proof, new WorkMeter());
        RequireNone(search.Find(CubeAround(block, witness), Deadline.Never));
    }

    private static IntegerBox CubeAround(BoundedBlock block, Witness witness) =>
        IntegerBox.StrictlyWithin(block.Integers.Times(witness.Weights), witness.Depth * block.Scale);

    private static void RequireNone(Array? nearer)
    {
        if (nearer is not null)
        {
            throw new InvalidDataException("the checkpoint's hole is not as deep as it states");
        }
    }

    /// <summary>Names some rows of a block, and starts the line of the rule that is applied to them.</summary>
    private static void BeginRule(Block block, IEnumerable<int> rows, string rule, ProofWriter proof)
    {
        WriteBlock(block, rows, proof);
        proof.Step(Encoding.ASCII.GetBytes(rule));
    }

    private static void WriteBlock(Block block, IEnumerable<int> rows, ProofWriter proof)
    {
        int[] rowNumbers = [.. rows.Select(i => block.Rows[i] + 1)];
        proof.Step("block"u8).Number(IntegerMatrix.ScaleOf(block.Matrix)).Numbers<int>(rowNumbers);
    }
}
