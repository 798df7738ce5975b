using Lindisc.Bounds;
using Lindisc.Bounds.Factorisations;
using Lindisc.Bounds.Unimodular;
using Lindisc.Matrices;
using Lindisc.WorstCase.Euclidean;
using Lindisc.WorstCase.Search;

namespace Lindisc;

/// <summary>lindisc(A): the largest error ‖A(w − x)‖∞ that the best 0/1 rounding x of any w in [0,1]ⁿ can have.</summary>
public static class LinearDiscrepancy
{
    /// <summary>Computes lindisc(A) exactly, with a deep hole. If it is stopped, it returns a proven bracket.</summary>
    /// <exception cref="NotSupportedException">The method or the norm cannot take this matrix or these options.</exception>
    /// <exception cref="InvalidDataException">The checkpoint does not belong to this matrix, these options or this scratch
    /// stream.</exception>
    public static ComputeResult Compute(Matrix matrix, ComputeOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        options ??= new ComputeOptions();
        return options.Norm == BallNorm.Euclidean
            ? EuclideanWorstCase.Compute(matrix, Quantity.LinearDiscrepancy, options, cancellationToken)
            : WorstCaseSearch.Compute(matrix, Quantity.LinearDiscrepancy, options, cancellationToken);
    }

    /// <summary>Brackets lindisc(A) in polynomial time. If it is stopped, it may leave out those that take more than one pass.</summary>
    public static BoundsResult Bounds(Matrix matrix, SearchOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        Deadline deadline = new(options?.TimeLimit, cancellationToken);
        List<int> rows = RedundantRows.Find(matrix).Kept;
        Matrix reduced = rows.Count == 0 ? matrix : Block.Of(matrix, [.. rows]).Matrix;
        PolynomialBounds bounds = new(reduced, deadline);
        List<NamedBound> named = [.. bounds.Lower(), .. bounds.Upper()];
        if (UnimodularBound(matrix, rows, deadline) is Rational unimodular)
        {
            named.Add(new NamedBound("unimodular", isUpper: true, unimodular, "Doerr's bound for interval and network matrices"));
        }

        if (FactorisationSearch.BoundOf(reduced, toBeat: null, new WorkMeter(), deadline) is Rational value)
        {
            named.Add(new NamedBound("factorisation", isUpper: true, value, "the Gram-Schmidt walk on a factor of the matrix"));
        }

        return new BoundsResult(named, deadline.Elapsed);
    }

    /// <summary>The largest of the blocks' bounds. Null if some block has none, or there is no block.</summary>
    private static Rational? UnimodularBound(Matrix matrix, List<int> rows, Deadline deadline)
    {
        Rational? largest = null;
        foreach (Block block in Block.Split(matrix, rows))
        {
            if (NetworkBound.ValueOf(block.Matrix, deadline) is not Rational bound)
            {
                return null;
            }

            largest = Rational.Max(largest ?? 0, bound);
        }

        return largest;
    }
}
