using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc.Rounding;

/// <summary>A choice z for the free columns, and its exact error: null if it breaks a hard rule.</summary>
internal sealed record Candidate(bool[] Z, Rational? Error)
{
    public bool Beats(Candidate other) => Error is not null && !(Error >= other.Error);
}

/// <summary>The problem that the searches share: x is a fixed base plus z in {0,1} on the free columns. Sparse rows stay sparse.</summary>
internal sealed class RoundingModel
{
    private readonly long[] fixedPart;
    private readonly int[] free;
    private readonly Rational unit;

    /// <param name="task">The question.</param>
    /// <param name="fixedPart">The base.</param>
    /// <param name="free">The columns that may rise by one, ascending.</param>
    /// <param name="fractions">For every column, the fraction at which the rows would have no error.</param>
    public RoundingModel(RoundingTask task, long[] fixedPart, int[] free, double[] fractions)
    {
        (this.fixedPart, this.free, Start) = (fixedPart, free, Array.ConvertAll(free, j => fractions[j]));
        int[] position = new int[fixedPart.Length];
        for (int k = 0; k < free.Length; k++)
        {
            position[free[k]] = k + 1;
        }

        Rational[] offsets = task.Totals(fixedPart);
        List<ModelRow> rows = [];
        for (int i = 0; i < offsets.Length; i++)
        {
            MatrixRow row = task.Matrix.Rows[i];
            int[] kept =
                [.. (row.IsDense ? free.Where(j => !row.Values.IsZero(j)) : row.NonZero().Where(k => position[row.Column(k)] > 0))];
            BigInteger[] entries = Array.ConvertAll(kept, row.Values.Numerator);
            BigInteger factor = Integers.GreatestCommonDivisor(entries);
            if (kept.Length == 0 || task.Rules[i].Scale?.Sign == 0)
            {
                FixedError = Worse(FixedError, task.Rules[i].Error(offsets[i]));
                continue;
            }

            RowRule rule = task.Rules[i].Measured(offsets[i], new Rational(factor, row.Values.Denominator));
            rows.Add(new ModelRow(
                Array.ConvertAll(kept, k => position[row.Column(k)] - 1), Array.ConvertAll(entries, entry => entry / factor), rule));
        }

        Rows = [.. rows];
        unit = rows.Max(row => row.ErrorPerUnit) ?? 1;
        rows.ForEach(row => row.Weight = Math.Max(1e-150, Rough(row.ErrorPerUnit)));
        List<(int, double)>[] columns = [.. free.Select(_ => new List<(int, double)>())];
        for (int i = 0; i < Rows.Length; i++)
        {
            for (int k = 0; k < Rows[i].Columns.Length; k++)
            {
                columns[Rows[i].Columns[k]].Add((i, Rows[i].Coefficients[k]));
            }
        }

        Columns = Array.ConvertAll(columns, column => column.ToArray());
        EntryCount = rows.Sum(row => (long)row.Columns.Length);
        EvaluationWork = rows.Sum(row => row.EvaluationWork);
    }

    public ModelRow[] Rows { get; }

    /// <summary>Each free column's coefficients, by ascending row.</summary>
    public (int Row, double Coefficient)[][] Columns { get; }

    public long EntryCount { get; }

    /// <summary>The fractional z that is being rounded.</summary>
    public double[] Start { get; }

    /// <summary>The error of the rows that no free column reaches.</summary>
    public Rational? FixedError { get; } = 0;

    /// <summary>About how many nanoseconds <see cref="Evaluate"/> or a set of exact windows takes.</summary>
    public double EvaluationWork { get; }

    /// <summary>An error in the unit of the rows' weights.</summary>
    public double Rough(Rational? error) => (error / unit)?.ToDouble() ?? double.PositiveInfinity;

    public Candidate Evaluate(bool[] z) =>
        new([.. z], Rows.Aggregate(FixedError, (worst, row) => worst is null ? null : Worse(worst, row.ExactError(z))));

    /// <summary>The choices that a whole x makes.</summary>
    public bool[] Choices(long[] x) => Array.ConvertAll(free, j => x[j] > fixedPart[j]);

    public long[] Whole(bool[] z)
    {
        long[] x = [.. fixedPart];
        for (int k = 0; k < z.Length; k++)
        {
            x[free[k]] += z[k] ? 1 : 0;
        }

        return x;
    }

    private static Rational? Worse(Rational? a, Rational? b) => a is null || b is null ? null : Rational.Max(a.Value, b.Value);
}
