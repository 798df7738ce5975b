using System.Diagnostics;
using Lindisc.Numbers;
using Lindisc.Rounding.Model;

namespace Lindisc.Rounding.Engines;

/// <summary>
/// Local search with row weights, for sparse rows and entries of few sizes. It aims below the best error, picks a row that misses
/// that aim, and makes the best flip that helps the row and is not tabu (Glover, 1989). Where no flip gains, the rows that miss get
/// heavier, as in the breakout method (Morris, 1993).
/// </summary>
internal sealed class FlipSearch(RoundingModel model, RandomSource random) : Engine
{
    // These bound the cost of a step, however long its row and however many rows miss.
    private const int MostCandidates = 48;
    private const int MostReweighted = 32;

    /// <summary>A longer row is sampled, since a run of neighbours would show too little of it.</summary>
    private const int LongestScannedRow = 8 * MostCandidates;

    // A flipped column is tabu for a few steps, so that it is not flipped straight back. The number is random, to break cycles.
    private const int LeastTenure = 3;
    private const int TenureSpread = 5;

    /// <summary>The search keeps its own z and weights, unless the best error falls below this part of what it has seen.</summary>
    private const double RestartRatio = 0.9;

    // The ambition is the part of the way from the best error to the lower bound at which the aim lies. It doubles when an aim is met,
    // and falls when the search is stuck, at last to zero, which asks for any gain at all. The nudge lifts it from there.
    private const double FirstAmbition = 0.25;
    private const double MostAmbition = 0.5;
    private const double LeastAmbition = 1e-3;
    private const double AmbitionNudge = 1e-4;
    private const double AmbitionFall = 4;

    // The search is stuck after this many steps at one aim. More rows need more steps to mend.
    private const int LeastPatience = 200;
    private const int PatiencePerRow = 2;

    /// <summary>Keeps the aim below the best error in spite of rounding errors.</summary>
    private const double AimMargin = 1e-13;

    // The work of a step, with its entries counted by what is done with them, and that of a new aim.
    private const double WorkPerStep = 40;
    private const double WorkPerEntry = 1.5;
    private const int EntriesPerScore = 4;
    private const int EntriesPerUpdate = 3;
    private const double AimWorkPerRow = 30;
    private const double AimWorkPerColumn = 1.0 / 8;

    // These stand for no column and no place. They are not nullable, to keep the steps and RowState small.
    private const int NoColumn = -1;
    private const int NotListed = -1;

    private readonly RowState[] rows = new RowState[model.Rows.Length];

    /// <summary>The rows that miss the aim, in the first <see cref="missingCount"/> places.</summary>
    private readonly int[] missing = new int[model.Rows.Length];

    private readonly long[] tabuUntil = new long[model.Columns.Length];
    private bool[] z = [];
    private int missingCount;
    private long steps;
    private long stepsWhenAimed;
    private double ambition = FirstAmbition;

    /// <summary>The least rough error that this search has reached or been told of.</summary>
    private double reached = double.PositiveInfinity;

    private bool IsStuck => steps - stepsWhenAimed > LeastPatience + (PatiencePerRow * rows.Length) && ambition > 0;

    public override void Work(Turn turn)
    {
        double best = model.Rough(turn.Best.Error);
        double lower = model.Rough(turn.Lower);
        if (z.Length == 0 || best < reached * RestartRatio)
        {
            Restart(turn.Best.Z);
        }

        reached = Math.Min(reached, best);
        bool[]? found = null;
        try
        {
            bool hasAim = TryAim(lower);
            while (hasAim && turn.Spend(WorkPerStep))
            {
                if (missingCount > 0 && !IsStuck)
                {
                    double work = Step();
                    turn.Spend(work);
                    continue;
                }

                if (missingCount == 0)
                {
                    found = [.. z];
                    reached = model.Rows.Select((row, i) => row.RoughError(rows[i].Sum)).Max();
                    ambition = Math.Min(MostAmbition, (2 * ambition) + AmbitionNudge);
                }
                else
                {
                    ambition = ambition < LeastAmbition ? 0 : ambition / AmbitionFall;
                }

                hasAim = TryAim(lower);
                turn.Spend((AimWorkPerRow * rows.Length) + (AimWorkPerColumn * z.Length));
            }
        }
        finally
        {
            // An exact evaluation is dear, so only the last find is offered, even if the deadline ends the turn.
            if (found is not null)
            {
                turn.Offer(found);
            }
        }
    }

    private void Restart(bool[] start)
    {
        z = [.. start];
        for (int i = 0; i < rows.Length; i++)
        {
            double unit = 1 / model.Rows[i].TypicalEntry;
            rows[i] = new RowState { Sum = model.Rows[i].Sum(z), Weight = unit, WeightStep = unit };
        }
    }

    /// <summary>Sets every row's window, a share of the way from the best error to the lower bound. False if a window is empty.</summary>
    private bool TryAim(double lower)
    {
        double level = double.IsFinite(reached) ? (reached - (ambition * (reached - lower))) * (1 - AimMargin) : reached;
        missingCount = 0;
        stepsWhenAimed = steps;
        bool isPossible = level > 0;
        for (int i = 0; i < rows.Length; i++)
        {
            (rows[i].Least, rows[i].Most) = model.Rows[i].RoughWindow(level);
            isPossible &= rows[i].Least <= rows[i].Most;
            rows[i].Place = NotListed;
            UpdateMiss(i);
        }

        return isPossible;
    }

    /// <summary>Makes one flip, unless all that would help the chosen row are tabu. Returns the work that it took.</summary>
    private double Step()
    {
        steps++;
        int index = missing[random.Next(missingCount)];
        ModelRow row = model.Rows[index];
        int length = row.Columns.Length;
        bool mustRise = rows[index].Sum < rows[index].Least;

        int chosen = NoColumn;
        double bestGain = double.NegativeInfinity;
        int scored = 0;
        int entries = 0;
        int k = random.Next(length);
        for (int tried = 0; tried < length && scored < MostCandidates; tried++)
        {
            if (length > LongestScannedRow)
            {
                k = random.Next(length);
            }
            else
            {
                k = k + 1 == length ? 0 : k + 1;
            }

            entries++;
            int column = row.Columns[k];
            bool flipRaises = (row.Coefficients[k] > 0) != z[column];
            if (flipRaises != mustRise || tabuUntil[column] > steps)
            {
                continue;
            }

            double gain = Gain(column);
            scored++;
            entries += EntriesPerScore + model.Columns[column].Length;

            // Of equal gains, the column that has rested longest wins.
            if (gain > bestGain || (gain == bestGain && tabuUntil[column] < tabuUntil[chosen]))
            {
                chosen = column;
                bestGain = gain;
            }
        }

        if (bestGain <= 0)
        {
            WeighMissingRows();
        }

        if (chosen != NoColumn)
        {
            Flip(chosen);
            entries += EntriesPerUpdate * model.Columns[chosen].Length;
        }

        return WorkPerEntry * entries;
    }

    /// <summary>How much a flip would lower the weighted sum of the rows' misses.</summary>
    private double Gain(int column)
    {
        double gain = 0;
        double sign = z[column] ? -1 : 1;
        foreach ((int i, double coefficient) in model.Columns[column])
        {
            ref RowState row = ref rows[i];
            gain += row.Weight * (row.Miss - row.MissAt(row.Sum + (sign * coefficient)));
        }

        return gain;
    }

    /// <summary>Makes the rows that miss heavier, or a sample of them if they are many.</summary>
    private void WeighMissingRows()
    {
        for (int k = 0; k < Math.Min(missingCount, MostReweighted); k++)
        {
            int place = missingCount > MostReweighted ? random.Next(missingCount) : k;
            ref RowState row = ref rows[missing[place]];
            row.Weight += row.WeightStep;
        }
    }

    private void Flip(int column)
    {
        foreach ((int i, double coefficient) in model.Columns[column])
        {
            rows[i].Sum += z[column] ? -coefficient : coefficient;
            UpdateMiss(i);
        }

        z[column] = !z[column];
        tabuUntil[column] = steps + LeastTenure + random.Next(TenureSpread);
    }

    /// <summary>Brings a row's miss, and the list of rows that miss, up to date with its sum.</summary>
    private void UpdateMiss(int i)
    {
        ref RowState row = ref rows[i];
        row.Miss = row.MissAt(row.Sum);
        if (row.Miss > 0 && row.Place == NotListed)
        {
            row.Place = missingCount;
            missing[missingCount] = i;
            missingCount++;
        }
        else if (row.Miss == 0 && row.Place != NotListed)
        {
            // The last row of the list fills the gap.
            Debug.Assert(missing[row.Place] == i, "A listed row knows its place.");
            missingCount--;
            int last = missing[missingCount];
            missing[row.Place] = last;
            rows[last].Place = row.Place;
            row.Place = NotListed;
        }
    }

    private struct RowState
    {
        public double Sum;

        // The window at the present aim, and how far the sum lies outside it.
        public double Least;
        public double Most;
        public double Miss;

        public double Weight;
        public double WeightStep;

        /// <summary>Where the row stands in the list of those that miss.</summary>
        public int Place;

        public readonly double MissAt(double sum) => double.MaxNative(double.MaxNative(Least - sum, sum - Most), 0);
    }
}
