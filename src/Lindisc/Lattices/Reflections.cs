using Lindisc.Numbers;

namespace Lindisc.Lattices;

/// <summary>
/// Finds roots: lattice vectors whose reflections map the lattice onto itself. Call a vector positive if its first entry that is not zero
/// is. Every point has an image, under all such reflections, whose product with no positive root is negative (Humphreys, 1990, chapter 1).
/// </summary>
internal static class Reflections
{
    /// <summary>
    /// Positive roots with no acute angle between them, which makes them independent. They generate the same reflections as the roots
    /// among the basis and its sums and differences. Any that this misses would only have saved work.
    /// </summary>
    public static List<BigInteger[]> SimpleRoots(Lattice lattice, Deadline deadline)
    {
        List<BigInteger[]> simple = [];
        Stack<BigInteger[]> pending = new(Candidates(lattice.Columns).Where(vector => IsRoot(vector, lattice, deadline)).Select(Positive));
        while (pending.TryPop(out BigInteger[]? root))
        {
            deadline.ThrowIfExpired();
            BigInteger[]? acute = simple.Find(other => Integers.Dot(root, other).Sign > 0);
            if (acute is null)
            {
                simple.Add(root);
            }
            else if (!root.SequenceEqual(acute))
            {
                // One of the two is reflected in the other to a lesser root, and there are finitely many.
                BigInteger[] image = Positive(Reflect(root, acute));
                if (image.SequenceCompareTo(root) >= 0)
                {
                    simple.Remove(acute);
                    pending.Push(Positive(Reflect(acute, root)));
                    image = root;
                }

                pending.Push(image);
            }
        }

        return simple;
    }

    /// <summary>None is a multiple of another lattice vector, so parallel roots are equal or opposite.</summary>
    private static IEnumerable<BigInteger[]> Candidates(BigInteger[][] basis)
    {
        for (int j = 0; j < basis.Length; j++)
        {
            yield return basis[j];
            for (int k = 0; k < j; k++)
            {
                yield return [.. basis[j].Zip(basis[k], BigInteger.Add)];
                yield return [.. basis[j].Zip(basis[k], BigInteger.Subtract)];
            }
        }
    }

    private static bool IsRoot(BigInteger[] vector, Lattice lattice, Deadline deadline)
    {
        deadline.ThrowIfExpired();
        BigInteger squared = Integers.Dot(vector, vector);
        return Array.TrueForAll(lattice.Columns, column => (2 * Integers.Dot(column, vector) % squared).IsZero);
    }

    private static BigInteger[] Reflect(BigInteger[] vector, BigInteger[] root)
    {
        BigInteger multiple = 2 * Integers.Dot(vector, root) / Integers.Dot(root, root);
        return [.. vector.Zip(root, (entry, along) => entry - (multiple * along))];
    }

    private static BigInteger[] Positive(BigInteger[] vector) =>
        Array.Find(vector, entry => !entry.IsZero).Sign > 0 ? vector : Array.ConvertAll(vector, BigInteger.Negate);
}
