using Lindisc.Numbers;

namespace Lindisc.Geometry.EvenPoints;

/// <summary>
/// Makes several point sets in the cube and keeps the one with the least error found: shifted rank-1 lattices, Hammersley's set,
/// and a fine lattice thinned by annealing. Each has, on every axis, one point at the middle of each of N equal intervals.
/// </summary>
internal static class CubeDesigns
{
    // In more dimensions a quick measurement sees too few boxes to tell the candidates apart.
    private const int MeasuredAxes = 8;

    private const int Lattices = 48, Generators = 256, FinePerPoint = 64;
    private const double GeneratorWork = 2e7, LatticeWork = 4e6;

    /// <summary>The power of ten over which coordinates are written.</summary>
    public static int Side(int count)
    {
        int side = 1000;
        while (side < 100L * count && side < 1_000_000_000)
        {
            side *= 10;
        }

        return side;
    }

    public static Cloud Best(int count, int dimension, RoundingOptions options, Deadline deadline)
    {
        RandomSource random = new(options.Seed);
        int fine = (int)Math.Min((long)FinePerPoint * count, Thinning.PoolSize(dimension) / 2);
        bool thin = dimension > 1 && count <= fine / 4, compare = dimension is > 1 and <= MeasuredAxes;
        if (!compare)
        {
            return thin ? Thinned() : Centred(Lattice(count, dimension, random, deadline));
        }

        Target cube = Target.Cube(Side(count));
        Cloud best = Centred(Hammersley(count, dimension));
        Rational least = BoxMeasure.Quick(best, cube).Lower;
        Deadline early = deadline.Within(deadline.Limit / 2);
        double tries = Math.Min(Lattices, LatticeWork / count / dimension) * options.Effort;
        for (int k = 0; k < Math.Min(tries, 1e5) && !early.Expired; k++)
        {
            Offer(Centred(Lattice(count, dimension, random, early)));
        }

        if (thin && !deadline.Expired)
        {
            Offer(Thinned());
        }

        return best;

        Cloud Thinned()
        {
            Cloud pool = Lattice(fine, dimension, random, deadline);
            return Centred(pool.Select(Thinning.Choose(pool, count, options, deadline.Within(deadline.Limit - deadline.Elapsed))));
        }

        void Offer(Cloud candidate)
        {
            Rational error = BoxMeasure.Quick(candidate, cube).Lower;
            (best, least) = error < least ? (candidate, error) : (best, least);
        }
    }

    // The coordinates on an axis must differ.
    private static Cloud Centred(Cloud cloud)
    {
        int side = Side(cloud.Count);
        return new(Array.ConvertAll(cloud.Quantiles(), axis => Array.ConvertAll(axis, x => (int)Math.Round(x * side))));
    }

    // Axis by axis, the generator with the least periodic squared error among some random ones.
    private static Cloud Lattice(int count, int dimension, RandomSource random, Deadline deadline)
    {
        double weight = Math.Min(3, 12.0 / dimension), tries = Math.Clamp(GeneratorWork / count / dimension, 8, Generators);
        double[] factors = [.. Enumerable.Range(0, count).Select(k => (double)k / count)
            .Select(x => 1 + (weight * ((x * x) - x + (1.0 / 6))))];
        double[] products = Array.ConvertAll(factors, _ => 1.0);
        int[][] axes = new int[dimension][];
        for (int axis = 0; axis < dimension; axis++)
        {
            long generator = axis == 0 ? 1 : Enumerable.Range(0, (int)tries).TakeWhile(k => k == 0 || !deadline.Expired)
                .Select(_ => Coprime(count, random)).MinBy(step => Correlation(products, factors, step));
            int shift = random.Next(count);
            axes[axis] = new int[count];
            for (int k = 0; k < count; k++)
            {
                products[k] *= factors[k * generator % count];
                axes[axis][k] = (int)(((k * generator) + shift) % count);
            }
        }

        return new(axes);
    }

    private static double Correlation(double[] products, double[] factors, int step)
    {
        double sum = 0;
        for (int k = 0, place = 0; k < products.Length; k++, place += step)
        {
            place -= place >= factors.Length ? factors.Length : 0;
            sum += products[k] * factors[place];
        }

        return sum;
    }

    private static int Coprime(int count, RandomSource random)
    {
        int step;
        do
        {
            step = random.Next(count);
        }
        while (!BigInteger.GreatestCommonDivisor(step, count).IsOne);
        return step;
    }

    private static Cloud Hammersley(int count, int dimension)
    {
        int[] primes = [2, 3, 5, 7, 11, 13, 17], indices = [.. Enumerable.Range(0, count)];
        return new([indices, .. primes[..(dimension - 1)].Select(radix => Array.ConvertAll(indices, k => Reversed(k, radix)))]);

        int Reversed(int index, int radix)
        {
            int reversed = 0;
            for (int rest = count - 1; rest > 0; rest /= radix, index /= radix)
            {
                reversed = (reversed * radix) + (index % radix);
            }

            return reversed;
        }
    }
}
