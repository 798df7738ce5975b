using System.CommandLine;
using Lindisc.Cli.Output;
using Lindisc.Cli.Running;
using Lindisc.Verifier;

namespace Lindisc.Cli.Commands;

internal sealed class VerifyCommand : Verb
{
    private readonly Argument<string> matrixFile = CommonOptions.InputFile("A", "The matrix");
    private readonly Argument<string> proofFile = CommonOptions.InputFile("PROOF", "The certificate");
    private readonly Option<Quantity?> quantity = CommonOptions.WhichQuantity("Reject a certificate for the other quantity.");

    public VerifyCommand()
        : base("verify", "Check a certificate, in exact arithmetic and without the search.", "examples/fano.csv fano.proof")
    {
        AddAll(matrixFile, proofFile, quantity, CommonOptions.Transpose());
    }

    public override int Run(Invocation invocation)
    {
        Matrix matrix = invocation.ReadMatrix(matrixFile);
        using Stream proof = invocation.OpenStream(invocation.Get(proofFile));
        try
        {
            Verdict verdict = invocation.Get(quantity) switch
            {
                Quantity.LinearDiscrepancy => CertificateVerifier.Verify(Entries(matrix), matrix.ColumnCount, proof, invocation.Interrupt),
                Quantity.CoveringRadius =>
                    CertificateVerifier.VerifyCoveringRadius(Entries(matrix), matrix.ColumnCount, proof, invocation.Interrupt),
                _ => CertificateVerifier.VerifyEither(Entries(matrix), matrix.ColumnCount, proof, invocation.Interrupt),
            };
            Quantity proven = verdict.Quantity == ProvenQuantity.CoveringRadius ? Quantity.CoveringRadius : Quantity.LinearDiscrepancy;
            Rational lower = new(verdict.Lower.Numerator, verdict.Lower.Denominator);
            Rational upper = new(verdict.Upper.Numerator, verdict.Upper.Denominator);
            Report report = Report.Of(lower, upper, Quantities.Name(proven))
                .Add("valid", true)
                .Add("quantity", Quantities.Key(proven))
                .Line($"the certificate is valid ({verdict.Lines} lines)");
            invocation.Finish(report);
            return ExitCode.Answered;
        }
        catch (RejectedException rejection)
        {
            invocation.Warn($"the certificate is rejected: {invocation.Get(proofFile)}, {rejection.Message}");
            invocation.Finish(new Report().Add("valid", false).AddCount("line", rejection.Line).Add("reason", rejection.Message));
            return ExitCode.Refuted;
        }
    }

    /// <summary>The matrix in the verifier's own terms.</summary>
    internal static IEnumerable<IEnumerable<(int Column, Fraction Value)>> Entries(Matrix matrix) =>
        Enumerable.Range(0, matrix.RowCount).Select(row => EntriesOfRow(matrix, row));

    private static IEnumerable<(int Column, Fraction Value)> EntriesOfRow(Matrix matrix, int row) =>
        matrix.NonZeroEntries(row).Select(entry => (entry.Column, new Fraction(entry.Value.Numerator, entry.Value.Denominator)));
}
