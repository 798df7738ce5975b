using Lindisc.Verifier;
using static Lindisc.Tests.Support.Certificates;

namespace Lindisc.Tests.Verifier;

public class AttackTests
{
    private const string Half = "block 1 1\nsingle-row\n";

    [Fact]
    public void NoMutantProvesAFalseClaim()
    {
        int rejected = 0;
        int accepted = 0;
        ForAll(AwkwardMatrices(3, 4), 150, rows =>
        {
            Matrix matrix = Matrix.FromRows(rows);
            Rational value = BruteForce.Lindisc(rows);
            bool small = rows.All(row => row.All(entry => entry.IsInteger && Rational.Abs(entry) < 20));
            ComputeMethod method = small && rows[0].Length % 2 == 0 ? ComputeMethod.Grid : ComputeMethod.Auto;
            string[] lines = Prove(matrix, new() { Threads = 1, Method = method }).Proof.Split('\n');
            Random random = new(lines.Length);
            for (int trial = 0; trial < 60; trial++)
            {
                // Most mutants also claim too much, so that a broken rule would show as a false bound.
                List<string> mutant = [.. lines];
                Rational nudge = 1 + new Rational(1, BigInteger.Pow(10, random.Next(30)));
                Rational claimed = (trial % 3) switch { 0 => value * nudge, 1 => value / nudge, _ => value };
                Replace(mutant, trial % 3 == 0 ? "lower" : "upper", claimed);
                for (int count = random.Next(4); count > 0; count--)
                {
                    Mutate(mutant, random);
                }

                try
                {
                    (Rational lower, Rational upper) = Verify(matrix, string.Join('\n', mutant));
                    Assert.InRange(value, lower, upper);
                    accepted++;
                }
                catch (RejectedException)
                {
                    rejected++;
                }
            }
        });
        Assert.True(accepted > 100 && rejected > 10 * 100, $"{accepted} accepted, {rejected} rejected");
    }

    [Fact]
    public void AProofMovedToANearbyMatrixProvesNothingFalse() => ForAll(AwkwardMatrices(3, 4), 150, rows =>
    {
        string[] lines = Prove(Matrix.FromRows(rows)).Proof.Split('\n');
        Random random = new(lines.Length);
        rows[random.Next(rows.Length)][random.Next(rows[0].Length)] += random.Next(-3, 4);
        lines[1] = Prove(Matrix.FromRows(rows)).Proof.Split('\n')[1];
        try
        {
            (Rational lower, Rational upper) = Verify(Matrix.FromRows(rows), string.Join('\n', lines));
            Assert.InRange(BruteForce.Lindisc(rows), lower, upper);
        }
        catch (RejectedException)
        {
            // A proof that is rejected claims nothing.
        }
    });

    [Theory]
    [InlineData("lower 0\nupper 0\nblock 1 1 2\ncover\nl 0 0\nend\n", "direction is zero")]
    [InlineData("lower 0\nupper 0\nblock 1 1 2\ncover\nu 0\n", "unit must be positive")]
    [InlineData("lower 0\nupper 1/2\n" + Half + "block 1 2\nsingle-row\nend\n", "shares a column")]
    [InlineData("lower 0\nupper 1/2\n" + Half + "end\n", "in no block")]
    [InlineData("lower 0\nupper 1/2\n" + Half + "drop 2 1\nend\n", "not a fraction")]
    [InlineData("lower 0\nupper 0\ndrop 1 1\ndrop 2 2\nend\n", "not a fraction")]
    [InlineData("lower 0\nupper 1\nblock 1 1 2\nrank 1\nend\n", "rank is larger")]
    [InlineData("lower 0\nupper 0\nblock 1 1 2\ncover\nm> 1 0 1 2 1 2\n", "no covered sibling")]
    [InlineData("lower 0\nupper 0\nblock 1 1 2\ncover\n> 1 3\nl 1 0\nm> 1 0 1 2 1 2\n", "not inside")]
    [InlineData("lower 0\nupper 0\nblock 1 1 2\ncover\n> 1 3\nl 1 0\nm> 1 3 2 1 1 2\n", "not a symmetry")]
    [InlineData("lower 0\nupper 0\nblock 1 1 2\ncover\n> 1 3\nl 1 0\nm> 1 3 1 1 1 2\n", "not a permutation")]
    [InlineData("lower 5\nblock 1 1 2\nhole 9 9\n", "outside the unit cube")]
    [InlineData("lower 5\nblock 1 1 2\nhole 0 0\ne\n", "does hold integer points")]
    [InlineData("lower 5\nblock 1 1 2\nhole 0 0\nb 1\nb 1\n", "fixed already")]
    [InlineData("lower 1/2\nblock 1 1 2\nhole 0 0\ng\n", "has a site inside")]
    [InlineData("lower 1/2\nblock 1 1 2\nhole 1 0\ns\n", "lies inside")]
    [InlineData("lower 0\nupper 1/2\nblock 1 1 2\ncover\ng 0 0 3 1\nend\n", "not a full block")]
    [InlineData("lower 0\nupper 0\nblock 1 1\ncover\ng 0 3\nend\n", "do not meet")]
    [InlineData("lower 1\nblock 1/2 1 2\nhole 0 0\n", "integer")]
    [InlineData("lower 1\nblock 1 1\ndeterminant\n", "does not give the lower bound")]
    [InlineData("lower 0\nupper 9\nblock 1 1 2\nhalf-norm\nend\nend\n", "after the end")]
    public void EachForgeryIsNamed(string body, string cause)
    {
        Matrix matrix = Matrix.FromRows([2, 1], [1, 0]);
        string head = string.Join('\n', Prove(matrix).Proof.Split('\n')[..2]);
        Assert.Contains(cause, Assert.Throws<RejectedException>(() => Verify(matrix, $"{head}\n{body}")).Message);
    }

    [Fact]
    public void EveryProperPrefixIsRejected()
    {
        Matrix matrix = Load(Data("lindisc/small/simplex-3.csv"));
        string proof = Prove(matrix).Proof;
        Assert.All(Enumerable.Range(0, proof.Length), length => Assert.Throws<RejectedException>(() => Verify(matrix, proof[..length])));
    }

    [Fact]
    public void RandomBytesNeverBreakTheParser()
    {
        Matrix matrix = Load(Data("lindisc/small/simplex-3.csv"));
        string proof = Prove(matrix).Proof;
        ForSeeds(2000, random =>
        {
            string junk = new(random.GetItems<char>("0123456789 \n-/xlum<>be\0\r\u001fÿ", random.Next(1, 30)));
            int at = random.Next(proof.Length);
            int resume = Math.Min(proof.Length, at + random.Next(4));
            string damaged = proof[..at] + junk + proof[resume..];
            Exception fault = Record.Exception(() => Assert.Equal(1, Verify(matrix, damaged).Upper.Sign));
            Assert.True(fault is null or RejectedException, fault?.ToString());
        });
    }

    internal static void Replace(List<string> lines, string claim, Rational value) =>
        lines[lines.FindIndex(line => line.StartsWith(claim, StringComparison.Ordinal))] = $"{claim} {value}";

    internal static void Mutate(List<string> lines, Random random)
    {
        int at = random.Next(2, Math.Max(3, lines.Count - 1));
        string[] words = lines[at].Split(' ');
        int word = random.Next(words.Length);
        switch (random.Next(5))
        {
            case 0:
                // Drops a subtree, or swaps one for its last leaf.
                lines.RemoveRange(at, Math.Min(random.Next(1, 7), lines.Count - 1 - at));
                return;
            case 1:
                lines[at] = lines[random.Next(lines.Count)];
                return;
            default:
                words[word] = words[word] switch
                {
                    "<" => ">",
                    ">" => "<",
                    _ when words[0] == "x" => new string(random.GetItems<char>("01", words[word].Length)),
                    _ when BigInteger.TryParse(words[word], out BigInteger number) =>
                        $"{(number * random.Next(-1, 3)) + random.Next(-1, 2)}",
                    _ => random.GetItems(["half-norm", "beck-fiala", "single-row", "determinant", "rank 1", "hoeffding 1", "1/2"], 1)[0],
                };
                lines[at] = string.Join(' ', words);
                return;
        }
    }
}
