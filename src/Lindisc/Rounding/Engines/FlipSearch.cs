using Lindisc.Numbers;

namespace Lindisc.Rounding.Engines;

/// <summary>
/// Local search with row weights, for sparse rows and entries of few sizes. It aims below the best error, picks a row that misses
/// that aim, and makes the best flip that helps the row and was not just made. Where no flip gains, the rows that miss get heavier.
/// </summary>
internal sealed class FlipSearch(RoundingModel model, RandomSource random) : Engine
{
    private const int MostCandidates = 48, MostBumps = 32;

    private readonly RowState[] rows = new RowState[model.Rows.Length];
    private readonly int[] missing = new int[model.Rows.Length];
    private readonly long[] frozenUntil = new long[model.Columns.Length];
    private bool[] z = [];
    private int missingCount;
    private long steps, stepsAtAim;
    private double reached = double.PositiveInfinity, ambition = 0.25;

    public override void Work(Turn turn)
    {
        double best = model.Rough(turn.Best.Error), floor = model.Rough(turn.Lower);
        if (z.Length == 0 || best < reached * 0.9)
        {
            Restart(turn.Best.Z);
        }

        reached = Math.Min(reached, best);
        bool[]? found = null;
        try
        {
            for (bool possible = Aim(floor); possible && turn.Spend(40);)
            {
                if (missingCount == 0)
                {
                    (found, reached) = ([.. z], model.Rows.Select((row, i) => row.RoughError(rows[i].Sum)).Max());
                    ambition = Math.Min(0.5, (2 * ambition) + 1e-4);
                }
                else if (steps - stepsAtAim > 200 + (2 * rows.Length) && ambition > 0)
                {
                    ambition = ambition < 1e-3 ? 0 : ambition / 4;
                }
                else
                {
                    turn.Spend(Step());
                    continue;
                }

                possible = Aim(floor);
                turn.Spend((30.0 * rows.Length) + (z.Length / 8.0));
            }
        }
        finally
        {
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
            double unit = 1 / model.Rows[i].Typical;
            rows[i] = new RowState { Sum = model.Rows[i].Sum(z), Weight = unit, Unit = unit };
        }
    }

    /// <summary>Sets every row's window, a share of the way from the best error to the lower bound. False if a window is empty.</summary>
    private bool Aim(double floor)
    {
        double level = double.IsFinite(reached) ? (reached - (ambition * (reached - floor))) * (1 - 1e-13) : reached;
        (missingCount, stepsAtAim) = (0, steps);
        bool possible = level > 0;
        for (int i = 0; i < rows.Length; i++)
        {
            (rows[i].Least, rows[i].Most) = model.Rows[i].RoughWindow(level);
            possible &= rows[i].Least <= rows[i].Most;
            rows[i].Place = -1;
            Note(i);
        }

        return possible;
    }

    /// <summary>Makes one flip, and returns the work it took.</summary>
    private double Step()
    {
        steps++;
        int index = missing[random.Next(missingCount)], length = model.Rows[index].Columns.Length, chosen = -1, entries = 0;
        ModelRow row = model.Rows[index];
        bool raise = rows[index].Sum < rows[index].Least;
        double bestGain = double.NegativeInfinity;
        for (int tried = 0, scored = 0, k = random.Next(length); tried < length && scored < MostCandidates; tried++, entries++)
        {
            k = length > 8 * MostCandidates ? random.Next(length) : k + 1 == length ? 0 : k + 1;
            int column = row.Columns[k];
            if ((row.Coefficients[k] > 0 != z[column]) == raise && frozenUntil[column] <= steps)
            {
                double gain = Gain(column);
                (scored, entries) = (scored + 1, entries + 4 + model.Columns[column].Length);
                (chosen, bestGain) = gain > bestGain || (gain == bestGain && frozenUntil[column] < frozenUntil[chosen])
                    ? (column, gain)
                    : (chosen, bestGain);
            }
        }

        for (int k = 0; bestGain <= 0 && k < Math.Min(missingCount, MostBumps); k++)
        {
            ref RowState heavier = ref rows[missing[missingCount > MostBumps ? random.Next(missingCount) : k]];
            heavier.Weight += heavier.Unit;
        }

        if (chosen >= 0)
        {
            foreach ((int i, double coefficient) in model.Columns[chosen])
            {
                rows[i].Sum += z[chosen] ? -coefficient : coefficient;
                Note(i);
            }

            (z[chosen], frozenUntil[chosen]) = (!z[chosen], steps + 3 + random.Next(5));
            entries += 3 * model.Columns[chosen].Length;
        }

        return 1.5 * entries;
    }

    private double Gain(int column)
    {
        double gain = 0, sign = z[column] ? -1 : 1;
        foreach ((int i, double coefficient) in model.Columns[column])
        {
            ref RowState row = ref rows[i];
            gain += row.Weight * (row.Miss - row.MissAt(row.Sum + (sign * coefficient)));
        }

        return gain;
    }

    /// <summary>Keeps the list of rows that miss up to date with one row's sum.</summary>
    private void Note(int i)
    {
        ref RowState row = ref rows[i];
        row.Miss = row.MissAt(row.Sum);
        if (row.Miss > 0 && row.Place < 0)
        {
            missing[row.Place = missingCount++] = i;
        }
        else if (row.Miss == 0 && row.Place >= 0)
        {
            int last = missing[row.Place] = missing[--missingCount];
            rows[last].Place = row.Place;
            row.Place = -1;
        }
    }

    private struct RowState
    {
        public double Sum, Least, Most, Miss, Weight, Unit;
        public int Place;

        public readonly double MissAt(double sum) => double.MaxNative(double.MaxNative(Least - sum, sum - Most), 0);
    }
}
