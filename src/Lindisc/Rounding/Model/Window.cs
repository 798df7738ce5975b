using Lindisc.Matrices;

namespace Lindisc.Rounding.Model;

/// <summary>A row over 0/1 choices, and the limits of its total. Null is no limit.</summary>
internal sealed record Window(MatrixRow Row, Rational? Least, Rational? Most);
