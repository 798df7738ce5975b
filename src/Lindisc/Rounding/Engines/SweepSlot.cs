using Lindisc.Rounding.Model;

namespace Lindisc.Rounding.Engines;

/// <summary>
/// A partial sum that a sweep holds after one column. Rows that agree on all columns so far share one, so the nested rows of a
/// prefix sum need a single slot.
/// </summary>
/// <param name="source">The slot it continues, or <see cref="NoSource"/> for a row that starts here.</param>
/// <param name="coefficient">What the column adds to it.</param>
internal sealed class SweepSlot(int source, double coefficient)
{
    public const int NoSource = -1;

    public int Source => source;

    public double Coefficient => coefficient;

    /// <summary>Outside these bounds some row can no longer reach its window.</summary>
    public double Least { get; set; } = double.NegativeInfinity;

    public double Most { get; set; } = double.PositiveInfinity;

    /// <summary>The partial sum at the fractional z.</summary>
    public double Ideal { get; set; }

    /// <summary>How much a distance from the ideal counts. Zero if all its rows end here, so that it says nothing of the future.</summary>
    public double Weight { get; set; }

    /// <summary>The rows whose last column this is.</summary>
    public List<ModelRow> EndingRows { get; } = [];
}
