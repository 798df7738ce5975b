using Lindisc.LinearPrograms;

namespace Lindisc.Tests.LinearPrograms;

public class MarginProgramTests
{
    [Fact]
    public void AProposedBasisGivesTheMarginThatExactPivotsDo() => ForSeeds(300, random =>
    {
        // Small multiples of a huge number, slightly disturbed, make ties that floating point cannot tell apart.
        BigInteger huge = BigInteger.Pow(10, 25);
        int n = random.Next(1, 5), noise = random.Next(2);
        BigInteger[][] rows = Table(random.Next(2, 9), n + 2, () => (random.Next(-3, 4) * huge) + random.Next(-noise, noise + 1));
        MarginProgram program = new(n, cap: 1);
        foreach (BigInteger[] row in rows)
        {
            row[n] = 1;
            program.Add(row[..n], row[^1]);
        }

        Assert.Equal(program.Solve(Deadline.Never).Margin, new ExactSimplex<BigInteger>(rows, cap: 1).Solve(Deadline.Never).Margin);
    });
}
