namespace Lindisc.Tables.Sums;

/// <summary>How well the numbers bear out that one line is the sum of others, over some places.</summary>
internal struct Support
{
    private double bits;
    private double mostBitsOfAPlace;
    private double previousTotal;

    /// <summary>The places that could have refuted the sum: the total is there, and not everything is 0.</summary>
    public int Tried { get; private set; }

    /// <summary>Those in which it holds, exactly or up to rounding.</summary>
    public int Held { get; private set; }

    /// <summary>Those in which it holds only up to rounding.</summary>
    public int Inexact { get; private set; }

    /// <summary>
    /// Whether it somewhere holds with two or more parts that are not 0. Otherwise the total only repeats another figure.
    /// </summary>
    public bool HasSeveralParts { get; private set; }

    public readonly bool HoldsEverywhere => Held > 0 && Held == Tried;

    public readonly bool HoldsInHalf => Held > 0 && 2 * Held >= Tried;

    public readonly bool HoldsNearlyEverywhere => Held > 0 && 10 * Held >= 9 * Tried;

    /// <summary>The surprise that it holds so well, less what it takes to say in which places it does.</summary>
    public readonly double Bits => bits - BitsToChoose(Held, Tried);

    /// <summary>
    /// The same, with all places but the most telling one counting half. Places are seldom independent: large lines are large everywhere,
    /// and one place may be the total of others. That matters for a sum that was picked from a great many.
    /// </summary>
    public readonly double CautiousBits => Bits - ((bits - mostBitsOfAPlace) / 2);

    /// <summary>The binary logarithm of the number of ways to choose some of a count.</summary>
    public static double BitsToChoose(int some, int count)
    {
        double bits = 0;
        for (int k = 0; k < Math.Min(some, count - some); k++)
        {
            bits += Math.Log2((count - k) / (k + 1.0));
        }

        return bits;
    }

    /// <summary>Adds one place, and returns whether the sum holds there.</summary>
    public bool Add(in Tally parts, double total, double unitOfTotal)
    {
        if (total == 0 && parts.Terms == 0)
        {
            return true;
        }

        Tried++;
        if (Math.Abs(parts.Excess(total)) > parts.Slack(unitOfTotal))
        {
            return false;
        }

        Held++;
        Inexact += parts.IsExactly(total) ? 0 : 1;
        HasSeveralParts |= parts.Terms > 1;

        // A place that repeats the one before, as in a series that has not changed, is no fresh evidence.
        double fresh = total == previousTotal ? 0 : parts.Bits(total, unitOfTotal);
        bits += fresh;
        mostBitsOfAPlace = Math.Max(mostBitsOfAPlace, fresh);
        previousTotal = total;
        return true;
    }
}
