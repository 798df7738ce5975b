using System.Diagnostics;
using Lindisc.Numbers;

namespace Lindisc.Bounds.Factorisations;

/// <summary>
/// Approaches the γ₂ norm from both sides, in floating point. It is the largest trace norm of √p·M·√q over weights p and q that each
/// sum to 1 (Lee, Shraibman and Špalek, 2008). The singular value decomposition UΣVᵀ of that matrix gives the factors U√Σ/√p and
/// V√Σ/√q of M, and each round moves weight to where they are longest.
/// </summary>
internal sealed class GammaIteration
{
    /// <summary>The rounding errors of the Gram matrix hide the eigenvalues below this part of the largest.</summary>
    private const double LeastEigenvalue = 1e-14;

    /// <summary>No weight falls below this part of the mean. The factors divide by the weights, and a weight may be needed again.</summary>
    private const double LeastWeight = 1e-4;

    private readonly double[][] lines;
    private readonly double[] shortWeights;
    private readonly double[] longWeights;

    /// <param name="lines">M, as its rows or its columns, whichever are fewer. Its largest magnitude is about 1.</param>
    public GammaIteration(double[][] lines)
    {
        Debug.Assert(lines.Length <= lines[0].Length, "The Gram matrix is that of the shorter side.");
        this.lines = lines;
        shortWeights = [.. Enumerable.Repeat(1.0 / lines.Length, lines.Length)];
        longWeights = [.. Enumerable.Repeat(1.0 / lines[0].Length, lines[0].Length)];
        Lower = lines.Max(line => Math.Max(line.Max(), -line.Min()));
    }

    /// <summary>No factorisation is below this: the largest magnitude, or the largest trace norm so far.</summary>
    public double Lower { get; private set; }

    /// <summary>The best factors so far.</summary>
    public FloatingFactors? Best { get; private set; }

    public int Rounds { get; private set; }

    /// <summary>If it is stopped, nothing has changed.</summary>
    public void RunRound(Deadline deadline)
    {
        double[] rootWeights = Array.ConvertAll(shortWeights, Math.Sqrt);
        SymmetricEigen eigen = new(WeightedGram(rootWeights, deadline), deadline);
        double floor = LeastEigenvalue * eigen.Values.Max();
        double[][] shortTerms = eigen.Basis;
        double[][] longTerms = new double[lines.Length][];
        for (int k = 0; k < lines.Length; k++)
        {
            deadline.ThrowIfExpired();

            // The basis is orthonormal, so the terms add up to M whatever stands for the singular values.
            double rootSingular = Math.Sqrt(Math.Sqrt(Math.Max(eigen.Values[k], floor)));
            longTerms[k] = new double[longWeights.Length];
            for (int j = 0; j < lines.Length; j++)
            {
                Vectors.AddMultiple(longTerms[k], lines[j], shortTerms[k][j] * rootWeights[j] / rootSingular);
                shortTerms[k][j] *= rootSingular / rootWeights[j];
            }
        }

        double shortNorm = Reweigh(shortWeights, shortTerms);
        double longNorm = Reweigh(longWeights, longTerms);
        if (Best is null || shortNorm * longNorm < Best.Gamma)
        {
            Best = new FloatingFactors(shortTerms, longTerms, shortNorm, longNorm);
        }

        double traceNorm = eigen.Values.Where(value => value > floor).Sum(Math.Sqrt);
        Lower = Math.Max(Lower, traceNorm);
        Rounds++;
    }

    /// <summary>Moves one side's weights to where its factor is longest, and returns that greatest length.</summary>
    private static double Reweigh(double[] weights, double[][] terms)
    {
        double[] squares = new double[weights.Length];
        foreach (double[] term in terms)
        {
            for (int i = 0; i < squares.Length; i++)
            {
                squares[i] += term[i] * term[i];
            }
        }

        // The plain step is by the square of the length. The cube takes about a third fewer rounds, and the fourth power may oscillate.
        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] *= squares[i] * Math.Sqrt(squares[i]);
        }

        double least = LeastWeight * Vectors.Sum(weights) / weights.Length;
        double total = weights.Sum(weight => weight + least);
        foreach (ref double weight in weights.AsSpan())
        {
            weight = (weight + least) / total;
        }

        return Math.Sqrt(squares.Max());
    }

    private double[][] WeightedGram(double[] rootWeights, Deadline deadline)
    {
        double[][] gram = Array.ConvertAll(lines, _ => new double[lines.Length]);
        double[] weighted = new double[longWeights.Length];
        for (int j = 0; j < lines.Length; j++)
        {
            deadline.ThrowIfExpired();
            for (int i = 0; i < weighted.Length; i++)
            {
                weighted[i] = lines[j][i] * longWeights[i];
            }

            for (int k = 0; k <= j; k++)
            {
                gram[j][k] = Vectors.Dot(weighted, lines[k]) * rootWeights[j] * rootWeights[k];
                gram[k][j] = gram[j][k];
            }
        }

        return gram;
    }
}
