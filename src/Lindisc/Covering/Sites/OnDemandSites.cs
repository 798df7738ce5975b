using Lindisc.Covering.Regions;
using Lindisc.Matrices;
using Lindisc.Proofs;

namespace Lindisc.Covering.Sites;

/// <summary>
/// Subset sums that are never listed, but searched for one at a time. The cost does not depend on the size of the entries.
/// </summary>
/// <param name="matrix">The columns.</param>
/// <param name="chargeNode">Is called at each node of an exact search, which can take exponential time.</param>
internal sealed class OnDemandSites(IntegerMatrix matrix, Action? chargeNode = null) : SiteSource
{
    private readonly ColumnShadows shadows = new(matrix);

    /// <summary>The rows, or null if the sites are wide.</summary>
    private readonly long[][]? narrowRows = matrix.SumBits > Site.NarrowBits ? null : NarrowRows(matrix);

    public override Site CreateSite() => new(matrix.RowCount, isWide: narrowRows is null) { Columns = new bool[matrix.ColumnCount] };

    public override SiteFinder CreateFinder() => new DescentFinder(this, shadows);

    public override bool Find(IntegerBox box, ReadOnlySpan<double> target, Site site, Deadline deadline)
    {
        bool[]? x = ColumnSearch.Find(matrix, box, proof: null, () =>
        {
            chargeNode?.Invoke();
            deadline.ThrowIfExpired();
            return true;
        });
        if (x is null)
        {
            return false;
        }

        x.CopyTo(site.Columns, 0);
        ComputeCoordinates(site);
        return true;
    }

    /// <summary>Sets a site's coordinates to the sum of its columns.</summary>
    public void ComputeCoordinates(Site site)
    {
        for (int i = 0; i < matrix.RowCount; i++)
        {
            if (narrowRows is null)
            {
                site.Wide![i] = WideSum(i, site.Columns);
            }
            else
            {
                site.Narrow[i] = NarrowSum(narrowRows[i], site.Columns);
            }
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

    private static long[][] NarrowRows(IntegerMatrix matrix) =>
        [.. Enumerable.Range(0, matrix.RowCount).Select(i => Array.ConvertAll(matrix.CopyRow(i), entry => (long)entry))];

    private static long NarrowSum(long[] row, bool[] x)
    {
        long sum = 0;
        for (int j = 0; j < x.Length; j++)
        {
            // A product, so that there is no branch to mispredict.
            sum += row[j] * (x[j] ? 1 : 0);
        }

        return sum;
    }

    private BigInteger WideSum(int row, bool[] x)
    {
        BigInteger sum = 0;
        for (int j = 0; j < x.Length; j++)
        {
            if (x[j])
            {
                sum += matrix[row, j];
            }
        }

        return sum;
    }
}
