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
    private readonly float[] points;
    private readonly PriorityQueue<(Piece Piece, int[] Inside), double> heaviest = new();

    public Cutter(IntegerMatrix matrix, IEnumerable<Piece> open, Deadline deadline)
    {
        (Matrix, m) = (matrix, matrix.RowCount);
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

        Add(open, [.. Enumerable.Range(0, count)], deadline);
    }

    private IntegerMatrix Matrix { get; }

    /// <summary>Splits boxes until there are enough, and returns a hole if it meets one first.</summary>
    public Hole? Refine(CoverSearch search, int parts, Deadline deadline)
    {
        double total = heaviest.UnorderedItems.Sum(item => -item.Priority);
        while (heaviest.TryPeek(out (Piece Piece, int[] Inside) top, out double weight) && !deadline.Expired
            && (heaviest.Count < BoxesPerPart * parts
                || (-weight * BoxesPerPart * parts > total && heaviest.Count < 8 * BoxesPerPart * parts && top.Inside.Length > 8)))
        {
            heaviest.Dequeue();
            (IReadOnlyCollection<Piece> smaller, Hole? hole) = search.Step(top.Piece, deadline);
            Add(smaller, top.Inside, deadline);
            if (hole is not null)
            {
                return hole;
            }
        }

        return null;
    }

    /// <summary>The boxes of each part, the heaviest first. No part is empty.</summary>
    public List<Piece>[] Deal(int parts)
    {
        List<Piece>[] dealt = [.. Enumerable.Range(0, Math.Min(parts, heaviest.Count)).Select(_ => new List<Piece>())];
        PriorityQueue<List<Piece>, double> lightest = new(dealt.Select(part => (part, 0.0)));
        while (heaviest.TryDequeue(out (Piece Piece, int[] Inside) top, out double weight)
            && lightest.TryDequeue(out List<Piece>? part, out double load))
        {
            part.Add(top.Piece);
            lightest.Enqueue(part, load - weight);
        }

        return dealt;
    }

    private double Approximate(Rational value) => Doubles.Quotient(value.Numerator, value.Denominator << Matrix.SumBits);

    private void Add(IEnumerable<Piece> pieces, int[] candidates, Deadline deadline)
    {
        foreach (Piece piece in pieces)
        {
            (double[] lower, double[] upper) =
                (Array.ConvertAll(piece.Box!.Lower, Approximate), Array.ConvertAll(piece.Box.Upper, Approximate));
            int[] inside = deadline.Expired ? [] : Array.FindAll(candidates, point =>
            {
                int i = 0;
                while (i < m && points[(point * m) + i] >= lower[i] && points[(point * m) + i] <= upper[i])
                {
                    i++;
                }

                return i == m;
            });

            // A box with no point still costs something, and among those the larger goes first.
            heaviest.Enqueue((piece, inside), -(inside.Length + 0.5 + piece.Share));
        }
    }
}
