namespace Lindisc.Formats.Totals;

/// <summary>A line that is the sum of others.</summary>
/// <param name="Line">The line.</param>
/// <param name="Parts">The others. Any that is a sum itself was found to be one earlier.</param>
/// <param name="IsExact">Whether they sum to it exactly, and not only up to rounding.</param>
internal sealed record Sum(int Line, int[] Parts, bool IsExact);

/// <summary>A line that should be the sum of some others, whether or not its numbers agree.</summary>
internal sealed record ExpectedSum(int Line, int[] Parts);

/// <summary>A cell of a total that its parts miss, and their sum in its place.</summary>
internal sealed record Mismatch(int Cell, Rational PartsSum);
