namespace Lindisc.Lattices;

/// <summary>
/// Keeps a basis of the lattice that some generators span, reduced in the sense of Lenstra, Lenstra and Lovász (1982), in integers.
/// Generators come one at a time, and may depend on those before.
/// </summary>
internal sealed class BasisReduction(Deadline deadline)
{
    /// <summary>Lovász's condition, in hundredths. A nearly full one costs little at these ranks, and gives a rounder cell.</summary>
    private const int SwapBelowPercent = 99;

    private readonly List<BigInteger[]> vectors = [];
    private readonly List<Combination> origins = [];
    private readonly GramSchmidt data = new();

    public int Rank => vectors.Count;

    /// <summary>Each vector of the basis, as a combination of the generators.</summary>
    public IReadOnlyList<Combination> Origins => origins;

    /// <summary>Takes over a generator, which goes by a number in <see cref="Origins"/>.</summary>
    public void Add(BigInteger[] generator, int number)
    {
        Pending? pending = new(generator, Combination.Of(number));
        while (pending is not null)
        {
            deadline.ThrowIfExpired();
            pending = Insert(pending);
        }
    }

    private static void Subtract(BigInteger[] vector, BigInteger multiple, BigInteger[] other)
    {
        for (int i = 0; i < vector.Length; i++)
        {
            vector[i] -= multiple * other[i];
        }
    }

    /// <summary>
    /// A vector in the span but not in the lattice takes the place of one of the basis, which at least halves the volume, as in Euclid's
    /// algorithm. Returns the vector that it has put out.
    /// </summary>
    private Pending? Insert(Pending pending)
    {
        BigInteger[] vector = pending.Vector;
        BigInteger[] projection = data.Project(vector, vectors);
        BigInteger[] multiples = data.NearestPlanes(projection);
        for (int j = 0; j < Rank; j++)
        {
            Subtract(vector, multiples[j], vectors[j]);
        }

        if (Array.TrueForAll(vector, entry => entry.IsZero))
        {
            return null;
        }

        Combination origin = pending.Origin;
        for (int j = 0; j < Rank; j++)
        {
            origin = origin.Less(multiples[j], origins[j]);
        }

        if (!data.VolumeWith(vector, projection).IsZero)
        {
            vectors.Add(vector);
            origins.Add(origin);
            ReduceFrom(Rank - 1);
            return null;
        }

        int place = Array.FindLastIndex(projection, coefficient => !coefficient.IsZero);
        Pending displaced = new(vectors[place], origins[place]);
        vectors[place] = vector;
        origins[place] = origin;
        ReduceFrom(place);
        return displaced;
    }

    /// <summary>Reduces the basis, of which the vectors before a place are reduced and unchanged.</summary>
    private void ReduceFrom(int place)
    {
        data.Truncate(place);
        foreach (BigInteger[] vector in vectors.Skip(place))
        {
            deadline.ThrowIfExpired();
            BigInteger[] projection = data.Project(vector, vectors);
            data.Append(projection, data.VolumeWith(vector, projection));
        }

        int k = Math.Max(1, place);
        while (k < Rank)
        {
            deadline.ThrowIfExpired();
            SizeReduce(k, k - 1);
            if (100 * data.VolumeIfSwapped(k) < SwapBelowPercent * data.Volume(k))
            {
                Swap(k);
                k = Math.Max(1, k - 1);
                continue;
            }

            for (int j = k - 2; j >= 0; j--)
            {
                SizeReduce(k, j);
            }

            k++;
        }
    }

    private void SizeReduce(int k, int j)
    {
        BigInteger multiple = data.SizeReduce(data[k], j);
        if (!multiple.IsZero)
        {
            Subtract(vectors[k], multiple, vectors[j]);
            origins[k] = origins[k].Less(multiple, origins[j]);
        }
    }

    private void Swap(int k)
    {
        data.Swap(k);
        vectors.Reverse(k - 1, 2);
        origins.Reverse(k - 1, 2);
    }

    private sealed record Pending(BigInteger[] Vector, Combination Origin);
}
