using Lindisc.Rounding.Model;

namespace Lindisc.Rounding.Engines;

/// <summary>Works out the slots of a sweep, column by column.</summary>
internal static class SweepPlan
{
    public static IEnumerable<List<SweepSlot>> SlotsByColumn(RoundingModel model, SumRange<double>[] windows)
    {
        double largestSoftChange = ModelRow.LargestSoftChange(model.Rows);
        RowCursor[] cursors = [.. model.Rows.Select((row, i) => new RowCursor(row, windows[i], row.FiniteWeight(largestSoftChange)))];
        List<RowCursor> open = [];
        List<SweepSlot> before = [];
        for (int j = 0; j < model.Columns.Length; j++)
        {
            open.AddRange(model.Columns[j].Select(entry => cursors[entry.Row]).Where(cursor => !cursor.HasStarted));
            List<SweepSlot> slots = [];
            foreach (RowCursor cursor in open)
            {
                int source = cursor.Slot;
                double coefficient = cursor.Pass(j);
                int place = PlaceOf(slots, source, coefficient);
                if (place == slots.Count)
                {
                    double idealBefore = source == SweepSlot.NoSource ? 0 : before[source].Ideal;
                    slots.Add(new SweepSlot(source, coefficient) { Ideal = idealBefore + (coefficient * model.Fractions[j]) });
                }

                cursor.Slot = place;
                cursor.Constrain(slots[place]);
            }

            open.RemoveAll(cursor => cursor.HasEnded);
            before = slots;
            yield return slots;
        }
    }

    /// <summary>The place of the slot that adds a coefficient to a source, or the end of the list if there is none.</summary>
    private static int PlaceOf(List<SweepSlot> slots, int source, double coefficient)
    {
        int place = 0;
        while (place < slots.Count && (slots[place].Source != source || slots[place].Coefficient != coefficient))
        {
            place++;
        }

        return place;
    }

    /// <summary>How far the plan has come along one row.</summary>
    private sealed class RowCursor(ModelRow row, SumRange<double> window, double weight)
    {
        private int entriesPassed;

        // What the columns still to come can add.
        private double leastToCome = row.LeastSum;
        private double mostToCome = row.GreatestSum;

        /// <summary>The slot that holds the row's partial sum.</summary>
        public int Slot { get; set; } = SweepSlot.NoSource;

        public bool HasStarted => entriesPassed > 0;

        public bool HasEnded => entriesPassed == row.Columns.Length;

        /// <summary>Goes past a column, and returns the row's coefficient there.</summary>
        public double Pass(int column)
        {
            if (row.Columns[entriesPassed] != column)
            {
                return 0;
            }

            double coefficient = row.Coefficients[entriesPassed];
            entriesPassed++;
            leastToCome -= Math.Min(coefficient, 0);
            mostToCome -= Math.Max(coefficient, 0);
            return coefficient;
        }

        /// <summary>Adds what this row asks of its slot.</summary>
        public void Constrain(SweepSlot slot)
        {
            slot.Least = Math.Max(slot.Least, window.Least - mostToCome);
            slot.Most = Math.Min(slot.Most, window.Most - leastToCome);
            if (HasEnded)
            {
                slot.EndingRows.Add(row);
            }
            else
            {
                slot.Weight = Math.Max(slot.Weight, weight);
            }
        }
    }
}
