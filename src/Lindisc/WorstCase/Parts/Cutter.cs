using Lindisc.Covering;
using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc.WorstCase.Parts;

/// <summary>
/// Deals open boxes into parts of about equal work. A box's work is guessed from how many random points of the zonotope fall in it. The
/// heaviest box is split, one step of the search at a time, until all are small against a part; each then goes to the lightest part.
/// </summary>
internal sealed class Cutter
{
    private const int Samples = 1 << 17, MostSampleNumbers = 1 << 23, BoxesPerPart = 12;

    // About this share of the weights is drawn at 0, and as many at 1.
    private const double Ends = 0.1;

    private readonly int m;
    private readonly double openShare;
    private readonly float[] points;
    private readonly PriorityQueue<(Piece Piece, int[] Inside), double> heaviest = new();

    public Cutter(IntegerMatrix matrix, IReadOnlyCollection<Piece> open, Deadline deadline)
    {
        (Matrix, m, openShare) = (matrix, matrix.RowCount, open.Sum(piece => piece.Share));
        RandomSource random = new(1);
        double[][] rows = [.. Enumerable.Range(0, m).Select(i => Array.ConvertAll(matrix.CopyRow(i), entry => Approximate(entry)))];
        int count = Math.Min(Samples, (int)Math.Min(MostSampleNumbers / m, 2e9 / m / matrix.ColumnCount));
        points = new float[count * m];
        double[] w = new double[matrix.ColumnCount];
        for (int k = 0; k < points.Length; k++)
        {
            // Boxes are small near the zonotope's surface, so the points are drawn towards the ends of each range.
            for (int j = 0; j < w.Length && k % m == 0; j++)
            {
                w[j] = Math.Clamp((random.NextDouble() * (1 + (2 * Ends))) - Ends, 0, 1);
            }

            points[k] = (float)Vectors.Dot(rows[k % m], w);
        }

        Add(open, null, [.. Enumerable.Range(0, count)], deadline);
    }

    private IntegerMatrix Matrix { get; }

    private double TotalWeight => heaviest.UnorderedItems.Sum(item => -item.Priority);

    /// <summary>Splits boxes until there are enough, and returns a hole if it meets one first.</summary>
    public Hole? Refine(CoverSearch search, int parts, Deadline deadline)
    {
        double total = TotalWeight;
        while (heaviest.TryPeek(out (Piece Piece, int[] Inside) top, out double weight) && !deadline.Expired
            && (heaviest.Count < BoxesPerPart * parts
                || (-weight * BoxesPerPart * parts > total && heaviest.Count < 8 * BoxesPerPart * parts && top.Inside.Length > 8)))
        {
            Box parent = heaviest.Dequeue().Piece.Box!;
            (IReadOnlyCollection<Piece> smaller, Hole? hole) = search.Step(top.Piece, deadline);
            Add(smaller, parent, top.Inside, deadline);
            if (hole is not null)
            {
                return hole;
            }
        }

        return null;
    }

    /// <summary>
    /// The boxes of each part, the heaviest first. No part is empty. Cutting has closed much volume but done little work, so the boxes
    /// divide the share that was open before it by their weights.
    /// </summary>
    public List<Piece>[] Deal(int parts)
    {
        double total = TotalWeight;
        List<Piece>[] dealt = [.. Enumerable.Range(0, Math.Min(parts, heaviest.Count)).Select(_ => new List<Piece>())];
        PriorityQueue<List<Piece>, double> lightest = new(dealt.Select(part => (part, 0.0)));
        while (heaviest.TryDequeue(out (Piece Piece, int[] Inside) top, out double weight)
            && lightest.TryDequeue(out List<Piece>? part, out double load))
        {
            top.Piece.Share = openShare * -weight / total;
            part.Add(top.Piece);
            lightest.Enqueue(part, load - weight);
        }

        return dealt;
    }

    private double Approximate(Rational value) => Doubles.Quotient(value.Numerator, value.Denominator << Matrix.SumBits);

    /// <summary>Weighs boxes. The candidates lie in the parent box, so only the sides that differ from its own are tested.</summary>
    private void Add(IEnumerable<Piece> pieces, Box? parent, int[] candidates, Deadline deadline)
    {
        foreach (Piece piece in pieces)
        {
            int[] inside = deadline.Expired ? [] : candidates;
            for (int i = 0; i < m; i++)
            {
                if (piece.Box!.Lower[i] != parent?.Lower[i] || piece.Box.Upper[i] != parent.Upper[i])
                {
                    inside = Between(inside, i, Approximate(piece.Box.Lower[i]), Approximate(piece.Box.Upper[i]));
                }
            }

            // A box with no point still costs something, and among those the larger goes first.
            heaviest.Enqueue((piece, inside), -(inside.Length + 0.5 + piece.Share));
        }
    }

    private int[] Between(int[] candidates, int row, double lower, double upper)
    {
        int[] kept = new int[candidates.Length];
        int count = 0;
        foreach (int point in candidates)
        {
            float y = points[(point * m) + row];
            kept[count] = point;
            count += (y >= lower) & (y <= upper) ? 1 : 0;
        }

        return count == kept.Length ? candidates : kept[..count];
    }
}
