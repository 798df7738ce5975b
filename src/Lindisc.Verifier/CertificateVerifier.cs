using System.IO.Compression;

namespace Lindisc.Verifier;

/// <summary>Checks a certificate against a matrix, in exact arithmetic. docs/certificates.md gives the format and its soundness.</summary>
public static class CertificateVerifier
{
    /// <summary>Reads the certificate once, from start to end, and returns the bounds that it proves.</summary>
    /// <param name="rows">For each row, its entries that are not zero, by ascending column from 0.</param>
    /// <param name="columnCount">The number of columns.</param>
    /// <param name="certificate">The certificate. If the stream can seek, it may be compressed with gzip.</param>
    /// <param name="cancellationToken">Stops the check with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="RejectedException">The certificate is wrong, cut off, malformed or for another matrix.</exception>
    public static Verdict Verify(
        IEnumerable<IEnumerable<(int Column, Fraction Value)>> rows, int columnCount, Stream certificate,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(certificate);
        List<(int Column, Fraction Value)>[] matrix = [.. rows.Select(row => row.Where(entry => !entry.Value.Numerator.IsZero).ToList())];
        if (!matrix.All(
            row => row.Select(e => e.Column).Prepend(-1).Zip(row.Select(e => e.Column).Append(columnCount)).All(p => p.First < p.Second)))
        {
            throw new ArgumentException("Each row's columns must ascend, and lie within the matrix.", nameof(rows));
        }

        using GZipStream? unpacked = IsCompressed(certificate) ? new(certificate, CompressionMode.Decompress, leaveOpen: true) : null;
        ProofReader proof = new(unpacked ?? certificate, cancellationToken);
        proof.Require(proof.Keyword() == "lindisc-certificate", "this is not a certificate");
        proof.Require(proof.Integer().Big == 1, "this version of the format is unknown");
        proof.Require(
            proof.Keyword() == "matrix" && proof.Integer().Big == matrix.Length && proof.Integer().Big == columnCount
                && proof.Integer().Big == Fingerprint(matrix),
            "the certificate is for another matrix");
        Fraction lower = CheckLower(matrix, proof), upper = CheckUpper(matrix, proof);
        proof.RequireEnd();
        return new Verdict(lower, upper, proof.Line);
    }

    /// <summary>Leaving out rows never raises an error, so a lower bound for any block holds for the matrix.</summary>
    private static Fraction CheckLower(List<(int Column, Fraction Value)>[] matrix, ProofReader proof)
    {
        Fraction lower = Claim("lower", proof);
        if (lower.Numerator.IsZero)
        {
            return lower;
        }

        proof.Require(proof.Keyword() == "block", "expected a block");
        Block block = new(matrix, proof);
        string rule = proof.Keyword();
        if (rule == "hole")
        {
            HoleProof.Check(block, lower.Times(block.Scale), proof);
        }
        else
        {
            proof.Require(Formulas.ProvesLower(rule, block, lower.Times(block.Scale)), "this rule does not give the lower bound");
        }

        return lower;
    }

    /// <summary>Blocks with no column in common are rounded apart. Every other row is zero, or a fraction of one of theirs.</summary>
    private static Fraction CheckUpper(List<(int Column, Fraction Value)>[] matrix, ProofReader proof)
    {
        Fraction upper = Claim("upper", proof);
        bool[] bounded = Array.ConvertAll(matrix, row => row.Count == 0);
        HashSet<int> usedColumns = [];
        for (string step; (step = proof.Keyword()) != "end";)
        {
            if (step == "drop")
            {
                int row = proof.Index(matrix.Length), longer = proof.Index(matrix.Length);
                proof.Require(bounded[longer] && IsFractionOf(matrix[row], matrix[longer]), "the row is not a fraction of a bounded row");
                bounded[row] = true;
                continue;
            }

            proof.Require(step == "block", "expected a block, a dropped row or the end");
            Block block = new(matrix, proof);
            proof.Require(block.Columns.All(usedColumns.Add), "the block shares a column with an earlier one");
            string rule = proof.Keyword();
            if (rule == "cover")
            {
                new CoverProof(block, upper.Times(block.Scale), proof).Check();
            }
            else
            {
                proof.Require(
                    Formulas.ProvesUpper(rule, block, upper.Times(block.Scale), proof), "this rule does not give the upper bound");
            }

            block.Rows.ForEach(row => bounded[row] = true);
        }

        proof.Require(!bounded.Contains(false), "a row is in no block");
        return upper;
    }

    private static Fraction Claim(string side, ProofReader proof)
    {
        proof.Require(proof.Keyword() == side, $"expected the {side} bound");
        Fraction bound = proof.Fraction();
        proof.Require(bound.Numerator.Sign >= 0, "a bound cannot be negative");
        return bound;
    }

    private static bool IsFractionOf(List<(int Column, Fraction Value)> row, List<(int Column, Fraction Value)> longer) =>
        row.Count == longer.Count && row.Zip(longer).All(pair =>
            pair.First.Column == pair.Second.Column
            && pair.First.Value.Times(longer[0].Value) == pair.Second.Value.Times(row[0].Value)
            && BigInteger.Abs(pair.First.Value.Numerator) * pair.Second.Value.Denominator
                <= BigInteger.Abs(pair.Second.Value.Numerator) * pair.First.Value.Denominator);

    /// <summary>Only for a clear message: soundness does not rest on it.</summary>
    private static ulong Fingerprint(List<(int Column, Fraction Value)>[] matrix)
    {
        const long Prime = (1L << 61) - 1;
        UInt128 hash = 0;
        for (int i = 0; i < matrix.Length; i++)
        {
            foreach ((int j, Fraction value) in matrix[i])
            {
                foreach (BigInteger part in (ReadOnlySpan<BigInteger>)[i + 1, j + 1, value.Numerator, value.Denominator])
                {
                    hash = ((hash * 1_000_000_007_000_000_009) + (ulong)((long)(part % Prime) + Prime)) % Prime;
                }
            }
        }

        return (ulong)hash;
    }

    private static bool IsCompressed(Stream stream)
    {
        int first = stream.CanSeek ? stream.ReadByte() : -1;
        if (first >= 0)
        {
            stream.Position--;
        }

        return first == 0x1F;
    }
}
