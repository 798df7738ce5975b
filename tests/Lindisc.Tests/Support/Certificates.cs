using System.Text;
using Lindisc.Cli.Commands;
using Lindisc.Verifier;

namespace Lindisc.Tests.Support;

/// <summary>Certificates as strings.</summary>
internal static class Certificates
{
    public static (ComputeResult Result, string Proof) Prove(Matrix matrix, ComputeOptions options = null) =>
        ProveUntil(matrix, options, Token);

    public static (ComputeResult Result, string Proof) ProveUntil(Matrix matrix, ComputeOptions options, CancellationToken stop)
    {
        using MemoryStream proof = new();
        ComputeResult result = LinearDiscrepancy.Compute(matrix, (options ?? new()) with { Certificate = proof }, stop);
        return (result, Encoding.ASCII.GetString(proof.ToArray()));
    }

    public static (Rational Lower, Rational Upper) Verify(Matrix matrix, string proof)
    {
        using MemoryStream stream = new(Encoding.Latin1.GetBytes(proof));
        Verdict verdict = CertificateVerifier.Verify(VerifyCommand.Entries(matrix), matrix.ColumnCount, stream, Token);
        return (Rational.Parse(verdict.Lower.ToString()), Rational.Parse(verdict.Upper.ToString()));
    }

    /// <summary>Holds that the certificate proves just what the search reported.</summary>
    public static (ComputeResult Result, string Proof) ProveAndVerify(Matrix matrix, ComputeOptions options = null)
    {
        (ComputeResult result, string proof) = Prove(matrix, options);
        Assert.Equal((result.Lower, result.Upper), Verify(matrix, proof));
        return (result, proof);
    }
}
