using Lindisc.Numbers;

namespace Lindisc.Rounding;

/// <summary>
/// One row as the searches see it: whole coefficients on the free columns, with no common factor. They are held as doubles, in
/// which all their sums are exact. A row too wide for that is cut to its leading bits, and says by how much its sums may be low.
/// </summary>
internal sealed class ModelRow
{
    public const int SumBits = 52;

    private readonly int shift;
    private readonly BigInteger[]? wide;

    /// <param name="columns">The free columns in which the row is not zero.</param>
    /// <param name="coefficients">The entries there.</param>
    /// <param name="rule">The rule for their sum.</param>
    public ModelRow(int[] columns, BigInteger[] coefficients, RowRule rule)
    {
        (Columns, Rule) = (columns, rule);
        shift = Math.Max(0, Integers.Bits(coefficients.Aggregate(BigInteger.Zero, (sum, entry) => sum + BigInteger.Abs(entry))) - SumBits);
        wide = shift > 0 ? coefficients : null;
        Coefficients = Array.ConvertAll(coefficients, entry => (double)(entry >> shift));
        (Least, Greatest) = (Coefficients.Sum(entry => Math.Min(entry, 0)), Coefficients.Sum(entry => Math.Max(entry, 0)));
        Rational unit = BigInteger.One << shift;
        (Low, High) =
            ((rule.Least / unit)?.ToDouble() ?? double.NegativeInfinity, (rule.Most / unit)?.ToDouble() ?? double.PositiveInfinity);
        ErrorPerUnit = rule.Scale * unit;
    }

    public int[] Columns { get; }

    public double[] Coefficients { get; }

    public RowRule Rule { get; }

    /// <summary>The least sum of coefficients.</summary>
    public double Least { get; }

    public double Greatest { get; }

    /// <summary>The lower limit, below which the sum has an error.</summary>
    public double Low { get; }

    public double High { get; }

    /// <summary>Null for a hard row.</summary>
    public Rational? ErrorPerUnit { get; }

    /// <summary><see cref="ErrorPerUnit"/> in the model's floating-point unit. Infinite for a hard row.</summary>
    public double Weight { get; set; }

    /// <summary>The mean magnitude of a coefficient.</summary>
    public double Typical => (Greatest - Least) / Columns.Length;

    /// <summary>How far a true sum may be above the sum of the coefficients.</summary>
    public int Slack => shift > 0 ? Columns.Length : 0;

    /// <summary>About how many nanoseconds <see cref="ExactError"/> takes. Reducing a fraction is quadratic in its length.</summary>
    public double EvaluationWork => (600 * (1 + Math.Pow(shift / 200.0, 2))) + (2.0 * Columns.Length) + (Slack * (30 + (shift / 30.0)));

    public BigInteger Exact(int k) => wide?[k] ?? (long)Coefficients[k];

    public double Sum(bool[] z)
    {
        double sum = 0;
        for (int k = 0; k < Columns.Length; k++)
        {
            sum += z[Columns[k]] ? Coefficients[k] : 0;
        }

        return sum;
    }

    public double RoughError(double sum) => Math.Max(Low - sum, sum - High) is double distance && distance > Slack ? distance * Weight : 0;

    public Rational? ExactError(bool[] z) =>
        Rule.Error(wide is null ? (long)Sum(z) : wide.Where((_, k) => z[Columns[k]]).Aggregate(BigInteger.Zero, BigInteger.Add));

    /// <summary>The true sums whose error is below a level. A null level allows any error.</summary>
    public (BigInteger Least, BigInteger Most) ExactWindow(Rational? level)
    {
        (BigInteger least, BigInteger most) = ((BigInteger)(long)Least << shift, (BigInteger)((long)Greatest + Slack) << shift);
        Rational? room = level / Rule.Scale;
        return Rule.Scale is null
            ? (BigInteger.Max(least, Rule.Least?.Ceiling() ?? least), BigInteger.Min(most, Rule.Most?.Floor() ?? most))
            : (BigInteger.Max(least, (Rule.Least - room)?.Floor() + 1 ?? least),
                BigInteger.Min(most, (Rule.Most + room)?.Ceiling() - 1 ?? most));
    }

    /// <summary>Bounds on the sum of the coefficients that every z within <see cref="ExactWindow"/> keeps.</summary>
    public (double Least, double Most) SafeWindow(Rational? level)
    {
        (BigInteger least, BigInteger most) = ExactWindow(level);
        return least > most ? (1, 0) : ((double)((least >> shift) - Slack), (double)(most >> shift));
    }

    /// <summary><see cref="SafeWindow"/> for an outside solver.</summary>
    public BinaryConstraint Constraint(Rational? level)
    {
        (double least, double most) = SafeWindow(level);
        return new BinaryConstraint(Columns, Array.ConvertAll(Coefficients, entry => (long)entry), (long)least, (long)most);
    }

    /// <summary>The sums whose rough error is below a level.</summary>
    public (double Least, double Most) RoughWindow(double level)
    {
        double room = Math.Max(Slack, double.IsFinite(Weight) ? level / Weight : 0), least = Math.Ceiling(Low - room),
            most = Math.Floor(High + room);
        return (
            RoughError(least) < level || double.IsInfinity(least) ? least : least + 1,
            RoughError(most) < level || double.IsInfinity(most) ? most : most - 1);
    }
}
