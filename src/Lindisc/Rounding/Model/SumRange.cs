namespace Lindisc.Rounding.Model;

/// <summary>The sums that a row may have, both ends included. It is empty if the least is above the most.</summary>
internal readonly record struct SumRange<T>(T Least, T Most);
