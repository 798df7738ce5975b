using Lindisc.Covering;
using Lindisc.Covering.Sites;
using Lindisc.Matrices;
using Lindisc.Proofs;

namespace Lindisc.WorstCase;

/// <summary>Writes what has been proven as a certificate. docs/certificates.md specifies the format.</summary>
internal static class CertificateWriter
{
    private const int Version = 1;

    // A list for more columns than this is full of repeats, and a tree over the columns might go through them all.
    private const int MostTreeColumns = 22;

    public static void Write(Findings findings, ComputeMethod method, Stream stream)
    {
        ProofWriter proof = new(stream.Write);
        proof.Step("lindisc-certificate"u8).Number(Version);
        proof.Step("matrix"u8).Number(findings.Fingerprint.Rows).Number(findings.Fingerprint.Columns).Number(findings.Fingerprint.Hash);
        WriteLower(findings, method, proof);

        proof.Step("upper"u8).Number(findings.Upper);
        foreach (BlockBracket block in findings.Blocks)
        {
            WriteBlock(block.Block, Enumerable.Range(0, block.Block.Rows.Length), block.Rule, proof);
            if (block.Rule is "rank" or "hoeffding")
            {
                proof.Number(block.Bounds.Basis.Rank);
            }
            else if (block.Rule == BlockBracket.CoverRule)
            {
                proof.End();
                findings.Store!.Read(block.Proof, stream.Write);
            }
        }

        findings.Dropped.ForEach(dropped => proof.Step("drop"u8).Number(dropped.Row + 1).Number(dropped.Longer + 1));
        proof.Step("end"u8).End();
    }

    private static void WriteLower(Findings findings, ComputeMethod method, ProofWriter proof)
    {
        proof.Step("lower"u8).Number(findings.Lower);
        if (findings.Witness is not Witness witness)
        {
            return;
        }

        BlockBracket home = findings.BlockAt(witness.Block);
        if (findings.Determinant > witness.Depth)
        {
            BlockBracket largest = findings.Blocks.MaxBy(block => block.Bounds.Determinant)!;
            WriteBlock(largest.Block, largest.Bounds.Basis.Rows, "determinant", proof);
        }
        else if (witness.Depth == home.Bounds.RowValue)
        {
            WriteBlock(home.Block, [home.Bounds.HardestRow], PolynomialBounds.RowRule, proof);
        }
        else
        {
            WriteBlock(home.Block, Enumerable.Range(0, home.Block.Rows.Length), "hole", proof);
            proof.Numbers(witness.Weights);
            IntegerMatrix matrix = home.Integers;
            IntegerBox cube = IntegerBox.StrictlyWithin(matrix.Times(witness.Weights), witness.Depth * matrix.Scale);
            if (home.Sites(method) == ComputeMethod.Grid)
            {
                proof.Step("g"u8);
            }
            else if (home.Sites(method) == ComputeMethod.Listed && matrix.ColumnCount > MostTreeColumns)
            {
                proof.Step("s"u8);
            }
            else if (ColumnSearch.Find(matrix, cube, proof, Deadline.Never) is not null)
            {
                throw new InvalidDataException("the checkpoint's hole is not as deep as it states");
            }
        }
    }

    /// <summary>Names some rows of a block, and starts the line of the rule that is applied to them.</summary>
    private static void WriteBlock(Block block, IEnumerable<int> rows, string rule, ProofWriter proof) => proof
        .Step("block"u8).Number(IntegerMatrix.ScaleOf(block.Matrix)).Numbers<int>([.. rows.Select(i => block.Rows[i] + 1)])
        .Step(System.Text.Encoding.ASCII.GetBytes(rule));
}
