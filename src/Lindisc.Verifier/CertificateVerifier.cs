using System.IO.Compression;

namespace Lindisc.Verifier;

/// <summary>Checks a certificate against a matrix, in exact arithmetic. docs/certificates.md gives the format and its soundness.</summary>
/// <remarks>Every check is a rejection that runs in every build. Nothing here rests on an assertion, or on the search's code.</remarks>
public static class CertificateVerifier
{
    private const int NewestVersion = 3;

    /// <summary>The first byte of every gzip file, and of no certificate in plain text.</summary>
    private const int GzipFirstByte = 0x1F;

    /// <summary>Reads the certificate once, from start to end, and returns the bounds on lindisc that it proves.</summary>
    /// <param name="rows">For each row, its entries that are not zero, by ascending column from 0.</param>
    /// <param name="columnCount">The number of columns.</param>
    /// <param name="certificate">The certificate. If the stream can seek, it may be compressed with gzip.</param>
    /// <param name="cancellationToken">Stops the check with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="RejectedException">The certificate is wrong, cut off, malformed, or for another matrix or quantity.</exception>
    public static Verdict Verify(
        IEnumerable<IEnumerable<(int Column, Fraction Value)>> rows, int columnCount, Stream certificate,
        CancellationToken cancellationToken = default) =>
        Check(rows, columnCount, certificate, ProvenQuantity.LinearDiscrepancy, cancellationToken);

    /// <summary>As <see cref="Verify"/>, for the covering radius of the lattice that the columns generate.</summary>
    /// <inheritdoc cref="Verify"/>
    public static Verdict VerifyCoveringRadius(
        IEnumerable<IEnumerable<(int Column, Fraction Value)>> rows, int columnCount, Stream certificate,
        CancellationToken cancellationToken = default) =>
        Check(rows, columnCount, certificate, ProvenQuantity.CoveringRadius, cancellationToken);

    /// <summary>
    /// As <see cref="Verify"/>, for whichever quantity the certificate states. <see cref="Verdict.Quantity"/> says which.
    /// </summary>
    /// <inheritdoc cref="Verify"/>
    public static Verdict VerifyEither(
        IEnumerable<IEnumerable<(int Column, Fraction Value)>> rows, int columnCount, Stream certificate,
        CancellationToken cancellationToken = default) =>
        Check(rows, columnCount, certificate, expected: null, cancellationToken);

    private static Verdict Check(
        IEnumerable<IEnumerable<(int Column, Fraction Value)>> rows, int columnCount, Stream certificate, ProvenQuantity? expected,
        CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(certificate);
        SparseMatrix matrix = new(rows, columnCount);
        using GZipStream? unpacked = IsCompressed(certificate) ? new(certificate, CompressionMode.Decompress, leaveOpen: true) : null;
        ProofReader proof = new(unpacked ?? certificate, cancellationToken);
        int version = CheckHeader(matrix, proof);
        ProvenQuantity quantity = ReadQuantity(version, expected, proof);
        bool isLattice = quantity == ProvenQuantity.CoveringRadius;
        if (isLattice)
        {
            matrix = ChangeOfBasis.Check(matrix, proof);
        }

        Fraction lower = CheckLower(matrix, isLattice, proof);
        Fraction upper = new UpperProof(matrix, proof, version, isLattice, depth: 0).Check();
        proof.RequireEnd();
        return new Verdict(quantity, lower, upper, proof.Line);
    }

    /// <summary>The versions before 3 are for lindisc, and do not say so.</summary>
    private static ProvenQuantity ReadQuantity(int version, ProvenQuantity? expected, ProofReader proof)
    {
        ProvenQuantity stated = ProvenQuantity.LinearDiscrepancy;
        if (version >= 3)
        {
            proof.RequireKeyword("quantity", "expected the quantity");
            proof.Require(proof.ReadWord().SequenceEqual("covering-radius"u8), "this quantity is unknown");
            stated = ProvenQuantity.CoveringRadius;
        }

        proof.Require(expected is null || expected == stated, stated == ProvenQuantity.CoveringRadius
            ? "the certificate is for the covering radius, not for lindisc"
            : "the certificate is for lindisc, not for the covering radius");
        return stated;
    }

    /// <summary>Returns the version of the format.</summary>
    private static int CheckHeader(SparseMatrix matrix, ProofReader proof)
    {
        const string OtherMatrix = "the certificate is for another matrix";
        proof.RequireKeyword("lindisc-certificate", "this is not a certificate");
        BigInteger version = proof.ReadInteger().Big;
        proof.Require(version >= 1 && version <= NewestVersion, "this version of the format is unknown");
        proof.RequireKeyword("matrix", OtherMatrix);
        proof.RequireInteger(matrix.RowCount, OtherMatrix);
        proof.RequireInteger(matrix.ColumnCount, OtherMatrix);
        proof.RequireInteger(matrix.Fingerprint(), OtherMatrix);
        return (int)version;
    }

    /// <summary>Leaving out rows never raises an error, so a lower bound for any block holds for the matrix.</summary>
    private static Fraction CheckLower(SparseMatrix matrix, bool isLattice, ProofReader proof)
    {
        Fraction lower = proof.ReadClaim("lower");
        if (lower.Numerator.IsZero)
        {
            return lower;
        }

        proof.RequireKeyword("block", "expected a block");
        Block block = new(matrix, proof);
        Fraction t = lower.Times(block.Scale);
        string rule = proof.ReadKeyword();
        if (rule == "hole" && !isLattice)
        {
            new HoleProof(block, t, proof).Check();
        }
        else if (rule == "lattice-hole" && isLattice)
        {
            new LatticeHoleProof(block, t, proof).Check();
        }
        else
        {
            proof.Require(Formulas.ProvesLower(rule, block, t, isLattice), "this rule does not give the lower bound");
        }

        return lower;
    }

    /// <summary>Looks at the next byte, and leaves it in the stream.</summary>
    private static bool IsCompressed(Stream stream)
    {
        if (!stream.CanSeek)
        {
            return false;
        }

        int first = stream.ReadByte();
        if (first < 0)
        {
            return false;
        }

        stream.Position--;
        return first == GzipFirstByte;
    }
}
