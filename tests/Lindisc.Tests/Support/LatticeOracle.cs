using CsCheck;
using static Lindisc.Tests.Support.BruteForce;

namespace Lindisc.Tests.Support;

/// <summary>Small lattices, and their distances by brute force.</summary>
internal static class LatticeOracle
{
    /// <summary>Independent whole columns.</summary>
    public static Rational[][] Basis(Random random, int rows, int rank, int most)
    {
        while (true)
        {
            Rational[][] basis = Integers(random, rows, rank, -most, most);
            if (Determinant(Gram(basis)) != 0)
            {
                return basis;
            }
        }
    }

    /// <summary>Other generators of the same lattice: some more columns, and then many whole column operations.</summary>
    public static Rational[][] Skewed(Rational[][] rows, Random random, int extra)
    {
        Rational[][] skewed = [.. rows.Select(row => row.Concat(new Rational[extra]).ToArray())];
        int n = skewed[0].Length;
        for (int step = 0; step < 6 * n && n > 1; step++)
        {
            int target = random.Next(n);
            int source = (target + random.Next(1, n)) % n;
            int times = random.Next(-4, 5);
            Array.ForEach(skewed, row => row[target] += times * row[source]);
        }

        return skewed;
    }

    /// <summary>Awkward matrices, but past two columns only those whose lattice is not a million times denser in one direction.</summary>
    public static Gen<Rational[][]> Generators(int most) => Gen.OneOf(
        AwkwardMatrices(most, 2),
        AwkwardMatrices(most, most).Where(rows => rows.SelectMany(row => row).All(IsModerate)));

    public static Rational[] Times(Rational[][] rows, IReadOnlyList<Rational> w) => [.. rows.Select(row => Dot(row, w))];

    public static Rational Length(IEnumerable<Rational> vector, BallNorm norm) =>
        norm == BallNorm.Euclidean ? Dot(vector, vector) : vector.Max(Rational.Abs);

    /// <summary>The distance from a point of the span to the lattice, or its square in the Euclidean norm.</summary>
    public static Rational DistanceTo(Rational[][] basis, Rational[] point, BallNorm norm)
    {
        Rational[] w = Solve(Gram(basis), Times(Transpose(basis), point));
        Assert.Equal(point, Times(basis, w));
        Rational[] offset = [.. w.Select(weight => weight - (weight + new Rational(1, 2)).Floor())];
        Rational rounded = Length(Times(basis, offset), norm);
        double reach = Math.Sqrt((norm == BallNorm.Euclidean ? rounded : rounded * rounded * basis.Length).ToDouble());
        return Window(basis, reach).Min(x => Length(Times(basis, [.. offset.Zip(x, (a, b) => a - b)]), norm));
    }

    /// <summary>
    /// For a square whole basis, every face lies on a half, and so does some deep hole. The volume times any axis is in the lattice.
    /// </summary>
    public static Rational CubeRadius(Rational[][] basis)
    {
        int period = (int)Rational.Abs(Determinant(basis)).Numerator;
        return Grid([.. basis.Select(_ => (0, (2 * period) - 1))])
            .DistinctBy(halves => string.Join(' ', Solve(basis, halves).Select(twice => (twice / 2) - (twice / 2).Floor())))
            .Max(halves => DistanceTo(basis, [.. halves.Select(value => value / 2)], BallNorm.Infinity));
    }

    /// <summary>A deep hole is the centre of an empty sphere through the origin and rank-many other points.</summary>
    public static Rational SquaredRadius(Rational[][] basis)
    {
        Rational[][] gram = Gram(basis);
        double diameter = Math.Sqrt(Sum(gram.Select((row, j) => row[j])).ToDouble());

        // Only a shortest vector of its class modulo twice the lattice can give a facet.
        Rational[][] relevant = [.. Window(basis, 2 * diameter).GroupBy(x => string.Join(' ', x.Select(entry => entry.Numerator.IsEven)))
            .Where(coset => !coset.First().All(entry => entry.Numerator.IsEven))
            .SelectMany(coset => coset.GroupBy(x => Dot(x, Times(gram, x))).MinBy(equal => equal.Key))];
        return Choose(relevant, gram.Length).Where(chosen => Determinant(chosen) != 0)
            .Select(chosen => Solve([.. chosen.Select(x => Times(gram, x))], [.. chosen.Select(x => Dot(x, Times(gram, x)) / 2)]))
            .Where(w => relevant.All(x => 2 * Dot(w, Times(gram, x)) <= Dot(x, Times(gram, x))))
            .Max(w => Dot(w, Times(gram, w)));
    }

    /// <summary>All x that can have |B(x − w)| within a Euclidean length, for some w with entries within ±½.</summary>
    private static IEnumerable<Rational[]> Window(Rational[][] basis, double length)
    {
        Rational[][] gram = Gram(basis);
        IEnumerable<int> reaches = gram.Select((_, j) =>
            (int)(0.51 + (length * Math.Sqrt(Solve(gram, [.. gram.Select((_, k) => (Rational)(k == j ? 1 : 0))])[j].ToDouble()))));
        return Grid([.. reaches.Select(reach => (-reach, reach))]);
    }

    private static bool IsModerate(Rational entry) => BigInteger.Abs(entry.Numerator) + entry.Denominator < 1000;

    private static IEnumerable<Rational[]> Grid((int From, int To)[] ranges) => ranges.Aggregate(
        (IEnumerable<Rational[]>)[[]],
        (points, range) => points.SelectMany(
            point => Enumerable.Range(range.From, range.To - range.From + 1).Select(value => (Rational[])[.. point, value])));

    private static Rational[][] Transpose(Rational[][] rows) => [.. rows[0].Select((_, j) => rows.Select(row => row[j]).ToArray())];

    private static Rational[][] Gram(Rational[][] basis) => [.. Transpose(basis).Select(column => Times(Transpose(basis), column))];

    /// <summary>By Cramer's rule.</summary>
    private static Rational[] Solve(Rational[][] square, Rational[] right) =>
    [
        .. square.Select((_, j) =>
            Determinant([.. square.Select((row, i) => row.Select((entry, k) => k == j ? right[i] : entry).ToArray())])
                / Determinant(square)),
    ];
}
