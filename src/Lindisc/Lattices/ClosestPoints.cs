using Lindisc.Numbers;

namespace Lindisc.Lattices;

/// <summary>
/// Euclidean distances from points of a lattice's span, exactly. A point is given by its products with the basis, followed by their
/// denominator. A <em>measure</em> is a squared distance times <see cref="Unit"/> and the square of that denominator.
/// </summary>
internal sealed class ClosestPoints
{
    private readonly GramSchmidt heights;
    private readonly Deadline deadline;

    /// <summary>For each height, what the square of a coefficient adds to a measure.</summary>
    private readonly BigInteger[] weights;

    public ClosestPoints(Lattice lattice, Deadline deadline)
    {
        heights = lattice.Heights;
        this.deadline = deadline;
        BigInteger[] divisors = [.. Enumerable.Range(0, lattice.Rank).Select(j => heights.Volume(j) * heights.Volume(j + 1))];
        Unit = divisors.Aggregate(Integers.LeastCommonMultiple);
        weights = Array.ConvertAll(divisors, divisor => Unit / divisor);
    }

    public BigInteger Unit { get; }

    /// <summary>The measure from the origin.</summary>
    public BigInteger Measure(BigInteger[] point)
    {
        BigInteger[] coefficients = heights.FromProducts(point[..^1]);
        BigInteger sum = BigInteger.Zero;
        for (int j = 0; j < weights.Length; j++)
        {
            sum += weights[j] * coefficients[j] * coefficients[j];
        }

        return sum;
    }

    /// <summary>The w for which the point is Bw.</summary>
    public RationalVector Coordinates(BigInteger[] point)
    {
        BigInteger volume = heights.Volume(heights.Rank);
        BigInteger[] products = Array.ConvertAll(point[..^1], product => product * volume);
        return RationalVector.Over(heights.NearestPlanes(heights.FromProducts(products)), volume * point[^1]);
    }

    /// <summary>The closest lattice point, if its measure is below a bound. By the enumeration of Schnorr and Euchner (1994).</summary>
    public Neighbour? Closest(BigInteger[] point, BigInteger below)
    {
        BigInteger denominator = point[^1];
        BigInteger[] x = new BigInteger[weights.Length];
        Neighbour? closest = null;
        Descend(x.Length - 1, heights.FromProducts(point[..^1]), BigInteger.Zero);
        return closest;

        // Tries the values of one entry, the nearest first and then on alternate sides, until they are too far.
        void Descend(int j, BigInteger[] coefficients, BigInteger measure)
        {
            if (j < 0)
            {
                closest = new Neighbour([.. x], measure);
                below = measure;
                return;
            }

            deadline.ThrowIfExpired();
            BigInteger spacing = denominator * heights.Volume(j + 1);
            BigInteger value = Integers.NearestQuotient(coefficients[j], spacing);
            BigInteger step = coefficients[j] >= value * spacing ? 1 : -1;
            while (true)
            {
                BigInteger offset = coefficients[j] - (value * spacing);
                BigInteger reached = measure + (weights[j] * offset * offset);
                if (reached >= below)
                {
                    return;
                }

                x[j] = value;
                Descend(j - 1, Remainder(coefficients, j, value * denominator), reached);
                value += step;
                step = -step - step.Sign;
            }
        }
    }

    /// <summary>The coefficients before a column, less those of a multiple of it.</summary>
    private BigInteger[] Remainder(BigInteger[] coefficients, int column, BigInteger multiple)
    {
        BigInteger[] remainder = coefficients[..column];
        for (int i = 0; i < remainder.Length && !multiple.IsZero; i++)
        {
            remainder[i] -= multiple * heights[column][i];
        }

        return remainder;
    }
}

/// <summary>A lattice point Bx, and its measure from another point.</summary>
internal sealed record Neighbour(BigInteger[] X, BigInteger Measure);
