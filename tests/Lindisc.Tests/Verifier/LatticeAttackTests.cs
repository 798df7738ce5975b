using Lindisc.Verifier;
using static Lindisc.Tests.WorstCase.CoveringRadiusTests;

namespace Lindisc.Tests.Verifier;

public class LatticeAttackTests
{
    private const string SameBasis = "basis 2\nu 1 1\nu 2 1\nv 1 1\nv 2 1\n";

    /// <summary>Its lindisc is 3/2, and its covering radius 1/2.</summary>
    private static readonly Matrix Row = Matrix.FromRows([1, 4]);

    [Fact]
    public void NoMutantProvesAFalseClaim()
    {
        int rejected = 0;
        int accepted = 0;
        ForAll(LatticeOracle.Generators(3), 80, rows =>
        {
            Matrix matrix = Matrix.FromRows(rows);
            (ComputeResult result, string proof) = Prove(matrix, new() { Threads = 1 });
            Random random = new(proof.Length);
            for (int trial = 0; trial < 60; trial++)
            {
                // Most mutants also claim too much, so that a broken rule would show as a false bound.
                List<string> mutant = [.. proof.Split('\n')];
                Rational nudge = 1 + new Rational(1, BigInteger.Pow(10, random.Next(30)));
                Rational claimed = (trial % 3) switch { 0 => result.Lower * nudge, 1 => result.Lower / nudge, _ => result.Lower };
                AttackTests.Replace(mutant, trial % 3 == 0 ? "lower" : "upper", claimed);
                for (int count = random.Next(4); count > 0; count--)
                {
                    AttackTests.Mutate(mutant, random);
                }

                try
                {
                    (Rational lower, Rational upper) = Verify(matrix, string.Join('\n', mutant));
                    Assert.InRange(result.Lower, lower, upper);
                    accepted++;
                }
                catch (RejectedException)
                {
                    rejected++;
                }
            }
        });
        Assert.True(accepted > 100 && rejected > 1000, $"{accepted} accepted, {rejected} rejected");
    }

    [Theory]
    [InlineData(SameBasis + "lower 3/2\nblock 1 1\nsingle-row\n", "does not give the lower bound")]
    [InlineData(SameBasis + "lower 3/2\nblock 1 1\nhole 1/2 1/2\ns\n", "does not give the lower bound")]
    [InlineData(SameBasis + "lower 1\nblock 1 1\ndivisor\n", "does not give the lower bound")]
    [InlineData(SameBasis + "lower 3/2\nblock 1 1\nlattice-hole 1/2 1/2\nb 2 0\nl 1 1\n", "needs a bound")]
    [InlineData("basis 1\nu 2 1\nv\nv 1 1\n", "not this column")]
    [InlineData("basis 1\nu 1 1/2\n", "not an integer")]
    [InlineData("basis 3\n", "out of range")]
    public void AForgedLatticeProofIsRejected(string body, string cause)
    {
        string header = string.Concat(Prove(Row).Proof.Split('\n')[..3].Select(line => line + "\n"));
        Assert.Contains(cause, Assert.Throws<RejectedException>(() => Verify(Row, header + body)).Message);
    }

    [Fact]
    public void ACertificateIsNeverAcceptedForTheOtherQuantity()
    {
        string lindisc = Certificates.Prove(Row).Proof;
        Assert.Contains("is for lindisc", Assert.Throws<RejectedException>(() => Verify(Row, lindisc)).Message);
        Assert.Contains("is for the covering radius",
            Assert.Throws<RejectedException>(() => Certificates.Verify(Row, Prove(Row).Proof)).Message);

        // These steps cover the row's zonotope at radius 1/2, by sites that are no subset sums.
        string cover = "lower 0\nupper 1/2\nblock 1 1\nlattice-cover\nu 2\n"
            + string.Concat(Enumerable.Range(0, 5).Select(k => $"< 1 {(2 * k) + 1}\nx {k} 0\n")) + "x 5 0\nend\n";
        string matrix = lindisc.Split('\n')[1];
        Assert.Equal(new Rational(1, 2),
            Verify(Row, $"lindisc-certificate 3\n{matrix}\nquantity covering-radius\n{SameBasis}{cover}").Upper);
        Assert.Throws<RejectedException>(() => Certificates.Verify(Row, $"lindisc-certificate 2\n{matrix}\n{cover}"));
    }
}
