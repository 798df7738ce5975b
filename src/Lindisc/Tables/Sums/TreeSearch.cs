namespace Lindisc.Tables.Sums;

/// <summary>The sums that a <see cref="TreeSearch"/> has found, and the lines that no firm one of them takes, in order.</summary>
internal sealed record Trees(List<LineSum> Sums, List<Waiting> Roots);

/// <summary>
/// Reads a table of small numbers, in which no sum can be told from chance by itself. 23 = 7 + 16 says little, and so does 87 = 4 + 23 +
/// 60. But the second holds only because 7 and 16 are left out as the parts of 23, so together they say much. This follows many readings at
/// once, by a beam search, and keeps the one whose sums have the most evidence in all.
/// </summary>
internal sealed class TreeSearch(Side side, RunScanner scanner)
{
    /// <summary>
    /// The readings that are followed, times the table's figures. A table that leaves room for one reading is not searched.
    /// </summary>
    private const int MostFiguresRead = 20_000;
    private const int MostReadings = 64;

    /// <summary>So that old differences do not crowd out new ones, only a few readings may agree in their latest lines.</summary>
    private const int LatestLines = 4;
    private const int MostAlike = 6;

    /// <summary>Even in a table that has totals, about one line in four is one.</summary>
    private const double BitsAgainstATotal = 2;

    /// <summary>A subtotal lends its total at most this much, so that a chance total above true subtotals is not firm.</summary>
    private const double MostBitsLent = 6;

    /// <summary>A further breakdown of a firm total is tried for that line alone, so it needs fewer bits.</summary>
    private const double BitsForABreakdown = 6;

    private readonly int width = (int)Math.Min(MostReadings, MostFiguresRead / ((long)side.FilledLines.Length * side.PlaceCount));
    private readonly List<LineSum> sums = [];

    public bool IsInReach => width > 1;

    /// <param name="totalsFirst">Whether totals above their parts are tried before totals below them.</param>
    public Trees Find(bool totalsFirst)
    {
        sums.Clear();
        List<Waiting> roots = [.. side.FilledLines.Select(line => new Waiting(line, null, []))];
        roots = Pass(Pass(roots, totalsFirst), !totalsFirst);
        List<Waiting> untaken = [.. roots.SelectMany(root => Collect(root, isVouchedFor: false, scoreAbove: double.NegativeInfinity))];
        return new Trees([.. sums], [.. untaken.OrderBy(root => root.Line)]);
    }

    private static double Evidence(Waiting line) => line.Runs.Sum(run => run.Gain - BitsAgainstATotal
        + run.Top.DownTo(run.Rest).Sum(part => Math.Min(MostBitsLent, Evidence(part))));

    private static bool IsPlausible(Run run) => run.Support.HoldsNearlyEverywhere
        && (run.Support.Inexact == 0 || run.Gain > BitsAgainstATotal)
        && (!run.IsMereEquality || run.Parts.Length == 1);

    /// <summary>
    /// A line that merely equals its neighbour is no evidence of a tree, though a total above may need it. So it only tips the balance:
    /// towards a subtotal with one part if the equality cannot be chance, and else away from it.
    /// </summary>
    private static double GainOfAnEquality(Run run) => run.Support.Bits >= LineSum.FirmBits ? BitsAgainstATotal + 0.5 : 0;

    private static int Signature(Waiting stack) =>
        stack.DownTo(null).Take(LatestLines).Aggregate(0, (signature, each) => unchecked((signature * 8191) + each.Line));

    private List<Waiting> Pass(List<Waiting> roots, bool totalsFirst)
    {
        List<Waiting> order = totalsFirst ? [.. Enumerable.Reverse(roots)] : roots;
        List<Reading> readings = [new Reading(null, 0)];
        foreach (Waiting root in order)
        {
            List<Reading> next = [];
            foreach (Reading reading in readings)
            {
                Branch(new Waiting(root.Line, reading.Stack, root.Runs), reading.Bits, isLast: root == order[^1], next);
            }

            IEnumerable<Reading> varied = next.OrderByDescending(reading => reading.Bits)
                .GroupBy(reading => Signature(reading.Stack!))
                .SelectMany(alike => alike.Take(MostAlike));
            readings = [.. varied.OrderByDescending(reading => reading.Bits).Take(width)];
        }

        IEnumerable<Waiting> best = readings[0].Stack!.DownTo(null);
        return totalsFirst ? [.. best] : [.. best.Reverse()];
    }

    /// <summary>Adds the reading in which a line takes no more, and those in which it takes a further run.</summary>
    private void Branch(Waiting line, double bits, bool isLast, List<Reading> readings)
    {
        readings.Add(new Reading(line, bits));
        if (readings.Count > MostReadings * MostReadings)
        {
            return;
        }

        foreach (Run run in scanner.Runs(line, isLast).FindAll(IsPlausible))
        {
            if (!run.IsMereEquality || !line.IsTotal)
            {
                Run taken = run.IsMereEquality ? run with { Gain = GainOfAnEquality(run) } : run;
                Branch(new Waiting(line.Line, run.Rest, [.. line.Runs, taken]), bits + taken.Gain - BitsAgainstATotal, isLast, readings);
            }
        }
    }

    /// <summary>Records the sums of a tree, and returns its lines that no firm sum takes.</summary>
    /// <param name="line">The top of the tree.</param>
    /// <param name="isVouchedFor">Whether a firm total counts the line in the place of its parts.</param>
    /// <param name="scoreAbove">The score of the tree that this one is part of.</param>
    private List<Waiting> Collect(Waiting line, bool isVouchedFor, double scoreAbove)
    {
        double evidence = Evidence(line);
        double score = Math.Max(scoreAbove, line.Runs.Any(run => run.IsLabelled) ? evidence : evidence - side.BitsToChooseALine);
        bool closesTable = line.IsTotal && line.Runs[^1].IsTrustedEnd && evidence > 0;
        bool isFirm = isVouchedFor || closesTable || (score >= LineSum.FirmBits && line.Runs is [{ IsMereEquality: false }, ..]);
        List<Waiting> untaken = [];
        List<Run> firmRuns = [];
        foreach (Run run in line.Runs)
        {
            bool isFirmRun = isFirm && (ReferenceEquals(run, line.Runs[0]) || isVouchedFor || closesTable || run.Gain >= BitsForABreakdown);
            Standing standing = isFirmRun ? Standing.Firm : Standing.Weak;
            sums.Add(new LineSum(side, line.Line, run.Parts, []) { Gain = run.Gain, Score = score, Standing = standing });
            List<Waiting> parts = [.. run.Top.DownTo(run.Rest).SelectMany(part => Collect(part, isFirmRun, score))];
            if (isFirmRun)
            {
                firmRuns.Add(run);
            }
            else
            {
                untaken.AddRange(parts);
            }
        }

        untaken.Add(new Waiting(line.Line, null, [.. firmRuns]));
        return untaken;
    }

    private readonly record struct Reading(Waiting? Stack, double Bits);
}
