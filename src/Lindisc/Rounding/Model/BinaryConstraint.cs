namespace Lindisc.Rounding.Model;

/// <summary>Least ≤ Σ Coefficients[k] · z[Columns[k]] ≤ Most.</summary>
internal sealed record BinaryConstraint(int[] Columns, long[] Coefficients, long Least, long Most);
