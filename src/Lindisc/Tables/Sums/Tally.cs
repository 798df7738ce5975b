namespace Lindisc.Tables.Sums;

/// <summary>
/// The running sum of some figures, with what it takes to judge whether a total is their sum, and how surprising that is.
/// </summary>
internal struct Tally
{
    /// <summary>The error of a sum that a program made in doubles and showed with 15 digits, relative to its terms.</summary>
    public const double Noise = 1e-13;

    private double sum;
    private double magnitudes;
    private double squares;
    private double largest;
    private double units;
    private double finestUnit;
    private int zeros;

    /// <summary>How many of the figures are not 0.</summary>
    public int Terms { get; private set; }

    public void Add(double value, double unit)
    {
        if (value == 0)
        {
            zeros++;
            return;
        }

        sum += value;
        magnitudes += Math.Abs(value);
        squares += value * value;
        largest = Math.Max(largest, Math.Abs(value));
        units += unit;
        finestUnit = Terms == 0 ? unit : Math.Min(finestUnit, unit);
        Terms++;
    }

    /// <summary>How far the sum is above a total.</summary>
    public readonly double Excess(double total) => sum - total;

    /// <summary>
    /// What rounding can explain: half a unit of the last digit for each figure and for the total. A 0 is written without decimals, so it
    /// counts with the total's unit.
    /// </summary>
    public readonly double Slack(double unitOfTotal) => ((units + ((zeros + 1) * unitOfTotal)) / 2) + (Noise * magnitudes);

    public readonly bool IsExactly(double total) => Math.Abs(sum - total) <= Noise * magnitudes;

    /// <summary>
    /// The surprise of coming as near to a total as the sum does, in bits. Had the figures nothing to do with the total, their sum would
    /// scatter by about their own size, so 1203 + 877 = 2080 gives log₂(877) ≈ 10 bits, and 5 + 3 ≈ 9 gives one. The largest figure is left
    /// out of that size, since a large figure plus a tiny one is close to many a neighbour.
    /// </summary>
    public readonly double Bits(double total, double unitOfTotal)
    {
        double scatter = Terms > 1 ? Math.Sqrt(Math.Max(0, squares - (largest * largest))) : largest;
        double resolution = Math.Max(Math.Min(finestUnit, unitOfTotal), Noise * magnitudes);
        double window = resolution + (2 * Math.Abs(sum - total));
        return window > 0 ? Math.Log2(1 + (scatter / window)) : 0;
    }
}
