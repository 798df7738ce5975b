namespace Lindisc.Tables.Sums;

/// <summary>
/// Finds the run of neighbouring lines that a line is most likely the sum of. A run is added up only until it has passed the total, which
/// for an ordinary line takes a few steps, so scanning every line takes about linear time.
/// </summary>
internal sealed class RunScanner
{
    /// <summary>A larger table is scanned in a sample of its places. What is found there is then tried in all.</summary>
    private const int MostScannedFigures = 200_000;
    private const int LeastSampledPlaces = 12;

    /// <summary>So many lines are tried as long as any one place has not passed its total. Longer runs need half the places.</summary>
    private const int LongestRunInFewPlaces = 32;

    /// <summary>With negative figures a run never passes its total for good. Only labelled totals and ends are scanned further.</summary>
    private const int LongestSignedRun = 200;

    /// <summary>Below this, agreement says nothing: 5 + 3 is nearly 9, which is one bit.</summary>
    private const double LeastBits = 2;

    // What labels are worth, in bits. With any of these the line is singled out, so the size of the table no longer counts against it.
    public const double TotalLabelBits = 14;
    private const double OutlineBits = 10;
    private const double SuggestiveLabelBits = 8;

    /// <summary>A true run usually ends where the table does, or at another total, and a chance one anywhere.</summary>
    private const double BoundaryBits = 3;

    /// <summary>Only two lines could be the sum of all others, so for that few bits will do, whatever the lines are.</summary>
    private const double BitsForAnyEnd = 6;

    private readonly Side side;
    private readonly int width;

    // For each line, its figures in the sampled places, and their units. NaN stands where there is no figure.
    private readonly double[] values;
    private readonly float[] units;
    private readonly Tally[] tallies;
    private readonly List<int> livePlaces = [];
    private readonly List<int> run = [];
    private readonly bool hasOutline;
    private readonly bool hasOnePromise;

    public RunScanner(Side side)
    {
        this.side = side;
        width = Math.Min(side.PlaceCount, Math.Max(LeastSampledPlaces, MostScannedFigures / side.LineCount));
        values = new double[side.LineCount * width];
        units = new float[values.Length];
        tallies = new Tally[width];
        hasOutline = Array.Exists(side.Hints, hint => hint.Depth > 0);
        hasOnePromise = side.Hints.Count(hint => hint.Wording == Wording.Promised) == 1;
        for (int index = 0; index < values.Length; index++)
        {
            (int line, int sample) = Math.DivRem(index, width);
            int cell = side.Figure(line, (int)((long)sample * side.PlaceCount / width));
            values[index] = cell == Side.NoCell ? double.NaN : side.Figures[cell];
            units[index] = cell == Side.NoCell ? 0 : (float)side.Figures.Unit(cell);
        }
    }

    /// <summary>The best sum for a line among the runs at the top of a stack, with the number of lines that it spans.</summary>
    /// <param name="total">The line.</param>
    /// <param name="stack">The lines on one side of it, the nearest last.</param>
    /// <param name="totals">The lines that are known to be totals. Such a line's label has been explained, and counts no more.</param>
    /// <param name="isLast">Whether no line follows.</param>
    public (LineSum Sum, int Span)? Find(int total, List<int> stack, HashSet<int> totals, bool isLast)
    {
        livePlaces.Clear();
        for (int place = 0; place < width; place++)
        {
            double value = values[(total * width) + place];
            if (!double.IsNaN(value))
            {
                livePlaces.Add(place);
            }
        }

        Request request = new(total, stack, totals, isLast);
        Run? best = Scan(request, skipsDeeperLines: false);
        if (hasOutline && Scan(request, skipsDeeperLines: true) is Run outlined && !(best?.Score >= outlined.Score))
        {
            best = outlined;
        }

        if (best is null)
        {
            return null;
        }

        LineSum sum = new(side, total, best.Parts, []);
        if (Judge(request, sum.Support, best.Parts, best.Span) is not (double score, Standing standing))
        {
            return null;
        }

        return (sum with { Score = score, Standing = standing }, best.Span);
    }

    /// <param name="request">The line and its neighbours.</param>
    /// <param name="skipsDeeperLines">Whether to leave out lines that are set in further than the others, as "of which" lines are.</param>
    private Run? Scan(Request request, bool skipsDeeperLines)
    {
        Run? best = null;
        bool mayBeLong = request.IsLast || side.IsLabelledTotal(request.Total);
        int longest = side.Figures.HasNegatives && !mayBeLong ? Math.Min(request.Stack.Count, LongestSignedRun) : request.Stack.Count;
        int depth = int.MaxValue;
        StartRun();
        for (int span = 1; span <= longest; span++)
        {
            int line = request.Stack[^span];
            if (skipsDeeperLines && side.Hints[line].Depth > depth)
            {
                if (span > run.Count * LongestRunInFewPlaces)
                {
                    break;
                }

                continue;
            }

            if (skipsDeeperLines && side.Hints[line].Depth < depth)
            {
                // The lines so far lie below this one in the outline.
                depth = side.Hints[line].Depth;
                StartRun();
            }

            run.Add(line);
            int passed = Extend(request.Total, line, out Support support);
            if (support.Held > 0 && Judge(request, support, run, span) is (double score, _) && !(best?.Score > score))
            {
                best = new Run([.. run], span, score);
            }

            bool isHopeless = span < LongestRunInFewPlaces ? passed >= support.Tried : 2 * passed > support.Tried;
            if (isHopeless && (!side.Figures.HasNegatives || support.Tried == 0))
            {
                break;
            }
        }

        return best;
    }

    private void StartRun()
    {
        run.Clear();
        Array.Clear(tallies);
    }

    /// <summary>Adds a line to the run. Returns the number of places in which the run is now past the total.</summary>
    private int Extend(int total, int line, out Support support)
    {
        support = default;
        int passed = 0;
        foreach (int place in livePlaces)
        {
            int part = (line * width) + place;
            int whole = (total * width) + place;
            if (!double.IsNaN(values[part]))
            {
                tallies[place].Add(values[part], units[part]);
            }

            bool holds = support.Add(tallies[place], values[whole], units[whole]);
            passed += !holds && tallies[place].Excess(values[whole]) > 0 ? 1 : 0;
        }

        return passed;
    }

    /// <summary>Weighs the numbers and the labels together. Null if the sum is not worth keeping.</summary>
    private (double Score, Standing Standing)? Judge(Request request, Support support, IReadOnlyList<int> parts, int span)
    {
        if (support.Held == 0)
        {
            return null;
        }

        bool reachesEnd = span == request.Stack.Count;
        bool endsAtBoundary = reachesEnd || IsBoundary(request.Stack[^(span + 1)], parts[^1], request.Totals);

        // The only "Total" of a table, at its end, speaks for a sum of all lines. A part of them may match a wrong total by chance.
        bool fallsShort = request.IsLast && !endsAtBoundary && side.Hints[request.Total].Wording == Wording.Promised && hasOnePromise;

        // Likewise, a wrong subtotal may come near its parts together with the subtotal before them.
        bool overreaches = support.Inexact > 0 && !request.IsLast && side.IsLabelledTotal(parts[^1]) && !side.IsLabelledTotal(parts[0]);
        bool ignoresLabel = request.Totals.Contains(request.Total) || fallsShort || overreaches;
        double labelBits = ignoresLabel ? 0 : LabelBits(request.Total, parts, support);
        double score = support.Bits - Math.Log2(parts.Count) + (endsAtBoundary ? BoundaryBits : 0);

        // Without a label, every line was tried, in both directions.
        score += labelBits > 0 ? labelBits : -Math.Log2(2 * side.FilledLines.Length);

        // Equal lines need not be a total and its only part, and must be free to differ: three thirds of 100 are 33, 33 and 34.
        if (!support.HasSeveralParts && !(labelBits > 0 && support.HoldsEverywhere))
        {
            return support.HoldsEverywhere && support.Inexact == 0 && parts.Count == 1 ? (score, Standing.Weak) : null;
        }

        bool isEnd = request.IsLast && reachesEnd && support.HoldsEverywhere && support.HasSeveralParts;
        bool isLikelyEnd = support.Inexact == 0 && (side.EndsAreLikelyTotals || support.Bits >= BitsForAnyEnd);
        if (score >= LineSum.FirmBits || (isEnd && (isLikelyEnd || side.EndsArePromised || labelBits > 0)))
        {
            return (Math.Max(score, LineSum.FirmBits), Standing.Firm);
        }

        return support.HoldsInHalf && (support.Bits >= LeastBits || support.Inexact == 0) ? (score, Standing.Weak) : null;
    }

    private bool IsBoundary(int next, int lastPart, HashSet<int> totals) =>
        totals.Contains(next) || side.IsLabelledTotal(next) || side.Hints[next].Depth < side.Hints[lastPart].Depth;

    private double LabelBits(int total, IReadOnlyList<int> parts, Support support)
    {
        LineHint hint = side.Hints[total];
        if (!support.HoldsInHalf)
        {
            return 0;
        }

        if (hint.Wording >= Wording.Total)
        {
            return TotalLabelBits;
        }

        // A run that starts deeper than its total and ends so is taken to be deeper throughout.
        if (side.Hints[parts[0]].Depth > hint.Depth && side.Hints[parts[^1]].Depth > hint.Depth)
        {
            return OutlineBits;
        }

        return hint.Wording == Wording.Suggestive ? SuggestiveLabelBits : 0;
    }

    private readonly record struct Request(int Total, List<int> Stack, HashSet<int> Totals, bool IsLast);

    private sealed record Run(int[] Parts, int Span, double Score);
}
