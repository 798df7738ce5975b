using Lindisc.Covering.Regions;
using Lindisc.Lattices;
using Lindisc.Numbers;
using Lindisc.Proofs;

namespace Lindisc.Covering.Sites;

/// <summary>
/// All points of a lattice, as sites for its cell. Those near the cell are listed where they are few enough, which makes proposals quick.
/// That a box holds none is only ever decided by <see cref="LatticeSearch"/>.
/// </summary>
/// <param name="lattice">The lattice.</param>
/// <param name="cell">The zonotope of its basis.</param>
/// <param name="depth">Gives the depth of the deepest hole so far. Sites much farther than that from the cell are seldom of use.</param>
/// <param name="mostListed">The longest list that is worth making.</param>
/// <param name="meter">Is charged for lists and exact searches.</param>
internal sealed class LatticeSites(Lattice lattice, Region cell, Func<Rational> depth, int mostListed, WorkMeter meter) : SiteSource
{
    /// <summary>A list reaches this much beyond the deepest hole, so that it outlasts the next few.</summary>
    private static readonly Rational Headroom = new(17, 16);

    /// <summary>A search that no thread is using. Making one takes longer than most uses of it.</summary>
    private LatticeSearch? idleSearch;

    private Rational listedDistance;
    private bool isPastLimit = mostListed == 0;

    /// <summary>The list, if there is one.</summary>
    public SiteSource? Listed { get; private set; }

    public override Site CreateSite() => new(lattice.Dimension, isWide: cell.Bits > Site.NarrowBits);

    public override SiteFinder CreateFinder() => new LatticeFinder(this, lattice);

    /// <summary>Lists the sites anew if holes have outgrown the list. A list that has become too long to replace still serves.</summary>
    public override void Prepare(Deadline deadline)
    {
        if (isPastLimit || depth() <= listedDistance)
        {
            return;
        }

        Rational distance = depth() * Headroom;
        int[]? candidates = CellNeighbours.List(lattice, distance, mostListed, deadline);
        if (candidates is null)
        {
            isPastLimit = true;
            return;
        }

        BigInteger margin = distance.Ceiling();
        IntegerBox bounds = new([.. cell.Least.Select(edge => edge - margin)], [.. cell.Greatest.Select(edge => edge + margin)]);
        LatticeTable table = new(lattice, candidates, bounds);
        meter.Charge(table.Count * LatticeSearch.NodeWork(lattice) / 2);
        Listed = ListedSites.Of(table, bounds, cell.Bits);
        listedDistance = distance;
    }

    public override bool Find(IntegerBox box, ReadOnlySpan<double> target, Site site, Deadline deadline)
    {
        if (Listed is not null && Listed.Find(box, target, site, deadline))
        {
            return true;
        }

        LatticeSearch search = Interlocked.Exchange(ref idleSearch, null) ?? new(lattice, proof: null, meter);
        BigInteger[]? x = search.Find(box, deadline);
        idleSearch = search;
        if (x is not null)
        {
            Load(x, lattice.Point(x), site);
        }

        return x is not null;
    }

    /// <summary>
    /// Writes a proposed site Bx into the buffer. False if it lies so far from the cell that it might overflow the search.
    /// </summary>
    public bool TryLoad(BigInteger[] x, Site site)
    {
        BigInteger[] point = lattice.Point(x);
        bool isNear = Array.TrueForAll(point, coordinate => Integers.Bits(coordinate) <= cell.Bits + 1);
        if (isNear)
        {
            Load(x, point, site);
        }

        return isNear;
    }

    public override void WriteLeaf(Site site, ProofWriter proof)
    {
        if (site.Table is null)
        {
            proof.Step("x"u8).Numbers<BigInteger>(site.Multiples);
        }
        else
        {
            site.Table.WriteLeaf(site.Index, proof);
        }
    }

    private static void Load(BigInteger[] x, BigInteger[] point, Site site)
    {
        site.Table = null;
        site.Multiples = x;
        for (int i = 0; i < point.Length; i++)
        {
            if (site.Wide is null)
            {
                site.Narrow[i] = (long)point[i];
            }
            else
            {
                site.Wide[i] = point[i];
            }
        }
    }
}
