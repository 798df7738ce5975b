using Lindisc.Proofs;

namespace Lindisc.Covering.Sites;

/// <summary>Distinct sites, each with an index. Where they are too wide for 64 bits, the table holds their leading bits.</summary>
internal abstract class SiteTable(int dimension, int bits)
{
    /// <summary>The bits kept of a wide coordinate. So few are exact in a double, with room for the slack.</summary>
    private const int LeadingBits = 50;

    public int Dimension => dimension;

    public bool IsWide => bits > Site.NarrowBits;

    /// <summary>How many low bits <see cref="CopyLeading"/> leaves out.</summary>
    public int Shift => IsWide ? bits - LeadingBits : 0;

    public abstract int Count { get; }

    /// <summary>How far below the true leading bits a coordinate from <see cref="CopyLeading"/> may be.</summary>
    public abstract int Slack { get; }

    /// <summary>
    /// Fills a span with a site's first coordinates, shifted right by <see cref="Shift"/>, or up to <see cref="Slack"/> below that.
    /// </summary>
    public abstract void CopyLeading(int index, Span<long> destination);

    /// <summary>Writes a site into the buffer.</summary>
    public abstract void Load(int index, Site site);

    /// <inheritdoc cref="SiteSource.WriteLeaf"/>
    public abstract void WriteLeaf(int index, ProofWriter proof);
}
