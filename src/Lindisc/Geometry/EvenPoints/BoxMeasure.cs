namespace Lindisc.Geometry.EvenPoints;

/// <summary>Proven bounds on the largest error of a box, in points.</summary>
internal readonly record struct ErrorBracket(Rational Lower, Rational Upper);

/// <summary>The error over boxes anchored at the low corner, and over all boxes.</summary>
internal readonly record struct BoxErrors(ErrorBracket Anchored, ErrorBracket All);

/// <summary>
/// Measures a point set as finely as a budget of work allows. Masses are integers, in the narrowest type that holds the count
/// times the target's total, which bounds every sum.
/// </summary>
internal static class BoxMeasure
{
    private const double QuickWork = 8e6, FullWork = 6e8, AllBoxWork = 3e8;

    public static BoxErrors Of(Cloud points, Target target, double effort, Deadline deadline)
    {
        ErrorBracket anchored = Quick(points, target);
        Rational? all = null;
        try
        {
            if (anchored.Lower < anchored.Upper)
            {
                ErrorBracket fine = Anchored(points, target, FullWork * effort, deadline);
                anchored = new(Rational.Max(anchored.Lower, fine.Lower), Rational.Min(anchored.Upper, fine.Upper));
            }

            all = Bits(points, target) switch
            {
                < 62 => AllBoxes<long>.Error(points, target, AllBoxWork * effort, deadline),
                < 126 => AllBoxes<Int128>.Error(points, target, AllBoxWork * effort / 4, deadline),
                _ => null,
            };
        }
        catch (OperationCanceledException)
        {
            // The bounds so far stand.
        }

        // A box is a signed sum of 2^d anchored ones.
        Rational most = all ?? Rational.Min(target.Worst(points.Count), anchored.Upper * (BigInteger.One << points.Dimension));
        return new(anchored with { Upper = Rational.Min(anchored.Upper, most) }, new(all ?? anchored.Lower, most));
    }

    /// <summary>A bracket that is cheap enough to compare candidates by, and to take after the time is up.</summary>
    public static ErrorBracket Quick(Cloud points, Target target) => Anchored(points, target, QuickWork, Deadline.Never);

    public static ErrorBracket Anchored(Cloud points, Target target, double work, Deadline deadline)
    {
        deadline.ThrowIfExpired();
        double cells = work / points.Dimension;
        return Bits(points, target) switch
        {
            < 62 => new AnchoredGrid<long>(points, target, cells).Sweep(deadline),
            < 126 => new AnchoredGrid<Int128>(points, target, cells / 3).Sweep(deadline),
            _ => new AnchoredGrid<BigInteger>(points, target, cells / 100).Sweep(deadline),
        };
    }

    private static long Bits(Cloud points, Target target) => (target.Total(points.Dimension) * points.Count).GetBitLength();
}
