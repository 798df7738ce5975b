using Lindisc.Matrices;
using Lindisc.Numbers;
using Lindisc.Rounding.Model;

namespace Lindisc.Tests.Rounding;

/// <summary>Random rows over 0/1 choices, and their totals by brute force.</summary>
internal static class ChoiceProblems
{
    public static readonly BigInteger Huge = BigInteger.Pow(10, 30);

    /// <summary>Few values, so that totals often tie and some rows are sparse.</summary>
    public static Rational Small(Random random) => random.Next(2) * random.Next(-2, 3);

    public static Rational Fractional(Random random) => new(random.Next(-9, 10), random.Next(1, 7));

    /// <summary>Near ties among entries of 45 bits, whose sums come close to the most that the outside solver is given.</summary>
    public static Rational FitsSolver(Random random) => (random.Next(-1, 2) * (1L << 44)) + random.Next(-2, 3);

    /// <summary>Near ties that neither a long nor a double can tell apart.</summary>
    public static Rational TooWideForSolver(Random random) => (random.Next(-2, 3) * Huge) + random.Next(-2, 3);

    public static MatrixRow Row(Random random, int n, Func<Random, Rational> entry) =>
        MatrixRow.Of(RationalVector.From(Table(1, n, () => entry(random))[0]));

    public static long[] SomeChoices(Random random, int n) => Table(1, n, () => (long)random.Next(2))[0];

    public static IEnumerable<long[]> AllChoices(int n) =>
        Enumerable.Range(0, 1 << n).Select(bits => Enumerable.Range(0, n).Select(j => (long)((bits >> j) & 1)).ToArray());

    public static Rational Total(MatrixRow row, long[] choices) => BruteForce.Sum(choices.Select((choice, j) => row[j] * choice));

    public static bool Keeps(Window window, long[] choices)
    {
        Rational total = Total(window.Row, choices);
        return (window.Least is null || window.Least <= total) && (window.Most is null || total <= window.Most);
    }
}
