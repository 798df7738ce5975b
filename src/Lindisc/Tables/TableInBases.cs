using Lindisc.Numbers;

namespace Lindisc.Tables;

/// <summary>A table measured in bases, so that rounding is to whole numbers.</summary>
/// <param name="Cells">The inner cells.</param>
/// <param name="Nesting">The dimensions.</param>
/// <param name="GrandTotal">The whole number that the cells must sum to, next to their true sum, or null for either neighbour.</param>
internal sealed record TableInBases(RationalVector Cells, Nesting Nesting, BigInteger? GrandTotal);

/// <summary>A table's cells as whole numbers.</summary>
/// <param name="Cells">The inner cells.</param>
/// <param name="Lower">No rounding has a smaller largest change.</param>
/// <param name="Change">The largest change of a figure.</param>
/// <param name="Method">The name of the method.</param>
internal sealed record WholeTable(RationalVector Cells, Rational Lower, Rational Change, string Method)
{
    /// <inheritdoc cref="SearchResult.RestsOn"/>
    public string? RestsOn { get; init; }
}
