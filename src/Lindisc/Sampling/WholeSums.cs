using Lindisc.Numbers;

namespace Lindisc.Sampling;

/// <summary>Probabilities that were meant to have a whole sum, but were written with too few decimals to have it.</summary>
internal static class WholeSums
{
    private const double MostOff = 0.25, MostShare = 0.025, SmallShare = 0.002, LeastShareOfUnits = 0.75, Noise = 1e-9;

    /// <summary>
    /// Makes whole the sums of the strata, if the last decimal can explain most of them, and then that of the other units. Returns the
    /// largest change.
    /// </summary>
    public static double Repair(double[] probabilities, RationalVector written, int[][] strata, bool areExact)
    {
        double lastPlace = areExact ? 0 : LastPlace(probabilities, written);
        int[][] open = Array.ConvertAll(strata, units => Array.FindAll(units, unit => probabilities[unit] is > 0 and < 1));
        double Share(IEnumerable<int[]> some) => some.Sum(units => units.Length) / (1e-9 + open.Sum(units => units.Length));

        // Among many strata some sums are near a whole number by chance, so they count only if most are.
        ILookup<bool, int[]> byStratum = open.ToLookup(MeantWhole);
        bool stratified = Share(byStratum[true]) >= LeastShareOfUnits;
        int[] rest = [.. (stratified ? byStratum[false] : open.Where(units => Off(units) > Noise)).SelectMany(units => units)];
        int[][] repaired = [.. stratified ? byStratum[true] : [], .. MeantWhole(rest) ? [rest] : Array.Empty<int[]>()];
        double largest = repaired.Select(Off).DefaultIfEmpty().Max();
        Array.ForEach(repaired, units => MoveSum(probabilities, units, Math.Round(Sum(units))));
        return largest;

        double Sum(int[] units) => units.Sum(unit => probabilities[unit]);

        double Off(int[] units) => Math.Abs(Sum(units) - Math.Round(Sum(units)));

        bool MeantWhole(int[] units)
        {
            (double off, double sum) = (Off(units), Sum(units));
            bool small = (off < MostOff - Noise && off <= MostShare * sum)
                || (lastPlace < 0.005 && off < 0.5 - Noise && off <= SmallShare * sum);
            return off <= Noise * (1 + sum) || (off <= units.Length * lastPlace / 2 && small);
        }
    }

    /// <summary>Gives some fractions a new sum, by shrinking them all towards 0, or all towards 1.</summary>
    public static void MoveSum(double[] fractions, int[] units, double target)
    {
        // The excess is summed entry by entry, so that it is precise however long the sum.
        double mean = target / units.Length, excess = units.Sum(unit => fractions[unit] - mean);
        double share = excess / (excess > 0 ? target + excess : units.Length - target - excess);
        foreach (int unit in excess == 0 ? [] : units)
        {
            fractions[unit] = Math.Clamp(fractions[unit] - (share * (excess > 0 ? fractions[unit] : 1 - fractions[unit])), 0, 1);
        }
    }

    /// <summary>
    /// The size of the last decimal of the largest fractions. Zero for a single decimal, or for numbers that are no short decimals.
    /// </summary>
    private static double LastPlace(double[] probabilities, RationalVector written)
    {
        int decimals = Enumerable.Range(0, 19).FirstOrDefault(d => (BigInteger.Pow(10, d) % written.Denominator).IsZero, -1);
        if (decimals < 2)
        {
            return 0;
        }

        // Written to so many significant digits, the largest numbers have the fewest decimals.
        double decade = Math.Pow(10, Math.Floor(Math.Log10(probabilities.Where(p => p < 1).DefaultIfEmpty().Max())));
        BigInteger factor = Integers.GreatestCommonDivisor(Enumerable.Range(0, probabilities.Length)
            .Where(unit => probabilities[unit] >= decade).Take(1000).Select(written.Numerator).Append(written.Denominator));
        int used = Enumerable.Range(0, 19).First(d => (BigInteger.Pow(10, d) * factor % written.Denominator).IsZero);
        return Math.Pow(10, -Math.Max(used, Math.Max(2, decimals - 3)));
    }
}
