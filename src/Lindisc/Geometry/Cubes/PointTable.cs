using Lindisc.Covering.Sites;
using Lindisc.Proofs;

namespace Lindisc.Geometry.Cubes;

/// <summary>Given points as sites.</summary>
internal sealed class PointTable : SiteTable
{
    public PointTable(BigInteger[][] points, int bits)
        : base(points[0].Length, bits)
    {
        Points = points;
        Leading = new long[points.Length * Dimension];
        for (int index = 0; index < points.Length; index++)
        {
            for (int i = 0; i < Dimension; i++)
            {
                Leading[(index * Dimension) + i] = (long)(points[index][i] >> Shift);
            }
        }
    }

    public BigInteger[][] Points { get; }

    public override int Count => Points.Length;

    /// <summary>The leading bits of site after site.</summary>
    public long[] Leading { get; }

    public override int Slack => 0;

    public override void CopyLeading(int index, Span<long> destination) =>
        Leading.AsSpan(index * Dimension, destination.Length).CopyTo(destination);

    public override void Load(int index, Site site)
    {
        if (site.Wide is null)
        {
            CopyLeading(index, site.Narrow);
        }
        else
        {
            Points[index].CopyTo(site.Wide, 0);
        }
    }

    public override void WriteLeaf(int index, ProofWriter proof) => throw new NotSupportedException("Certificates are for matrices only.");
}
