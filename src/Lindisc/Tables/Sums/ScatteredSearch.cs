using Lindisc.Numbers;

namespace Lindisc.Tables.Sums;

/// <summary>
/// Finds sums whose parts are not neighbours: a total that skips "of which" lines, a block that is the sum of two others, or a region whose
/// countries stand in the order of the alphabet. A <see cref="RelationLattice"/> looks at a window of lines at a time, the small windows
/// first, until the work that is allowed has been done.
/// </summary>
internal sealed class ScatteredSearch(Side side, List<LineSum> found, double share)
{
    /// <summary>
    /// One place in which a sum fails loses it, so each window is tried with its places in several orders. The time of a try grows as the
    /// third or fourth power of the window.
    /// </summary>
    private static readonly (int Lines, int Tries)[] Windows = [(16, 4), (40, 3), (72, 2), (120, 1)];

    /// <summary>The arithmetic operations for a table that shows no sign of scattered sums. They take about a tenth of a second.</summary>
    private const double PlainWork = 80e6;

    /// <summary>Those for a table that does, and is short enough to be covered. They take about a second.</summary>
    private const double IntricateWork = 800e6;

    /// <summary>A window is searched if its figures have so many bits for each line. With fewer, chance offers shorter relations.</summary>
    private const double BitsPerLine = 0.75;

    // A sum that holds in four places of five is missed by all these scans once in twenty times.
    private const int PairScans = 4;
    private const int PlacesInPairScan = 3;

    /// <summary>Judging a proposal takes about as long as this many operations, apart from trying it in each place.</summary>
    private const int WorkPerProposal = 5000;

    /// <summary>The same for looking up one figure, with all that is done to it before a lattice gets it.</summary>
    private const long WorkPerFigure = 50;

    /// <summary>A hundred lines of small counts have enough digits in so many places.</summary>
    private const int MostPlacesFed = 64;

    /// <summary>After so many places that refute nothing, the relations that are left are true ones.</summary>
    private const int IdlePlacesToStop = 4;

    /// <summary>The figures of a place are cut to this many half units, so that their combinations are exact enough in doubles.</summary>
    private const double MostHalfUnits = 1L << 38;

    /// <summary>A label says that a line is a total, but nothing about its parts.</summary>
    private const double TotalLabelBits = 6;

    /// <summary>Lines are compared in so many places, to tell whether a window could hold a total at all.</summary>
    private const int ComparedPlaces = 12;

    private readonly RandomSource random = new(seed: 0);
    private readonly HashSet<string> seen = [];
    private readonly Dictionary<int, List<LineSum>> sumsByLine = [];
    private long spent;
    private bool isIntricate;

    private double Allowance => share * (isIntricate && side.LineCount <= PairScan.MostLines ? IntricateWork : PlainWork);

    /// <summary>Adds to the sums that were found.</summary>
    public void Run()
    {
        found.FindAll(sum => sum.Standing != Standing.Weak).ForEach(Index);
        isIntricate = HasLooseEnds();
        ScanPairs();
        foreach ((int size, int tries) in Windows)
        {
            // Without the lowest parts of known sums, the same window reaches further.
            LineSum[] settled = [.. found.Where(IsSettled)];
            int[] upper = [.. side.FilledLines.Except(settled.SelectMany(sum => sum.Parts).Except(settled.Select(sum => sum.Total)))];
            if (side.FilledLines.Length > size && upper.Length < side.FilledLines.Length)
            {
                Slide(upper, size, tries);
            }

            Slide(side.FilledLines, size, tries);
            if (size >= side.FilledLines.Length)
            {
                return;
            }
        }
    }

    private static bool IsPlain(LineSum sum) => sum.Subtracted.Length == 0 && sum.Support.HasSeveralParts;

    private static bool IsSettled(LineSum sum) => sum.Standing != Standing.Weak && sum.Support.HoldsNearlyEverywhere;

    private static Dictionary<int, int> Signs(LineSum sum) =>
        sum.Lines.ToDictionary(line => line, line => line == sum.Total || sum.Subtracted.Contains(line) ? -1 : 1);

    /// <summary>
    /// Whether there are totals, and yet the lines are not one tree. Where each line but the grand total is a part of just one sum, a
    /// further total would have been counted twice.
    /// </summary>
    private bool HasLooseEnds()
    {
        LineSum[] settled = [.. found.Where(IsSettled)];
        bool hasTotals = found.Count > 0 || Array.Exists(side.FilledLines, side.IsLabelledTotal);
        bool isOneTree = settled.Sum(sum => sum.Parts.Length) == side.FilledLines.Length - 1
            && settled.DistinctBy(sum => sum.Total).Count() == settled.Length;
        return hasTotals && !isOneTree;
    }

    private void ScanPairs()
    {
        bool isInReach = side.FilledLines.Length > Windows[0].Lines && side.FilledLines.Length <= PairScan.MostLines;
        for (int attempt = 0; isInReach && attempt < Math.Min(PairScans, side.PlaceCount); attempt++)
        {
            int[] places = [.. ChoosePlaces(side.FilledLines).Take(PlacesInPairScan)];
            IEnumerable<(int Total, int[] Parts)> proposals = PairScan.IsWorthwhile(side, places) ? PairScan.Propose(side, places) : [];
            foreach ((int total, int[] parts) in proposals.TakeWhile(_ => spent < Allowance / 2))
            {
                Consider(parts.Append(total).Order().ToDictionary(line => line, line => line == total ? -1 : 1), side.FilledLines);
            }
        }
    }

    private void Slide(int[] lines, int size, int tries)
    {
        // Windows overlap by two thirds, so each stretch of that length lies in one.
        int step = size / 3;
        for (int start = 0; spent < Allowance && (start == 0 || start - step + size < lines.Length); start += step)
        {
            int[] window = lines[Math.Max(0, Math.Min(start, lines.Length - size))..Math.Min(lines.Length, start + size)];
            for (int attempt = 0; attempt < Math.Min(tries, side.PlaceCount) && window.Length > 1 && spent < Allowance; attempt++)
            {
                Search(window, ChoosePlaces(window));
            }
        }
    }

    /// <summary>Places at random. Those in which many lines have no figure come last, since a missing total refutes its sum.</summary>
    private int[] ChoosePlaces(int[] window)
    {
        int[] places = [.. Enumerable.Range(0, side.PlaceCount)];
        random.Shuffle<int>(places);
        places = places[..Math.Min(places.Length, MostPlacesFed)];
        spent += side.PlaceCount + (WorkPerFigure * places.Length * window.Length);
        return [.. places.OrderBy(place => 4 * window.Count(line => side.Figure(line, place) == Side.NoCell) / window.Length)];
    }

    private void Search(int[] window, int[] places)
    {
        if (!HasEnoughDigits(window, places))
        {
            return;
        }

        if (!side.Figures.HasNegatives && !CouldHoldATotal(window, places[..Math.Min(places.Length, ComparedPlaces)]))
        {
            return;
        }

        RelationLattice lattice = new(window.Length, places.Length);
        int idlePlaces = 0;
        foreach (int place in places)
        {
            int rank = lattice.Rank;
            lattice.Feed(InHalfUnits(window, place));
            int[][] relations = [.. lattice.Relations().OrderBy(relation => relation.Count(sign => sign != 0))];
            foreach (int[] relation in relations)
            {
                Consider(window.Zip(relation).Where(term => term.Second != 0).ToDictionary(), window);
            }

            idlePlaces = lattice.Rank == rank && relations.Length == rank ? idlePlaces + 1 : 0;
            if (lattice.Rank == 0 || idlePlaces == IdlePlacesToStop || spent + lattice.Work > Allowance)
            {
                break;
            }
        }

        spent += lattice.Work;
    }

    private bool HasEnoughDigits(int[] window, int[] places)
    {
        double needed = Math.Log2(side.FilledLines.Length) + (BitsPerLine * window.Length);
        foreach (int place in places.TakeWhile(_ => needed > 0))
        {
            double mean = InHalfUnits(window, place).Average(Math.Abs);
            needed -= Math.Log2(1 + (mean / 4));
        }

        return needed <= 0;
    }

    /// <summary>No part is larger than its total, so a total has lines below it, in every place, that add up to at least as much.</summary>
    private bool CouldHoldATotal(int[] window, int[] places)
    {
        double[][] lines = Array.ConvertAll(window, line => Array.ConvertAll(places, place => side.Value(line, place)));
        spent += (long)window.Length * window.Length * places.Length;
        return Array.Exists(lines, total =>
            lines.Where(part => part != total && IsBelow(part, total)).Sum(part => part.Sum()) >= 0.9 * total.Sum());

        // A total of 0 may stand for a missing one.
        static bool IsBelow(double[] part, double[] total)
        {
            for (int place = 0; place < total.Length; place++)
            {
                if (part[place] > total[place] && total[place] > 0)
                {
                    return false;
                }
            }

            return true;
        }
    }

    private double[] InHalfUnits(int[] window, int place)
    {
        int[] cells = [.. window.Where(line => side.Value(line, place) != 0).Select(line => side.Cell(line, place))];
        if (cells.Length == 0)
        {
            return new double[window.Length];
        }

        double coarsest = cells.Max(side.Figures.Unit);
        double largest = cells.Max(cell => Math.Abs(side.Figures[cell]));
        double halfUnit = Math.Max(Math.Max(coarsest / 2, largest / MostHalfUnits), double.Epsilon);
        return Array.ConvertAll(window, line => side.Value(line, place) / halfUnit);
    }

    /// <summary>Judges a relation by what it adds to the known sums. One that is a known sum and a tiny line more adds nothing.</summary>
    private void Consider(Dictionary<int, int> signs, int[] window)
    {
        spent += WorkPerProposal;
        int firstSign = signs.First().Value;
        if (!seen.Add(string.Join(' ', signs.Select(term => (term.Key + 1) * term.Value * firstSign))))
        {
            return;
        }

        LineSum proposed = ToSum(signs);
        LineSum novel = proposed;
        while (signs.Count > 1 && Shorten(signs, novel, isSigned: proposed.Subtracted.Length > 0) is Dictionary<int, int> shorter)
        {
            signs = shorter;
            novel = signs.Count > 1 ? ToSum(signs) : novel;
        }

        if (signs.Count > 1 && Judge(novel, window) is (double score, Standing standing))
        {
            // A plain sum is easier to keep than the same with lines subtracted.
            LineSum sum = (novel.Subtracted.Length > 0 ? proposed : novel) with { Score = score, IsScattered = true };
            found.Add(sum with { Standing = IsPlain(sum) ? standing : Attached(sum, standing) });
            if (standing == Standing.Firm)
            {
                Index(found[^1]);
                isIntricate = true;
            }
        }
    }

    /// <summary>
    /// Equal lines, or a + b = c + d, hold in smooth series too, which have no totals. Such a relation is firm only if it involves a total.
    /// </summary>
    private Standing Attached(LineSum sum, Standing standing)
    {
        bool hasTotal = sum.Lines.Any(line => side.IsLabelledTotal(line)
            || SumsOf(line).Exists(known => known.Total == line && known.Standing != Standing.Weak));
        return hasTotal ? standing : Standing.Weak;
    }

    /// <summary>The relation less a known sum that holds wherever it does, if that leaves fewer lines. Otherwise null.</summary>
    private Dictionary<int, int>? Shorten(Dictionary<int, int> signs, LineSum sum, bool isSigned)
    {
        foreach (LineSum known in signs.Keys.SelectMany(SumsOf).Distinct<LineSum>(ReferenceEqualityComparer.Instance))
        {
            if (known.Parts.Length >= 2 * signs.Count)
            {
                continue;
            }

            Dictionary<int, int> other = Signs(known);
            int[] products = [.. other.Where(term => signs.ContainsKey(term.Key)).Select(term => term.Value * signs[term.Key])];

            // Known sums that fail in a few places can be combined, with signs, so that their failures cancel. That says nothing new.
            bool explains = 2 * products.Length > other.Count && products.Distinct().Count() == 1
                && (known.Covers(sum) || (isSigned && known.Support.HoldsInHalf));
            if (explains)
            {
                IEnumerable<KeyValuePair<int, int>> added = other.Where(term => !signs.ContainsKey(term.Key))
                    .Select(term => KeyValuePair.Create(term.Key, -products[0] * term.Value));
                return signs.Where(term => !other.ContainsKey(term.Key)).Concat(added).ToDictionary();
            }
        }

        return null;
    }

    /// <summary>The total is the line that is alone with its sign. Failing that, a labelled one, or the last.</summary>
    private LineSum ToSum(Dictionary<int, int> signs)
    {
        int[] lines = [.. signs.Keys.Order()];
        int total = lines.MaxBy(line => (lines.Count(other => signs[other] == signs[line]) == 1, side.IsLabelledTotal(line), line));
        int[] parts = Array.FindAll(lines, line => signs[line] != signs[total]);
        int[] subtracted = Array.FindAll(lines, line => signs[line] == signs[total] && line != total);
        spent += WorkPerFigure * lines.Length * side.PlaceCount;
        return new LineSum(side, total, parts, subtracted);
    }

    /// <summary>Takes from the evidence what it costs to say which lines the sum has. Null if too little is left.</summary>
    private (double Score, Standing Standing)? Judge(LineSum sum, int[] window)
    {
        // Lines that are merely close to each other now and then agree in one place, in all their digits.
        Support support = sum.Support;
        bool isPlain = IsPlain(sum);
        if (sum.Parts.Length == 0 || !(isPlain || support.HoldsNearlyEverywhere))
        {
            return null;
        }

        int terms = sum.Parts.Length + sum.Subtracted.Length;
        int first = sum.Lines.Min();
        int last = sum.Lines.Max();
        int span = Math.Max(terms + 1, window.Count(line => line >= first && line <= last));
        double cost = Math.Log2(side.FilledLines.Length) + (2 * Math.Log2(span)) + Support.BitsToChoose(terms, span - 1);
        cost += sum.Subtracted.Length > 0 ? terms : 0;

        // A label that one sum has already borne out does not excuse another's failures.
        bool isExplained = SumsOf(sum.Total).Exists(known => known.Total == sum.Total && IsSettled(known));
        if (side.IsLabelledTotal(sum.Total) && (isExplained ? support.HoldsNearlyEverywhere : support.HoldsInHalf))
        {
            // Subtotals may be gathered at the foot of a table, away from their runs.
            bool isRun = isPlain && window.Count(line => line >= sum.Parts.Min() && line <= sum.Parts.Max()) == terms;
            bool isSubtotal = isRun && side.Hints[sum.Total].Wording == Wording.Total;
            cost = isSubtotal ? (2 * Math.Log2(span)) - RunScanner.TotalLabelBits : cost - TotalLabelBits;
        }

        double score = support.CautiousBits - cost;
        if (score >= LineSum.FirmBits)
        {
            return (score, Standing.Firm);
        }

        return score >= 0 && support.HoldsInHalf ? (score, Standing.Weak) : null;
    }

    private List<LineSum> SumsOf(int line) => sumsByLine.GetValueOrDefault(line) ?? [];

    private void Index(LineSum sum)
    {
        foreach (int line in sum.Lines)
        {
            sumsByLine.TryAdd(line, []);
            sumsByLine[line].Add(sum);
        }
    }
}
