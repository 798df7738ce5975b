namespace Lindisc.Tables.Sums;

/// <summary>
/// Finds the runs of neighbouring lines that a line may be the sum of. A run is added up only until it has passed the total, which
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
    private readonly List<int> parts = [];
    private readonly bool hasOutline;

    public RunScanner(Side side)
    {
        this.side = side;
        width = Math.Min(side.PlaceCount, Math.Max(LeastSampledPlaces, MostScannedFigures / side.LineCount));
        values = new double[side.LineCount * width];
        units = new float[values.Length];
        tallies = new Tally[width];
        hasOutline = Array.Exists(side.Hints, hint => hint.Depth > 0);
        for (int index = 0; index < values.Length; index++)
        {
            (int line, int sample) = Math.DivRem(index, width);
            int cell = side.Figure(line, (int)((long)sample * side.PlaceCount / width));
            values[index] = cell == Side.NoCell ? double.NaN : side.Figures[cell];
            units[index] = cell == Side.NoCell ? 0 : (float)side.Figures.Unit(cell);
        }
    }

    /// <summary>The runs right below a line that agree with it in any place.</summary>
    /// <param name="total">The line, on top of a stack of the lines on one side of it.</param>
    /// <param name="isLast">Whether no line follows.</param>
    public List<Run> Runs(Waiting total, bool isLast)
    {
        livePlaces.Clear();
        for (int place = 0; place < width; place++)
        {
            if (!double.IsNaN(values[(total.Line * width) + place]))
            {
                livePlaces.Add(place);
            }
        }

        List<Run> runs = [];
        Scan(total, isLast, skipsDeeperLines: false, runs);
        if (hasOutline)
        {
            Scan(total, isLast, skipsDeeperLines: true, runs);
        }

        return runs;
    }

    /// <summary>Weighs the numbers and the labels together. Null if the numbers say nothing for the run.</summary>
    /// <param name="total">The line.</param>
    /// <param name="run">The run.</param>
    /// <param name="support">What the numbers say, in the sampled places or in all.</param>
    public Run? Weigh(Waiting total, Run run, Support support)
    {
        int[] lines = run.Parts;
        bool endsAtBoundary = run.Rest is null || IsBoundary(run.Rest, lines[^1]);

        // The only "Total" of a table, at its end, speaks for a sum of all lines. A part of them may match a wrong total by chance.
        bool fallsShort = run.IsLast && !endsAtBoundary && side.SolePromise == total.Line;

        // Likewise, a wrong subtotal may come near its parts together with the subtotal before them.
        bool overreaches = support.Inexact > 0 && !run.IsLast && side.IsLabelledTotal(lines[^1]) && !side.IsLabelledTotal(lines[0]);
        double labelBits = total.IsTotal || fallsShort || overreaches ? 0 : LabelBits(total.Line, lines, support);
        bool isEnd = run is { IsLast: true, Rest: null } && support is { HoldsEverywhere: true, HasSeveralParts: true };
        bool isLikelyEnd = support.Inexact == 0 && (side.EndsAreLikelyTotals || support.Bits >= BitsForAnyEnd);
        Run weighed = run with
        {
            Support = support,
            Gain = support.Bits - Math.Log2(lines.Length) + (endsAtBoundary ? BoundaryBits : 0) + labelBits,
            IsLabelled = labelBits > 0,
            IsTrustedEnd = isEnd && (isLikelyEnd || side.EndsArePromised || labelBits > 0),
        };
        bool isExactEquality = lines.Length == 1 && support is { HoldsEverywhere: true, Inexact: 0 };
        return support.Held > 0 && (!weighed.IsMereEquality || isExactEquality) ? weighed : null;
    }

    /// <param name="total">The line.</param>
    /// <param name="isLast">Whether no line follows.</param>
    /// <param name="skipsDeeperLines">Whether to leave out lines that are set in further than the others, as "of which" lines are.</param>
    /// <param name="runs">Where the runs go.</param>
    private void Scan(Waiting total, bool isLast, bool skipsDeeperLines, List<Run> runs)
    {
        int longest = side.Figures.HasNegatives && !isLast && !side.IsLabelledTotal(total.Line) ? LongestSignedRun : int.MaxValue;
        int depth = int.MaxValue;
        int span = 0;
        double mostBits = 0;
        StartRun();
        for (Waiting? next = total.Below; next is not null && span < longest; next = next.Below)
        {
            span++;
            if (skipsDeeperLines && side.Hints[next.Line].Depth > depth)
            {
                longest = span > parts.Count * LongestRunInFewPlaces ? span : longest;
                continue;
            }

            if (skipsDeeperLines && side.Hints[next.Line].Depth < depth)
            {
                // The lines so far lie below this one in the outline.
                depth = side.Hints[next.Line].Depth;
                StartRun();
            }

            parts.Add(next.Line);
            int passed = Extend(total.Line, next.Line, out Support support);

            // A long run of small figures is allowed so much rounding that it agrees at every length. Only telling lengths are kept.
            bool isTelling = support.Held > 0 && (span <= LongestRunInFewPlaces || support.Bits > mostBits || next.Below is null);
            mostBits = Math.Max(mostBits, support.Bits);
            bool isNew = isTelling && (!skipsDeeperLines || parts.Count < span);
            if (isNew && Weigh(total, new Run([.. parts], total.Below!, next.Below, support) { IsLast = isLast }, support) is Run run)
            {
                runs.Add(run);
            }

            bool isHopeless = span < LongestRunInFewPlaces ? passed >= support.Tried : 2 * passed > support.Tried;
            if (isHopeless && (!side.Figures.HasNegatives || support.Tried == 0))
            {
                return;
            }
        }
    }

    private bool IsBoundary(Waiting next, int lastPart) => next.IsTotal || side.IsLabelledTotal(next.Line)
        || side.Hints[next.Line].Depth < side.Hints[lastPart].Depth || side.Hints[next.Line].Group != side.Hints[lastPart].Group;

    private void StartRun()
    {
        parts.Clear();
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

    private double LabelBits(int total, int[] run, Support support)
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
        if (side.Hints[run[0]].Depth > hint.Depth && side.Hints[run[^1]].Depth > hint.Depth)
        {
            return OutlineBits;
        }

        return hint.Wording == Wording.Suggestive ? SuggestiveLabelBits : 0;
    }
}
