using Lindisc.Matrices;
using Lindisc.Proofs;
using Lindisc.WorstCase.Blocks;
using Lindisc.WorstCase.Context;
using Lindisc.WorstCase.Covers;

namespace Lindisc.WorstCase.Upper;

/// <summary>
/// Bounds a block by the sum of the bounds of two parts of its columns, since each part can be rounded on its own. Each part gets a
/// search of its own. The first split is into halves, and each later one is less even, which costs more and tends to be tighter.
/// </summary>
internal sealed class ColumnSplit(BlockContext context, Func<SearchState, IResumableSearch> startPart) : UpperMethod
{
    /// <summary>A block with fewer columns is solved about as fast as its parts are set up.</summary>
    private const int LeastColumns = 8;

    /// <summary>A wider block would need so many parts that the sum of their bounds is far above the factorisation's.</summary>
    private const int MostColumns = 48;

    /// <summary>Each column about doubles a search, so with this step all earlier splits cost a fraction of the last.</summary>
    private const int ColumnStep = 2;

    private readonly int columnCount = context.Block.ColumnCount;

    /// <summary>The first part is this many leading columns.</summary>
    private int firstCount = (context.Block.ColumnCount + 1) / 2;

    private IResumableSearch[]? parts;

    public override bool IsDone => columnCount is < LeastColumns or > MostColumns || firstCount >= columnCount;

    public override void TakeTurn(long work, Deadline deadline)
    {
        long turnEnd = context.Meter.Spent + work;
        while (!IsDone && context.NeedsWork && context.Meter.Spent < turnEnd && !deadline.Expired)
        {
            parts ??= [StartPart(0, firstCount, deadline), StartPart(firstCount, columnCount, deadline)];
            SearchParts(parts, turnEnd, deadline);
            Record(parts);

            Rational leastSum = (parts[0].State.Findings.Lower + parts[1].State.Findings.Lower) / context.Block.Scale;
            if (leastSum >= context.Block.Upper || !Array.Exists(parts, part => part.State.HasWork))
            {
                firstCount += ColumnStep;
                parts = null;
            }
        }
    }

    /// <summary>The search of a range of the block's columns, scaled to integers.</summary>
    private IResumableSearch StartPart(int from, int to, Deadline deadline)
    {
        IntegerMatrix whole = context.Block.Integers;
        Rational[][] rows = new Rational[whole.RowCount][];
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = Array.ConvertAll(whole.CopyRow(i)[from..to], entry => (Rational)entry);
        }

        context.Meter.Charge(WorkEstimates.Reduction(whole));
        return startPart(context.StateForPart(Matrix.FromRows(rows), deadline));
    }

    /// <summary>The second part is the smaller, so it goes first, and leaves to the other what it does not need.</summary>
    private void SearchParts(IResumableSearch[] both, long turnEnd, Deadline deadline)
    {
        long half = (turnEnd - context.Meter.Spent) / 2;
        both[1].SearchUntil(context.Meter.Allow(half, deadline), deadline);
        both[0].SearchUntil(context.Meter.Allow(Math.Max(half, turnEnd - context.Meter.Spent), deadline), deadline);
    }

    private void Record(IResumableSearch[] both)
    {
        Rational sum = both[0].State.Findings.Upper + both[1].State.Findings.Upper;
        context.Record(sum / context.Block.Scale, (proof, steps) => Write(both, proof, steps));
    }

    private void Write(IResumableSearch[] both, ProofWriter proof, List<Extent> steps)
    {
        proof.Step("split"u8).Numbers<int>([.. Enumerable.Range(1, firstCount)]);
        foreach (IResumableSearch part in both)
        {
            CertificateWriter.WriteUpper(part.State.Findings, proof, steps.AddRange);
        }
    }
}
