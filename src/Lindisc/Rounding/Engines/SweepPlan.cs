namespace Lindisc.Rounding.Engines;

/// <summary>
/// A partial sum that a sweep holds after one column. Rows that agree on all columns so far share one, so the nested rows of a
/// prefix sum need a single slot.
/// </summary>
/// <param name="source">The slot it continues, or −1 for a row that starts here.</param>
/// <param name="coefficient">What the column adds to it.</param>
internal sealed class Slot(int source, double coefficient)
{
    public int Source => source;

    public double Coefficient => coefficient;

    /// <summary>Outside these bounds some row can no longer reach its window.</summary>
    public double Least { get; set; } = double.NegativeInfinity;

    public double Most { get; set; } = double.PositiveInfinity;

    /// <summary>The partial sum at the fractional z.</summary>
    public double Ideal { get; set; }

    /// <summary>How much a distance from the ideal counts. Zero if all its rows end here, so that it says nothing of the future.</summary>
    public double Weight { get; set; }

    public List<ModelRow> Ending { get; } = [];
}

/// <summary>Works out the slots of a sweep, column by column.</summary>
internal static class SweepPlan
{
    public static IEnumerable<List<Slot>> Steps(RoundingModel model, (double Least, double Most)[] windows)
    {
        ModelRow[] rows = model.Rows;
        (int Slot, int Seen, double Least, double Greatest)[] state = Array.ConvertAll(rows, row => (-1, 0, row.Least, row.Greatest));
        double hard = rows.Max(row => double.IsFinite(row.Weight) ? row.Weight * row.Typical : (double?)null) ?? 1;
        List<int> open = [];
        List<Slot> before = [];
        for (int j = 0; j < model.Columns.Length; j++)
        {
            open.AddRange(model.Columns[j].Select(entry => entry.Row).Where(i => state[i].Seen == 0));
            List<Slot> slots = [];
            foreach (int i in open)
            {
                (int source, int seen, double least, double greatest) = state[i];
                double entry = rows[i].Columns[seen] == j ? rows[i].Coefficients[seen++] : 0;
                int place = 0;
                while (place < slots.Count && (slots[place].Source != source || slots[place].Coefficient != entry))
                {
                    place++;
                }

                if (place == slots.Count)
                {
                    slots.Add(new Slot(source, entry) { Ideal = (source < 0 ? 0 : before[source].Ideal) + (entry * model.Start[j]) });
                }

                // Least and greatest are what the columns still to come can add.
                state[i] = (place, seen, least - Math.Min(entry, 0), greatest - Math.Max(entry, 0));
                Slot slot = slots[place];
                (slot.Least, slot.Most) =
                    (Math.Max(slot.Least, windows[i].Least - state[i].Greatest), Math.Min(slot.Most, windows[i].Most - state[i].Least));
                if (seen == rows[i].Columns.Length)
                {
                    slot.Ending.Add(rows[i]);
                }
                else
                {
                    slot.Weight = Math.Max(slot.Weight, double.IsFinite(rows[i].Weight) ? rows[i].Weight : hard / rows[i].Typical);
                }
            }

            open.RemoveAll(i => state[i].Seen == rows[i].Columns.Length);
            yield return before = slots;
        }
    }
}
