using Lindisc.Numbers;

namespace Lindisc.Tables;

/// <summary>A figure that is made of a table's inner cells: a total, a subtotal, or a difference.</summary>
/// <param name="Cells">The cells, each once, in any order.</param>
/// <param name="Weights">How often each counts. Null if each counts once.</param>
internal sealed record Margin(int[] Cells, int[]? Weights = null)
{
    /// <summary>
    /// How far the figure as it was printed lies above the sum of its cells. Its change is measured from the printed value.
    /// </summary>
    public Rational Offset { get; init; }

    public bool IsGrandTotal { get; init; }

    /// <summary>The whole number that it must become, if it has no choice. That is next to the sum of its cells.</summary>
    public BigInteger? Pinned { get; init; }

    public int Weight(int k) => Weights?[k] ?? 1;

    public Rational ValueIn(RationalVector cells)
    {
        BigInteger sum = 0;
        for (int k = 0; k < Cells.Length; k++)
        {
            sum += Weight(k) * cells.Numerator(Cells[k]);
        }

        return new Rational(sum, cells.Denominator);
    }
}

/// <summary>What is to be rounded: inner cells, the margins that should move little with them, and the sums that must still hold.</summary>
/// <param name="Cells">The inner cells.</param>
/// <param name="Margins">The other figures, which are recomputed from the rounded cells.</param>
internal sealed record MarginTable(RationalVector Cells, IReadOnlyList<Margin> Margins)
{
    /// <summary>
    /// Combinations of cells that must come to 0. A total with two breakdowns is recomputed from one, and the difference of the two is such
    /// a balance.
    /// </summary>
    public IReadOnlyList<Margin> Balances { get; init; } = [];

    /// <summary>
    /// The same for sums that may be chance, the likeliest first. They give way where they would move a figure by a base.
    /// </summary>
    public IReadOnlyList<Margin> WeakBalances { get; init; } = [];

    /// <summary>The same table, in other units.</summary>
    public MarginTable Times(Rational factor) => this with
    {
        Cells = Cells.Times(factor),
        Margins = [.. Margins.Select(margin => margin.Offset.Sign == 0 ? margin : margin with { Offset = margin.Offset * factor })],
    };
}

/// <summary>A table's cells as whole numbers.</summary>
/// <param name="Cells">The inner cells.</param>
/// <param name="Lower">No rounding that keeps the same sums has a smaller largest change.</param>
/// <param name="Change">The largest change of a cell or a margin.</param>
/// <param name="Method">The name of the method.</param>
internal sealed record WholeTable(RationalVector Cells, Rational Lower, Rational Change, string Method)
{
    /// <inheritdoc cref="SearchResult.RestsOn"/>
    public string? RestsOn { get; init; }

    public bool Keeps(Margin balance) => balance.ValueIn(Cells).Sign == 0;
}
