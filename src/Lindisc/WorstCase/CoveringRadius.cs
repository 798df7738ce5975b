using Lindisc.WorstCase.Euclidean;
using Lindisc.WorstCase.Search;

namespace Lindisc;

/// <summary>
/// The covering radius of the lattice that the columns of A generate: the largest, over all w, of the least ‖A(w − x)‖ over whole x.
/// The columns may be dependent. The deep hole is a w in [0,1)ⁿ.
/// </summary>
public static class CoveringRadius
{
    /// <summary>Computes the covering radius exactly, with a deep hole. If it is stopped, it returns a proven bracket.</summary>
    /// <exception cref="NotSupportedException">The method or the norm cannot take this matrix or these options.</exception>
    /// <exception cref="InvalidDataException">The checkpoint does not belong to this search.</exception>
    public static ComputeResult Compute(Matrix matrix, ComputeOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        options ??= new ComputeOptions();
        return options.Norm == BallNorm.Euclidean
            ? EuclideanWorstCase.Compute(matrix, Quantity.CoveringRadius, options, cancellationToken)
            : WorstCaseSearch.Compute(matrix, Quantity.CoveringRadius, options, cancellationToken);
    }

    /// <summary>Starts or resumes the same search, to be spread over other processes.</summary>
    /// <exception cref="NotSupportedException">The norm is Euclidean.</exception>
    /// <exception cref="InvalidDataException">The checkpoint does not belong to this search.</exception>
    public static SplitSearch Split(Matrix matrix, ComputeOptions? options = null) => new(matrix, Quantity.CoveringRadius, options);
}
