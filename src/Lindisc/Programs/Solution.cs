namespace Lindisc.Programs;

/// <summary>A point within the variables' bounds, with its exact loss, its largest violation, and the first row that has it.</summary>
internal sealed record Solution(Rational[] X, Rational Loss, Rational Violation, int? WorstRow);
