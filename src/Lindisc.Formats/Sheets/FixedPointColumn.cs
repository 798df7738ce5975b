using Lindisc.Numbers;

namespace Lindisc.Formats.Sheets;

/// <summary>
/// Collects a column of short plain decimals, such as 12.345, in four bytes each. Most large frames hold nothing else, and the time
/// to read one is mostly that of touching memory. A cell of any other form spoils the column, which is then read the general way.
/// </summary>
internal sealed class FixedPointColumn(int count, int decimals, byte mark)
{
    /// <summary>Any number of so many digits fits an int.</summary>
    private const int MostDigits = 9;

    private static readonly int[] Powers = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000];

    private readonly int[] numerators = GC.AllocateUninitializedArray<int>(count);

    public bool IsSpoiled { get; private set; }

    /// <summary>The decimals of a cell, or null if it is no short plain decimal.</summary>
    public static int? DecimalsOf(ReadOnlySpan<byte> cell, byte mark) => TryParse(cell, mark, out _, out int decimals) ? decimals : null;

    /// <summary>Threads may set different rows at once.</summary>
    public void Set(int row, ReadOnlySpan<byte> cell)
    {
        if (TryParse(cell, mark, out int mantissa, out int written) && written <= decimals)
        {
            long scaled = (long)mantissa * Powers[decimals - written];
            numerators[row] = (int)scaled;
            if (scaled == (int)scaled)
            {
                return;
            }
        }

        IsSpoiled = true;
    }

    public RationalVector ToVector()
    {
        // As in the general way, zeros that end every cell are no decimals.
        int kept = decimals;
        while (kept > 0 && Array.TrueForAll(numerators, numerator => numerator % 10 == 0))
        {
            for (int row = 0; row < numerators.Length; row++)
            {
                numerators[row] /= 10;
            }

            kept--;
        }

        return RationalVector.Over(numerators, Powers[kept]);
    }

    /// <summary>Runs for every cell, so it takes one pass, and checks for overflow only at the end, by counting the digits.</summary>
    private static bool TryParse(ReadOnlySpan<byte> cell, byte mark, out int mantissa, out int decimals)
    {
        const int NoPoint = -1;
        bool isNegative = cell is [(byte)'-', ..];
        ReadOnlySpan<byte> digits = isNegative ? cell[1..] : cell;
        int value = 0;
        int point = NoPoint;
        mantissa = 0;
        decimals = 0;
        for (int at = 0; at < digits.Length; at++)
        {
            uint digit = (uint)(digits[at] - '0');
            if (digit <= 9)
            {
                value = (value * 10) + (int)digit;
            }
            else if (digits[at] == mark && point == NoPoint)
            {
                point = at;
            }
            else
            {
                return false;
            }
        }

        mantissa = isNegative ? -value : value;
        decimals = point == NoPoint ? 0 : digits.Length - point - 1;
        int digitCount = point == NoPoint ? digits.Length : digits.Length - 1;
        return digitCount is > 0 and <= MostDigits;
    }
}
