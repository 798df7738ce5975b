namespace Lindisc.Bounds.Factorisations;

/// <summary>A matrix as a sum of outer products, in floating point. Each term is a vector along either side of the matrix.</summary>
/// <param name="Short">The terms' vectors along the shorter side.</param>
/// <param name="Long">Those along the longer side.</param>
/// <param name="ShortNorm">The largest norm, over the terms, at any place on the shorter side.</param>
/// <param name="LongNorm">The same on the longer side.</param>
internal sealed record FloatingFactors(double[][] Short, double[][] Long, double ShortNorm, double LongNorm)
{
    /// <summary>An upper bound on the γ₂ norm.</summary>
    public double Gamma => ShortNorm * LongNorm;
}
