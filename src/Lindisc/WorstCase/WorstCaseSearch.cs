using Lindisc.Covering;
using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc.WorstCase;

/// <summary>
/// Computes lindisc(A): drops redundant rows, splits the rest into blocks, brackets each in polynomial time, and searches
/// those that could still be harder than the deepest hole known.
/// </summary>
internal sealed class WorstCaseSearch
{
    private readonly Matrix matrix;
    private readonly ComputeOptions options;
    private readonly Deadline deadline;
    private readonly List<BlockBracket> blocks;
    private readonly Rational determinant;
    private (Block Block, RationalVector Weights)? hole;
    private Rational depth;
    private long nodes;

    public WorstCaseSearch(Matrix matrix, ComputeOptions options, Deadline deadline)
    {
        (this.matrix, this.options, this.deadline) = (matrix, options, deadline);
        blocks = [.. Block.Split(matrix, RedundantRows.Find(matrix).Kept).Select(block => new BlockBracket(block, deadline))];
        if (options.Method == ComputeMethod.Row && !AllSingleRows)
        {
            throw new NotSupportedException($"the row method takes one row, and this matrix has {matrix.RowCount}");
        }

        if (blocks.MaxBy(block => block.Bounds.RowValue) is BlockBracket hardest)
        {
            (hole, depth) = ((hardest.Block, hardest.Bounds.RowHole()), hardest.Bounds.RowValue);
            determinant = blocks.Max(block => block.Bounds.Determinant);
        }
    }

    private bool AllSingleRows => blocks.TrueForAll(block => block.Block.Rows.Length == 1);

    private Rational Lower => Rational.Max(depth, determinant);

    private Rational Upper => blocks.Count == 0 ? 0 : blocks.Max(block => block.Upper);

    /// <summary>The radius at which every block has to be covered.</summary>
    private Rational Goal => Rational.Max(depth, options.AtMost ?? 0);

    public ComputeResult Run()
    {
        try
        {
            blocks.ForEach(Search);
        }
        catch (OperationCanceledException)
        {
            // The bracket so far stands.
        }

        RationalVector weights = hole?.Block.Embed(hole.Value.Weights, matrix.ColumnCount)
            ?? RationalVector.Over(new long[matrix.ColumnCount], 1);
        return new ComputeResult(Lower, Upper, AllSingleRows ? "row" : "cover", deadline.Elapsed, weights)
        {
            HoleDepth = depth,
            AtMost = Lower > options.AtMost ? false : Upper <= options.AtMost ? true : null,
            Nodes = nodes,
        };
    }

    private bool NeedsWork(BlockBracket block) => block.Upper > Goal && !(Lower > options.AtMost) && !deadline.Expired;

    private void Search(BlockBracket block)
    {
        if (!NeedsWork(block) || BlockProblem.Create(block.Block, deadline) is not BlockProblem problem)
        {
            return;
        }

        Rational scale = problem.Matrix.Scale;
        Accept(problem.Seed(Goal * scale, deadline));
        CoverSearch search = problem.StartSearch(Goal * scale, options.Threads);
        UpperLadder ladder = new(problem, options.Threads, deadline, enabled: options.AtMost is null);
        while (NeedsWork(block))
        {
            if (ladder.IsDue)
            {
                (Rational upper, Hole? met) = ladder.Climb(Lower * scale, block.Upper * scale);
                block.Upper = upper / scale;
                Accept(met);
            }
            else
            {
                Accept(search.Advance(ladder.UntilDue, deadline, Report));
                block.Upper = search.IsComplete ? search.Radius / scale : block.Upper;
            }

            search.Raise(Goal * scale);
        }

        nodes += search.Nodes;

        void Accept(Hole? found)
        {
            if (found is not null)
            {
                (hole, depth) = ((block.Block, found.Weights), found.Depth / scale);
                Report(null);
            }
        }
    }

    private void Report(double? done) => options.Progress?.Invoke(new SearchProgress(Lower, Upper, done, deadline.Elapsed));
}
