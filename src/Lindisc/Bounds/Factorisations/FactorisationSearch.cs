using System.Diagnostics;
using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc.Bounds.Factorisations;

/// <summary>
/// Looks for the factorisation that gives the least bound, which is that of the γ₂ norm (Matoušek, Nikolov and Talwar, 2020).
/// It runs rounds in floating point while they are worth their work, and then has the best one checked exactly.
/// </summary>
internal sealed class FactorisationSearch
{
    /// <summary>A bound within this ratio of the least possible one would hardly change in print.</summary>
    private const double CloseRatio = 1.001;

    /// <summary>Where the weights converge slowly, later rounds gain less than a part in a hundred.</summary>
    private const int MostRounds = 200;

    /// <summary>The exact check is not interrupted, so it is left this many times its estimate, in case the machine is slow.</summary>
    private const int CheckMargin = 2;

    /// <summary>An entry below this part of the largest is left to the remainder. Its products would be subnormal, and slow.</summary>
    private const double LeastEntry = 1e-30;

    private readonly Matrix matrix;
    private readonly WorkMeter meter;
    private readonly FactorisationWork prices;

    /// <summary>Makes the entries integers, as in a certificate's block.</summary>
    private readonly Rational scale;

    /// <summary>The iteration works on the matrix over this. Times the scale, it is a power of two.</summary>
    private readonly Rational size;

    private readonly GammaIteration iteration;

    /// <summary>The bound is γ times this.</summary>
    private readonly double tail;

    /// <summary>The factors that have been checked last.</summary>
    private FloatingFactors? lastChecked;

    /// <param name="matrix">A matrix that is not zero, and is within the limit on size.</param>
    /// <param name="meter">Is charged with the work.</param>
    public FactorisationSearch(Matrix matrix, WorkMeter meter)
    {
        Debug.Assert(FactorisationWork.IsWithinLimit(matrix), "The matrix is held densely.");
        this.matrix = matrix;
        this.meter = meter;
        prices = FactorisationWork.Of(matrix);
        scale = IntegerMatrix.ScaleOf(matrix);
        Rational largest = matrix.Rows.Max(LargestMagnitude);
        size = (BigInteger.One << Integers.Bits((largest * scale).Ceiling())) / scale;
        iteration = new GammaIteration(Lines());
        tail = Math.Sqrt(PolynomialBounds.LogarithmAbove(2L * matrix.RowCount).ToDouble() / 2);
        meter.Charge(prices.Load);
    }

    private bool HasConverged => iteration.Rounds >= MostRounds || iteration.Best?.Gamma <= CloseRatio * iteration.Lower;

    /// <summary>
    /// The bound from the matrix's own allowance of work. Null if the matrix is zero or too large, if there is no time, or if the
    /// bound is not below a given one.
    /// </summary>
    public static Rational? BoundOf(Matrix matrix, Rational? toBeat, WorkMeter meter, Deadline deadline)
    {
        bool suitsShape = FactorisationWork.IsWithinLimit(matrix) && !FactorisationWork.IsLongAndNarrow(matrix);
        if (!suitsShape || deadline.Expired || !matrix.Rows.Any(row => row.NonZeroPositions().Any()))
        {
            return null;
        }

        FactorisationWork prices = FactorisationWork.Of(matrix);
        if (!prices.IsAffordable)
        {
            return null;
        }

        FactorisationSearch search = new(matrix, meter);
        return search.Advance(prices.Allowance, toBeat, deadline)?.Bound;
    }

    /// <summary>Whether more rounds could give a bound below this one.</summary>
    public bool MayBeat(Rational bound) => !HasConverged && iteration.Lower < GammaFor(bound);

    /// <summary>Does about so much work, and at least one round. Returns a factorisation if it has a new one that beats a bound.</summary>
    /// <param name="work">The work, with the exact check.</param>
    /// <param name="toBeat">The bound, or null if any factorisation is wanted.</param>
    /// <param name="deadline">Ends the rounds, early enough for the check if it has a limit.</param>
    public Factorisation? Advance(long work, Rational? toBeat, Deadline deadline)
    {
        double wanted = toBeat is Rational bound ? GammaFor(bound) : double.PositiveInfinity;
        TimeSpan reserve = TimeSpan.FromMicroseconds(CheckMargin * prices.Check / 1000);
        RunRounds(Math.Max(1, (work - prices.Check) / prices.Round), wanted, deadline.Within(deadline.Remaining - reserve));
        if (iteration.Best is not FloatingFactors best || ReferenceEquals(best, lastChecked) || best.Gamma >= wanted)
        {
            return null;
        }

        lastChecked = best;
        meter.Charge(prices.Check);
        return new Factorisation(matrix, best, size, scale);
    }

    private static Rational LargestMagnitude(MatrixRow row)
    {
        BigInteger largest = 0;
        for (int k = 0; k < row.Values.Count; k++)
        {
            largest = BigInteger.Max(largest, BigInteger.Abs(row.Values.Numerator(k)));
        }

        return new Rational(largest, row.Values.Denominator);
    }

    /// <summary>The γ, in the iteration's units, that gives a bound.</summary>
    private double GammaFor(Rational bound) => (bound / size).ToDouble() / tail;

    private void RunRounds(long count, double wanted, Deadline deadline)
    {
        try
        {
            for (long round = 0; round < count && !HasConverged && iteration.Lower < wanted; round++)
            {
                iteration.RunRound(deadline);
                meter.Charge(prices.Round);
            }
        }
        catch (OperationCanceledException) when (deadline.Expired)
        {
            // The best factors so far stand.
        }
    }

    /// <summary>The rows over <see cref="size"/>, or the columns if they are fewer.</summary>
    private double[][] Lines()
    {
        bool isWide = matrix.RowCount <= matrix.ColumnCount;
        double[][] lines = new double[Math.Min(matrix.RowCount, matrix.ColumnCount)][];
        for (int k = 0; k < lines.Length; k++)
        {
            lines[k] = new double[Math.Max(matrix.RowCount, matrix.ColumnCount)];
        }

        for (int i = 0; i < matrix.RowCount; i++)
        {
            MatrixRow row = matrix.Rows[i];
            BigInteger divisor = row.Values.Denominator * size.Numerator;
            double one = Doubles.Quotient(size.Denominator << row.Values.Bits, divisor);
            double[] normalised = new double[row.Values.Count];
            row.Values.CopyNormalised(0, normalised);
            for (int k = 0; k < normalised.Length; k++)
            {
                double entry = normalised[k] * one;
                ref double place = ref isWide ? ref lines[i][row.Column(k)] : ref lines[row.Column(k)][i];
                place = Math.Abs(entry) < LeastEntry ? 0 : entry;
            }
        }

        return lines;
    }
}
