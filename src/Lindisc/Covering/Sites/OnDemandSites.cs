using Lindisc.Matrices;
using Lindisc.Proofs;

namespace Lindisc.Covering.Sites;

/// <summary>
/// Subset sums that are never listed, but searched for one at a time. The cost does not depend on the size of the entries.
/// </summary>
internal sealed class OnDemandSites(IntegerMatrix matrix) : SiteSource
{
    private readonly ColumnShadows shadows = new(matrix);
    private readonly long[][]? narrow = matrix.SumBits > Site.NarrowBits ? null
        : [.. Enumerable.Range(0, matrix.RowCount).Select(i => Array.ConvertAll(matrix.CopyRow(i), entry => (long)entry))];

    public override Site CreateSite() => new(matrix.RowCount, narrow is null) { Columns = new bool[matrix.ColumnCount] };

    public override SiteFinder CreateFinder() => new DescentFinder(this, shadows);

    public override bool Find(IntegerBox box, ReadOnlySpan<double> target, Site site, Deadline deadline)
    {
        bool[]? x = ColumnSearch.Find(matrix, box, null, deadline);
        if (x is not null)
        {
            x.CopyTo(site.Columns, 0);
            Sum(site);
        }

        return x is not null;
    }

    /// <summary>Computes a site's coordinates from its columns.</summary>
    public void Sum(Site site)
    {
        bool[] x = site.Columns;
        for (int i = 0; i < matrix.RowCount; i++)
        {
            if (narrow is null)
            {
                site.Wide![i] = Enumerable.Range(0, x.Length).Where(j => x[j]).Aggregate(BigInteger.Zero, (sum, j) => sum + matrix[i, j]);
                continue;
            }

            long total = 0;
            for (int j = 0; j < x.Length; j++)
            {
                total += narrow[i][j] * (x[j] ? 1 : 0);
            }

            site.Narrow[i] = total;
        }
    }

    public override void WriteLeaf(Site site, ProofWriter proof)
    {
        Span<byte> digits = proof.Step("x"u8).Word(site.Columns.Length);
        for (int j = 0; j < digits.Length; j++)
        {
            digits[j] = (byte)('0' + (site.Columns[j] ? 1 : 0));
        }
    }
}
