using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc.WorstCase.Blocks;

/// <summary>
/// Estimates how many sites of a list lie near a box of the search, from the distances between random pairs of subset sums. At the
/// true radius there are few, but at the upper ladder's radii it can be much of the list.
/// </summary>
/// <remarks>Where it chooses sites on demand, a list took 12 to 93 times as long in the benchmark <c>alternatives</c>.</remarks>
internal sealed class SiteCrowding
{
    /// <summary>One pair is drawn for this many sites, which keeps the drawing cheap beside the listing.</summary>
    private const int SitesPerPair = 32;

    /// <summary>Only the order of magnitude matters, and this many pairs give it.</summary>
    private const int MostPairs = 4096;

    private readonly int sites;
    private readonly int sumBits;

    /// <summary>The pairs' ℓ∞ distances, in units of 2^sumBits.</summary>
    private readonly double[] distances;

    public SiteCrowding(IntegerMatrix matrix, int sites)
    {
        this.sites = sites;
        sumBits = matrix.SumBits;
        distances = new double[Math.Clamp(sites / SitesPerPair, 1, MostPairs)];
        double[][] rows = new double[matrix.RowCount][];
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = Array.ConvertAll(matrix.CopyRow(i), entry => Approximate(entry));
        }

        RandomSource random = new(1);
        double[] difference = new double[matrix.ColumnCount];
        for (int pair = 0; pair < distances.Length; pair++)
        {
            for (int j = 0; j < difference.Length; j++)
            {
                difference[j] = random.Next(2) - random.Next(2);
            }

            foreach (double[] row in rows)
            {
                distances[pair] = Math.Max(distances[pair], Math.Abs(Vectors.Dot(row, difference)));
            }
        }
    }

    /// <summary>About how many sites are at most this far from a typical box.</summary>
    public long Within(Rational distance)
    {
        double limit = Approximate(distance);
        double share = (double)distances.Count(apart => apart <= limit) / distances.Length;

        // Random sums fall in the crowded centre, but the smaller the radius, the more of the boxes lie near the sparse surface.
        // The square root is a rough fit to the times of random matrices with 14 to 19 columns.
        double discount = Math.Sqrt(share);
        return (long)(sites * share * discount);
    }

    private double Approximate(Rational value) => Doubles.Quotient(value.Numerator, value.Denominator << sumBits);
}
