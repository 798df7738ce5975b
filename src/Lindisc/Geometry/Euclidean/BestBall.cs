using System.Diagnostics;
using Lindisc.Geometry.Balls;

namespace Lindisc.Geometry.Euclidean;

/// <summary>The largest empty ball that any thread has found, and the least upper bound that is proven.</summary>
internal sealed class BestBall(BallBracket start, Action<Rational, Rational>? report)
{
    private readonly Lock gate = new();
    private volatile BallBracket answer = start;

    public BallBracket Answer => answer;

    public bool IsClosed => answer.Lower == answer.Upper;

    /// <summary>Whether the radius √squared / denominator is larger.</summary>
    public bool IsBeatenBy(BigInteger squared, BigInteger denominator)
    {
        Rational best = answer.Lower;
        return squared * best.Denominator > best.Numerator * denominator * denominator;
    }

    /// <summary>Takes a point of the hull, with the squared distance to its nearest site over its denominator squared.</summary>
    public void Offer(BigInteger[] centre, BigInteger squared)
    {
        if (IsBeatenBy(squared, centre[^1]))
        {
            Offer(Array.ConvertAll(centre[..^1], value => new Rational(value, centre[^1])), new Rational(squared, centre[^1] * centre[^1]));
        }
    }

    /// <summary>Takes the centre of an empty ball, if it is the largest yet.</summary>
    public void Offer(Rational[] centre, Rational squaredRadius)
    {
        lock (gate)
        {
            if (squaredRadius > answer.Lower)
            {
                Debug.Assert(squaredRadius <= answer.Upper, "No empty ball is larger than the upper bound.");
                answer = new BallBracket(centre, squaredRadius, answer.Upper);
                report?.Invoke(answer.Lower, answer.Upper);
            }
        }
    }

    /// <summary>Records that no ball has a larger squared radius than this, unless it is the best one so far.</summary>
    public void Tighten(Rational bound)
    {
        lock (gate)
        {
            Rational upper = Rational.Max(bound, answer.Lower);
            if (upper < answer.Upper)
            {
                answer = answer with { Upper = upper };
                report?.Invoke(answer.Lower, answer.Upper);
            }
        }
    }
}
