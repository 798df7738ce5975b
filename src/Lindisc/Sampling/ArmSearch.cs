using Lindisc.Numbers;

namespace Lindisc.Sampling;

/// <summary>
/// Lowers the imbalance of an assignment by swaps within strata, which keep each arm's number of items there. Its effort is counted in
/// arithmetic and not in time, so that a seed repeats the result.
/// </summary>
/// <param name="imbalance">The assignment, which is changed in place.</param>
/// <param name="strata">The items of each stratum that may change their arm.</param>
/// <param name="random">The coin.</param>
/// <param name="deadline">Breaks off the search.</param>
internal sealed class ArmSearch(ArmImbalance imbalance, int[][] strata, RandomSource random, Deadline deadline)
{
    /// <summary>The partners that an item tries in a light pass. So few leave a great many possible outcomes.</summary>
    private const int FewPartners = 8;

    /// <summary>The partners that an item tries in a full search. In a large stratum, more would cost more than they gain.</summary>
    private const int ManyPartners = 128;

    /// <summary>Restarts from near the best assignment. On a hundred units, further ones gain little.</summary>
    private const int Kicks = 60;

    /// <summary>The random swaps of a kick. The next descent would simply undo one or two.</summary>
    private const int SwapsPerKick = 4;

    /// <summary>The features that a search may read, which takes about a second.</summary>
    private const long Budget = 1_000_000_000;

    /// <summary>What a trial costs apart from its features, in the same measure.</summary>
    private const int TrialOverhead = 24;

    /// <summary>A smaller gain may be a rounding error. The features are of the order of 1, so it is of no use either.</summary>
    private const double LeastGain = 1e-7;

    /// <summary>Each item that may change its arm, with the others of its stratum.</summary>
    private readonly (int Item, int[] Stratum)[] turns = [.. strata.SelectMany(stratum => stratum.Select(item => (item, stratum)))];

    private long work;

    /// <summary>Whether an item may also change its arm without a partner. No arm is ever emptied.</summary>
    public bool AllowsMoves { get; init; }

    private bool HasBudget => work < Budget;

    /// <summary>Gives each item one chance to swap with one of a few partners.</summary>
    public void PassLightly() => Pass(FewPartners);

    /// <summary>Iterated local search: descends to a local minimum, kicks it, descends again, and keeps the better of the two.</summary>
    public void Minimise()
    {
        Descend();
        int[] best = [.. imbalance.Arms];
        double least = imbalance.Value();
        for (int kick = 0; kick < Kicks && HasBudget && turns.Length > 0 && least > LeastGain; kick++)
        {
            Kick();
            Descend();
            double value = imbalance.Value();
            if (value < least)
            {
                least = value;
                imbalance.Arms.CopyTo(best, 0);
            }

            imbalance.MoveAll(best);
        }
    }

    private void Descend()
    {
        bool hasImproved = true;
        while (hasImproved)
        {
            hasImproved = Pass(ManyPartners);
        }
    }

    private void Kick()
    {
        for (int swap = 0; swap < SwapsPerKick; swap++)
        {
            (int item, int[] stratum) = turns[random.Next(turns.Length)];
            imbalance.Swap(item, stratum[random.Next(stratum.Length)]);
        }
    }

    /// <summary>Tries the items in random order, and tells whether any changed its arm.</summary>
    private bool Pass(int partners)
    {
        random.Shuffle(turns.AsSpan());
        bool hasImproved = false;
        for (int turn = 0; turn < turns.Length && HasBudget; turn++)
        {
            deadline.ThrowIfExpired();
            (int item, int[] stratum) = turns[turn];
            hasImproved |= AllowsMoves && TryMove(item);
            hasImproved |= TrySwap(item, stratum, Math.Min(partners, stratum.Length));
        }

        return hasImproved;
    }

    /// <summary>Makes the best swap that helps. It tries all of the stratum, or else partners at random.</summary>
    private bool TrySwap(int item, int[] stratum, int partners)
    {
        int[] arms = imbalance.Arms;
        int best = item;
        double least = -LeastGain;
        for (int k = 0; k < partners; k++)
        {
            int partner = stratum[partners == stratum.Length ? k : random.Next(stratum.Length)];
            double cost = arms[partner] == arms[item] ? 0 : imbalance.SwapCost(item, partner);
            if (cost < least)
            {
                least = cost;
                best = partner;
            }
        }

        Spend(partners);
        if (best != item)
        {
            imbalance.Swap(item, best);
        }

        return best != item;
    }

    /// <summary>Makes the best move that helps.</summary>
    private bool TryMove(int item)
    {
        int from = imbalance.Arms[item];
        if (imbalance.ItemsIn(from) == 1)
        {
            return false;
        }

        int best = from;
        double least = -LeastGain;
        for (int arm = 0; arm < imbalance.ArmCount; arm++)
        {
            double cost = arm == from ? 0 : imbalance.MoveCost(item, arm);
            if (cost < least)
            {
                least = cost;
                best = arm;
            }
        }

        Spend(imbalance.ArmCount);
        if (best != from)
        {
            imbalance.Move(item, best);
        }

        return best != from;
    }

    private void Spend(int trials) => work += (long)trials * (imbalance.Width + TrialOverhead);
}
