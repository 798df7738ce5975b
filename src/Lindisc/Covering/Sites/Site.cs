using System.Diagnostics;

namespace Lindisc.Covering.Sites;

/// <summary>A buffer for one site's exact coordinates, reused from node to node.</summary>
internal sealed class Site(int dimension, bool isWide)
{
    /// <summary>Regions with more bits than this have wide sites. It leaves a long room for sums and differences of a few.</summary>
    public const int NarrowBits = 60;

    /// <summary>The coordinates, unless the site is wide.</summary>
    public long[] Narrow { get; } = new long[dimension];

    /// <summary>The coordinates, where they may not fit 64 bits.</summary>
    public BigInteger[]? Wide { get; } = isWide ? new BigInteger[dimension] : null;

    /// <summary>The site's place in its table, if it has one.</summary>
    public int Index { get; set; }

    /// <summary>That table, where a source has several over time.</summary>
    public SiteTable? Table { get; set; }

    /// <summary>The x of a lattice point that is in no table.</summary>
    public BigInteger[] Multiples { get; set; } = [];

    /// <summary>The x of a subset sum, if it was found on demand.</summary>
    public bool[] Columns { get; init; } = [];

    /// <summary>The far corner, if this is the near corner of a block of sites.</summary>
    public long[] Opposite { get; } = new long[dimension];

    public T Coordinate<T>(int row)
        where T : IBinaryInteger<T>
    {
        Debug.Assert(Wide is null || typeof(T) == typeof(BigInteger), "A wide site is read in big integers.");

        // The test of the type costs nothing, and spares the narrow types the test for null.
        if (typeof(T) == typeof(BigInteger) && Wide is not null)
        {
            return T.CreateTruncating(Wide[row]);
        }

        return T.CreateTruncating(Narrow[row]);
    }
}
