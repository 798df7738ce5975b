using Lindisc.Numbers;

namespace Lindisc.Tables.Sums;

/// <summary>
/// Looks for small whole coefficients with which some lines add up to nearly nothing, by the lattice reduction of Lenstra, Lenstra and
/// Lovász (1982). A vector of the lattice has a coefficient for each line, followed by what that combination leaves in each place, so a
/// true sum is a very short vector. Places are fed in one at a time, and vectors that have grown too long to matter are dropped, as in van
/// Hoeij and Novocin's gradual sub-lattice reduction (2010). That keeps the numbers small enough for doubles. It only proposes, so an error
/// of rounding can lose a sum, but never make one up.
/// </summary>
internal sealed class RelationLattice
{
    /// <summary>Lovász's constant. Nearer to 1, the basis is shorter and takes longer.</summary>
    private const double SwapBelow = 0.85;

    /// <summary>A place is fed in this much at a time. Squared, it leaves half of a double's digits for the small entries.</summary>
    private const double Stride = 1 << 13;

    /// <summary>The longest sums that are looked for have about this many lines.</summary>
    private const int MostTerms = 48;

    /// <summary>The variance of one figure's rounding error, in half units of its last digit.</summary>
    private const double NoisePerTerm = 1.0 / 3;

    private readonly int lines;
    private readonly double[][] basis;

    // The Gram–Schmidt coefficients, and the squared lengths of the orthogonal vectors.
    private readonly double[][] mu;
    private readonly double[] lengths;
    private int fed;

    public RelationLattice(int lines, int mostPlaces)
    {
        this.lines = lines;
        Rank = lines;
        basis = new double[lines][];
        mu = new double[lines][];
        lengths = new double[lines];
        for (int k = 0; k < lines; k++)
        {
            basis[k] = new double[lines + mostPlaces];
            basis[k][k] = 1;
            mu[k] = new double[lines];
        }
    }

    /// <summary>How many vectors are left. Every short relation is a combination of them.</summary>
    public int Rank { get; private set; }

    /// <summary>The arithmetic operations so far.</summary>
    public long Work { get; private set; }

    /// <summary>Demands that relations hold in one more place.</summary>
    /// <param name="figures">Each line's figure there, in half units of the last digit.</param>
    public void Feed(double[] figures)
    {
        int coordinate = lines + fed;
        fed++;
        double largest = basis.Take(Rank).Max(vector => Math.Abs(Vectors.Dot(vector.AsSpan(0, lines), figures)));
        double weight = Math.Min(1, Stride / largest);
        bool isFull = false;
        while (!isFull && Rank > 0)
        {
            isFull = weight == 1;
            foreach (double[] vector in basis.AsSpan(0, Rank))
            {
                vector[coordinate] = weight * Vectors.Dot(vector.AsSpan(0, lines), figures);
            }

            Reduce();
            weight = Math.Min(1, weight * Stride);

            // No vector shorter than the last orthogonal one involves the last vector of the basis.
            double longestSquared = Math.Min(lines, MostTerms) * (1 + (NoisePerTerm * fed));
            while (Rank > 0 && lengths[Rank - 1] > longestSquared)
            {
                Rank--;
            }
        }
    }

    /// <summary>The coefficients of the vectors that have only 0, 1 and −1, and that leave no more than rounding can.</summary>
    public IEnumerable<int[]> Relations()
    {
        foreach (double[] vector in basis.Take(Rank))
        {
            double[] coefficients = vector[..lines];
            int terms = coefficients.Count(coefficient => coefficient != 0);
            if (terms > 1 && coefficients.All(each => Math.Abs(each) <= 1) && vector[lines..].All(rest => Math.Abs(rest) <= terms))
            {
                yield return Array.ConvertAll(coefficients, coefficient => (int)coefficient);
            }
        }
    }

    private void Reduce()
    {
        Orthogonalise();

        // In exact arithmetic this many steps are ample. In doubles the loop could otherwise go round for ever.
        long stepsLeft = 200L * Rank * Rank;
        int k = 1;
        while (k < Rank && stepsLeft > 0)
        {
            stepsLeft--;
            Work += Rank;
            SizeReduce(k, k - 1);
            if (lengths[k] < (SwapBelow - (mu[k][k - 1] * mu[k][k - 1])) * lengths[k - 1])
            {
                Swap(k);
                k = Math.Max(1, k - 1);
                continue;
            }

            for (int j = k - 2; j >= 0; j--)
            {
                SizeReduce(k, j);
            }

            k++;
        }
    }

    private void Orthogonalise()
    {
        int width = lines + fed;
        double[] products = new double[Rank];
        for (int k = 0; k < Rank; k++)
        {
            for (int j = 0; j <= k; j++)
            {
                double product = Vectors.Dot(basis[k].AsSpan(0, width), basis[j].AsSpan(0, width));
                products[j] = product - Vectors.Dot(mu[j].AsSpan(0, j), products.AsSpan(0, j));
                if (j < k)
                {
                    mu[k][j] = products[j] / lengths[j];
                }
            }

            // Cancellation must not make a length vanish.
            lengths[k] = Math.Max(products[k], 1 / Stride);
        }

        Work += (long)Rank * Rank * width;
    }

    private void SizeReduce(int k, int j)
    {
        if (Math.Abs(mu[k][j]) > 0.5)
        {
            double multiple = Math.Round(mu[k][j]);
            Vectors.AddMultiple(basis[k].AsSpan(0, lines + fed), basis[j].AsSpan(0, lines + fed), -multiple);
            Vectors.AddMultiple(mu[k].AsSpan(0, j), mu[j].AsSpan(0, j), -multiple);
            mu[k][j] -= multiple;
            Work += lines;
        }
    }

    /// <summary>Exchanges a vector with the one before, and updates the orthogonalisation.</summary>
    private void Swap(int k)
    {
        double overlap = mu[k][k - 1];
        double length = lengths[k] + (overlap * overlap * lengths[k - 1]);
        double newOverlap = overlap * lengths[k - 1] / length;
        lengths[k] = lengths[k - 1] * lengths[k] / length;
        lengths[k - 1] = length;
        (basis[k], basis[k - 1]) = (basis[k - 1], basis[k]);
        (mu[k], mu[k - 1]) = (mu[k - 1], mu[k]);
        mu[k][k - 1] = newOverlap;
        for (int later = k + 1; later < Rank; later++)
        {
            double[] row = mu[later];
            double before = row[k];
            row[k] = row[k - 1] - (overlap * before);
            row[k - 1] = before + (newOverlap * row[k]);
        }
    }
}
