using Lindisc.Lattices;
using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc.WorstCase.Euclidean;

/// <summary>
/// lindisc(A) or the covering radius in the Euclidean norm. Blocks lie in orthogonal subspaces, so their squared values add.
/// </summary>
internal static class EuclideanWorstCase
{
    public static ComputeResult Compute(Matrix matrix, Quantity quantity, ComputeOptions options, CancellationToken cancellationToken)
    {
        RequirePlain(options);
        Deadline deadline = new(options.TimeLimit, cancellationToken);
        LatticeBasis? basis = quantity == Quantity.CoveringRadius ? LatticeBasis.Reduce(matrix, deadline) : null;
        Matrix searched = basis?.Vectors ?? matrix;

        // Here a row counts even where it is parallel to a longer one.
        int[] rows = [.. Enumerable.Range(0, searched.RowCount).Where(i => searched.Rows[i].Values.Bits > 0)];
        List<EuclideanBlock> blocks =
            Block.Split(searched, rows).ConvertAll(block => new EuclideanBlock(block, basis is not null, deadline));
        Bracket sum = Search(blocks, options, deadline);

        RationalVector hole = JoinHoles(blocks, searched.ColumnCount);
        string method = blocks.Exists(block => block.IsPastLimit) ? "bounds" : "voronoi";
        ComputeStatistics statistics = new(new Dictionary<string, TimeSpan>(), new Dictionary<string, long>());
        return new ComputeResult(sum.Lower, sum.Upper, method, deadline.Elapsed, basis?.ToGenerators(hole) ?? hole, statistics)
        {
            Quantity = quantity,
            Norm = BallNorm.Euclidean,
            Basis = basis?.ForResult,
            NearDependence = NearDependence.Find(matrix, basis?.ForResult),
            HoleDepth = sum.Lower,
            AtMost = sum.IsAtMost(options.AtMost),
        };
    }

    private static void RequirePlain(ComputeOptions options)
    {
        if (options.Certificate is not null)
        {
            throw new NotSupportedException("the search in the Euclidean norm is exact, but has no certificate");
        }

        if (options.Save is not null || options.Resume is not null || options.Method != ComputeMethod.Auto)
        {
            throw new NotSupportedException("the search in the Euclidean norm has one method, and no checkpoints");
        }
    }

    /// <summary>Searches the narrow blocks first, since they are the likeliest to end.</summary>
    private static Bracket Search(List<EuclideanBlock> blocks, ComputeOptions options, Deadline deadline)
    {
        Bracket sum = blocks.Aggregate(default(Bracket), (others, block) => others.With(block));
        foreach (EuclideanBlock block in blocks.OrderBy(block => block.Block.Columns.Length))
        {
            Bracket others = new(sum.Lower - block.Lower, sum.Upper - block.Upper);
            Report();
            block.Search(options.Threads, deadline, Report);

            void Report()
            {
                sum = others.With(block);
                options.Progress?.Invoke(new SearchProgress(sum.Lower, sum.Upper, null, deadline.Elapsed));
                if (sum.IsAtMost(options.AtMost) is not null)
                {
                    deadline.Stop();
                }
            }
        }

        return sum;
    }

    private static RationalVector JoinHoles(List<EuclideanBlock> blocks, int columnCount)
    {
        BigInteger denominator =
            blocks.Aggregate(BigInteger.One, (unit, block) => Integers.LeastCommonMultiple(unit, block.Hole.Denominator));
        BigInteger[] numerators = new BigInteger[columnCount];
        foreach (EuclideanBlock block in blocks)
        {
            BigInteger factor = denominator / block.Hole.Denominator;
            for (int k = 0; k < block.Hole.Count; k++)
            {
                numerators[block.Block.Columns[k]] = block.Hole.Numerator(k) * factor;
            }
        }

        return RationalVector.Over(numerators, denominator);
    }

    /// <summary>Bounds on a square.</summary>
    private readonly record struct Bracket(Rational Lower, Rational Upper)
    {
        public Bracket With(EuclideanBlock block) => new(Lower + block.Lower, Upper + block.Upper);

        /// <summary>Whether the root is at most a threshold. Null if there is none, or the bounds do not tell.</summary>
        public bool? IsAtMost(Rational? threshold)
        {
            if (threshold is not Rational root)
            {
                return null;
            }

            if (root.Sign < 0 || Lower > root * root)
            {
                return false;
            }

            return Upper <= root * root ? true : null;
        }
    }
}
