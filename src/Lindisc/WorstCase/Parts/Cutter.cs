using Lindisc.Covering;
using Lindisc.Covering.Regions;
using Lindisc.Matrices;

namespace Lindisc.WorstCase.Parts;

/// <summary>
/// Deals open boxes into parts of about equal work. A box's work is guessed from how many random points of the zonotope fall in it. The
/// heaviest box is split, one step of the search at a time, until all are small against a part; each then goes to the lightest part.
/// </summary>
internal sealed class Cutter
{
    /// <summary>A part gets at least this many boxes, so that the errors of their guesses even out.</summary>
    private const int LeastBoxesPerPart = 12;

    /// <summary>A box that stays heavy is split no further than this, since the cutting runs on one thread.</summary>
    private const int MostBoxesPerPart = 8 * LeastBoxesPerPart;

    /// <summary>So few points in a box say nothing of how its work would divide.</summary>
    private const int FewPoints = 8;

    /// <summary>A box with no point still costs something.</summary>
    private const double LeastWeight = 0.5;

    private readonly SamplePoints points;
    private readonly double openShare;

    /// <summary>The queue gives out its least priority first, so the priorities are the negated weights.</summary>
    private readonly PriorityQueue<WeighedBox, double> heaviest = new();

    public Cutter(IntegerMatrix matrix, IReadOnlyCollection<Piece> open, Deadline deadline)
    {
        points = new SamplePoints(matrix);
        openShare = open.Sum(piece => piece.Share);
        Weigh(open, parent: null, [.. Enumerable.Range(0, points.Count)], deadline);
    }

    private double TotalWeight => heaviest.UnorderedItems.Sum(item => item.Element.Weight);

    /// <summary>Splits boxes until there are enough, and returns a hole if it meets one first.</summary>
    public Hole? Refine(CoverSearch search, int parts, Deadline deadline)
    {
        double total = TotalWeight;
        while (ShouldSplitHeaviest(parts, total) && !deadline.Expired)
        {
            WeighedBox top = heaviest.Dequeue();
            Box parent = top.Piece.Box!;
            StepResult step = search.Step(top.Piece, deadline);
            Weigh(step.Left, parent, top.Points, deadline);
            if (step.Hole is not null)
            {
                return step.Hole;
            }
        }

        return null;
    }

    /// <summary>
    /// The boxes of each part, the heaviest first, by the longest-processing-time rule (Graham, 1969). No part is empty. Cutting has
    /// closed much volume but done little work, so the boxes divide the share that was open before it by their weights.
    /// </summary>
    public List<Piece>[] Deal(int parts)
    {
        double total = TotalWeight;
        List<Piece>[] dealt = [.. Enumerable.Range(0, Math.Min(parts, heaviest.Count)).Select(_ => new List<Piece>())];
        PriorityQueue<List<Piece>, double> lightest = new(dealt.Select(part => (part, 0.0)));
        while (heaviest.Count > 0)
        {
            WeighedBox box = heaviest.Dequeue();
            box.Piece.Share = openShare * box.Weight / total;
            lightest.TryDequeue(out List<Piece>? part, out double load);
            part!.Add(box.Piece);
            lightest.Enqueue(part, load + box.Weight);
        }

        return dealt;
    }

    private bool ShouldSplitHeaviest(int parts, double totalWeight)
    {
        if (heaviest.Count == 0 || heaviest.Count >= MostBoxesPerPart * parts)
        {
            return false;
        }

        if (heaviest.Count < LeastBoxesPerPart * parts)
        {
            return true;
        }

        WeighedBox top = heaviest.Peek();
        return top.Weight * LeastBoxesPerPart * parts > totalWeight && top.Points.Length > FewPoints;
    }

    /// <summary>Queues boxes. The candidates lie in the parent box, so only the sides that differ from its own are tested.</summary>
    private void Weigh(IEnumerable<Piece> pieces, Box? parent, int[] candidates, Deadline deadline)
    {
        foreach (Piece piece in pieces)
        {
            Box box = piece.Box!;
            int[] inside = deadline.Expired ? [] : candidates;
            for (int i = 0; i < box.Lower.Length; i++)
            {
                if (parent is null || box.Lower[i] != parent.Lower[i] || box.Upper[i] != parent.Upper[i])
                {
                    inside = points.Between(inside, i, box.Lower[i], box.Upper[i]);
                }
            }

            // The share breaks ties, so that the larger box goes first.
            double weight = inside.Length + LeastWeight + piece.Share;
            heaviest.Enqueue(new WeighedBox(piece, inside, weight), -weight);
        }
    }

    /// <summary>An open piece, the sample points in its box, and the guess at its work.</summary>
    private sealed record WeighedBox(Piece Piece, int[] Points, double Weight);
}
