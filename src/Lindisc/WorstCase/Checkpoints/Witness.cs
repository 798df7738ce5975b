using Lindisc.Numbers;

namespace Lindisc.WorstCase.Checkpoints;

/// <summary>A w that proves a lower bound.</summary>
/// <param name="FirstRow">Names its block.</param>
/// <param name="Depth">An unscaled depth that it is proven to have.</param>
/// <param name="Weights">Its entries in that block's columns.</param>
internal sealed record Witness(int FirstRow, Rational Depth, RationalVector Weights);
