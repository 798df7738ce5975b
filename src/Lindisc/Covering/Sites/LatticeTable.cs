using Lindisc.Covering.Regions;
using Lindisc.Lattices;
using Lindisc.Proofs;

namespace Lindisc.Covering.Sites;

/// <summary>Some points Bx of a lattice, as sites. Nothing rests on which they are, since each is computed from its x.</summary>
internal sealed class LatticeTable : SiteTable
{
    private readonly Lattice lattice;

    /// <summary>The x of site after site.</summary>
    private readonly int[] coordinates;

    private readonly long[] leading;

    /// <param name="lattice">The lattice.</param>
    /// <param name="candidates">The x of point after point. The table takes them over.</param>
    /// <param name="bounds">Points outside this box are left out.</param>
    public LatticeTable(Lattice lattice, int[] candidates, IntegerBox bounds)
        : base(lattice.Dimension, lattice.Basis.SumBits)
    {
        this.lattice = lattice;
        coordinates = candidates;
        leading = new long[candidates.Length / lattice.Rank * Dimension];

        // A narrow entry times an int, summed over the columns, is far within 128 bits.
        Count = IsWide ? KeepWithin<BigInteger>(bounds) : KeepWithin<Int128>(bounds);
    }

    public override int Count { get; }

    public override int Slack => 0;

    public override void CopyLeading(int index, Span<long> destination) =>
        leading.AsSpan(index * Dimension, destination.Length).CopyTo(destination);

    public override void Load(int index, Site site)
    {
        site.Table = this;
        if (site.Wide is null)
        {
            CopyLeading(index, site.Narrow);
        }
        else
        {
            lattice.Point(Array.ConvertAll(CoordinatesOf(index).ToArray(), entry => (BigInteger)entry)).CopyTo(site.Wide, 0);
        }
    }

    public override void WriteLeaf(int index, ProofWriter proof) => proof.Step("x"u8).Numbers<int>(CoordinatesOf(index));

    private Span<int> CoordinatesOf(int index) => coordinates.AsSpan(index * lattice.Rank, lattice.Rank);

    /// <summary>Moves the candidates that lie in the box to the front, with their leading bits, and returns their number.</summary>
    private int KeepWithin<T>(IntegerBox bounds)
        where T : IBinaryInteger<T>
    {
        T[][] rows = [.. Enumerable.Range(0, Dimension).Select(i => Array.ConvertAll(lattice.Basis.CopyRow(i), T.CreateChecked))];
        T[] least = Array.ConvertAll(bounds.Least, T.CreateChecked);
        T[] greatest = Array.ConvertAll(bounds.Greatest, T.CreateChecked);
        int kept = 0;
        for (int index = 0; index < coordinates.Length / lattice.Rank; index++)
        {
            Span<int> x = CoordinatesOf(index);
            bool isWithin = true;
            for (int i = 0; i < rows.Length; i++)
            {
                T sum = T.Zero;
                for (int j = 0; j < x.Length; j++)
                {
                    sum += rows[i][j] * T.CreateTruncating(x[j]);
                }

                isWithin &= least[i] <= sum && sum <= greatest[i];
                leading[(kept * Dimension) + i] = long.CreateTruncating(sum >> Shift);
            }

            if (isWithin)
            {
                x.CopyTo(CoordinatesOf(kept));
                kept++;
            }
        }

        return kept;
    }
}
