using System.Diagnostics;
using Lindisc.Numbers;

namespace Lindisc.Lattices;

/// <summary>
/// The Gram–Schmidt data of independent whole vectors, in integers (de Weger, 1987). With Dₖ the squared volume of the first k vectors,
/// vector k has the squared height Dₖ₊₁/Dₖ, and its coefficient on the j-th height is <c>this[k][j]</c>/Dⱼ₊₁.
/// </summary>
internal sealed class GramSchmidt
{
    private readonly List<BigInteger[]> coefficients = [];
    private readonly List<BigInteger> volumes = [BigInteger.One];

    public int Rank => coefficients.Count;

    public BigInteger[] this[int vector] => coefficients[vector];

    public static GramSchmidt Of(IReadOnlyList<BigInteger[]> vectors, Deadline deadline)
    {
        GramSchmidt data = new();
        foreach (BigInteger[] vector in vectors)
        {
            deadline.ThrowIfExpired();
            BigInteger[] projection = data.Project(vector, vectors);
            data.Append(projection, data.VolumeWith(vector, projection));
        }

        return data;
    }

    /// <summary>The squared volume of so many leading vectors.</summary>
    public BigInteger Volume(int count) => volumes[count];

    /// <summary>The coefficients of any whole vector, given the vectors that these data are for.</summary>
    public BigInteger[] Project(BigInteger[] vector, IReadOnlyList<BigInteger[]> vectors) =>
        FromProducts([.. vectors.Take(Rank).Select(own => Integers.Dot(own, vector))]);

    /// <summary>The same from its products with the vectors, which are overwritten.</summary>
    public BigInteger[] FromProducts(BigInteger[] products)
    {
        for (int j = 0; j < Rank; j++)
        {
            products[j] = Eliminate(products[j], products, coefficients[j], j);
        }

        return products;
    }

    /// <summary>The squared volume with one more vector. It is zero if that lies in the span.</summary>
    public BigInteger VolumeWith(BigInteger[] vector, BigInteger[] projection) =>
        Eliminate(Integers.Dot(vector, vector), projection, projection, Rank);

    public void Append(BigInteger[] projection, BigInteger volume)
    {
        Debug.Assert(projection.Length == Rank && volume.Sign > 0, "The vector is independent of the others.");
        coefficients.Add(projection);
        volumes.Add(volume);
    }

    /// <summary>Forgets all but so many leading vectors.</summary>
    public void Truncate(int count)
    {
        volumes.RemoveRange(count + 1, Rank - count);
        coefficients.RemoveRange(count, Rank - count);
    }

    /// <summary>Subtracts the multiple of vector j that leaves a projection's j-th coefficient least, and returns that multiple.</summary>
    public BigInteger SizeReduce(BigInteger[] projection, int j)
    {
        BigInteger volume = volumes[j + 1];
        if (2 * BigInteger.Abs(projection[j]) <= volume)
        {
            return BigInteger.Zero;
        }

        BigInteger multiple = Integers.NearestQuotient(projection[j], volume);
        projection[j] -= multiple * volume;
        for (int i = 0; i < j; i++)
        {
            projection[i] -= multiple * coefficients[j][i];
        }

        return multiple;
    }

    /// <summary>
    /// The coordinates of a near lattice point, by the nearest planes of Babai (1986). Those of a lattice point are its own. The
    /// projection becomes that of the remainder.
    /// </summary>
    public BigInteger[] NearestPlanes(BigInteger[] projection)
    {
        BigInteger[] coordinates = new BigInteger[Rank];
        for (int j = Rank - 1; j >= 0; j--)
        {
            coordinates[j] = SizeReduce(projection, j);
        }

        return coordinates;
    }

    /// <summary>What <see cref="Volume"/> of k would be if vectors k − 1 and k changed places.</summary>
    public BigInteger VolumeIfSwapped(int k)
    {
        BigInteger shared = coefficients[k][k - 1];
        return ((volumes[k - 1] * volumes[k + 1]) + (shared * shared)) / volumes[k];
    }

    /// <summary>Makes vectors k − 1 and k change places.</summary>
    public void Swap(int k)
    {
        BigInteger shared = coefficients[k][k - 1];
        BigInteger volume = VolumeIfSwapped(k);
        for (int j = 0; j < k - 1; j++)
        {
            (coefficients[k][j], coefficients[k - 1][j]) = (coefficients[k - 1][j], coefficients[k][j]);
        }

        for (int i = k + 1; i < Rank; i++)
        {
            BigInteger[] later = coefficients[i];
            BigInteger onSecond = later[k];
            later[k] = ((volumes[k + 1] * later[k - 1]) - (shared * onSecond)) / volumes[k];
            later[k - 1] = ((volume * onSecond) + (shared * later[k])) / volumes[k + 1];
        }

        volumes[k] = volume;
    }

    /// <summary>Takes the parts along so many heights out of the product of two vectors. Every division is exact.</summary>
    private BigInteger Eliminate(BigInteger product, BigInteger[] first, BigInteger[] second, int count)
    {
        for (int i = 0; i < count; i++)
        {
            product = ((volumes[i + 1] * product) - (first[i] * second[i])) / volumes[i];
        }

        return product;
    }
}
