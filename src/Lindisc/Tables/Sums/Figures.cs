using Lindisc.Numbers;

namespace Lindisc.Tables.Sums;

/// <summary>
/// A table's numbers in floating point, each with the unit of its last digit. They serve only to find which sums the table has. The sums
/// are then kept, and checked, in exact arithmetic.
/// </summary>
internal sealed class Figures
{
    /// <summary>Stands for the decimals of a cell that holds no figure, such as a blank or a mark.</summary>
    public const byte Absent = byte.MaxValue;

    /// <summary>Stands for the decimals of a figure that was not rounded to any digit, such as 1/3.</summary>
    public const byte Exact = byte.MaxValue - 1;

    /// <summary>Fewer figures than this may all be multiples of 5 or 10 by chance, or since they are an example.</summary>
    private const int LeastFiguresForAStep = 12;

    private readonly double[] values;
    private readonly byte[] decimals;
    private readonly double[] unitsByDecimals = new double[Absent + 1];

    /// <param name="numbers">The number in each cell.</param>
    /// <param name="decimals">How many decimals each was written with.</param>
    public Figures(RationalVector numbers, byte[] decimals)
    {
        this.decimals = decimals;
        values = new double[numbers.Count];
        numbers.CopyNormalised(0, values);
        for (int cell = 0; cell < values.Length; cell++)
        {
            values[cell] = Has(cell) ? values[cell] : 0;
        }

        HasNegatives = Array.Exists(values, value => value < 0);

        // Figures that are all multiples of 1000 were rounded to thousands, whatever their last digit is.
        BigInteger scale = BigInteger.One << numbers.Bits;
        double step = Doubles.Quotient(CommonStep(numbers), scale);
        double one = Math.Min(1, Doubles.Quotient(numbers.Denominator, scale));
        for (int count = 0; count < Exact; count++)
        {
            unitsByDecimals[count] = Math.Max(step, one * Math.Pow(10, -count));
        }
    }

    public bool HasNegatives { get; }

    /// <summary>A figure, on a scale on which all lie within ±1. It is 0 where there is none.</summary>
    public double this[int cell] => values[cell];

    public bool Has(int cell) => decimals[cell] != Absent;

    /// <summary>The unit of a figure's last digit, on that scale.</summary>
    public double Unit(int cell) => unitsByDecimals[decimals[cell]];

    private BigInteger CommonStep(RationalVector numbers)
    {
        BigInteger step = 0;
        int seen = 0;
        for (int cell = 0; cell < numbers.Count && !step.IsOne; cell++)
        {
            if (Has(cell) && !numbers.IsZero(cell))
            {
                step = BigInteger.GreatestCommonDivisor(step, numbers.Numerator(cell));
                seen++;
            }
        }

        return seen >= LeastFiguresForAStep ? step : 0;
    }
}
