using System.Runtime.CompilerServices;
using Lindisc.Covering.Regions;
using Lindisc.Covering.Sites;
using Lindisc.LinearPrograms;
using Lindisc.Proofs;

namespace Lindisc.Covering;

/// <summary>What one thread keeps from round to round.</summary>
internal sealed record Workshop(BoxLocator Locator, SiteFinder Finder, ProofWriter? Proof);

/// <summary>One thread's work at one radius.</summary>
internal abstract class Explorer
{
    /// <summary>The share of the search that this explorer has closed. Other threads may read it.</summary>
    public double Covered { get; protected set; }

    public long Nodes { get; protected set; }

    public static Explorer Create(CoverProblem problem, Rational radius, Workshop tools)
    {
        Ruler ruler = new(radius, problem.Region.Dimension, problem.Region.Bits);
        return ruler.WordBits switch
        {
            64 => new Explorer<long>(problem, ruler, tools),
            128 => new Explorer<Int128>(problem, ruler, tools),
            _ => new Explorer<BigInteger>(problem, ruler, tools),
        };
    }

    /// <summary>Covers a piece, or gives back what is left of it. Returns a deeper hole if it met one.</summary>
    /// <remarks><paramref name="look"/> is called every so many nodes, a power of two.</remarks>
    public abstract Hole? Explore(Piece piece, Frontier frontier, int nodesBetweenLooks, Action? look, Deadline deadline);
}

/// <summary>
/// The cover search on one piece. A box is closed if it misses the region. Otherwise it has a point of the region, some cube
/// holds that point, and the box is cut along one face of that cube. A point that no cube holds is a deeper hole.
/// </summary>
/// <remarks>
/// The locator and the finder only propose. A box is closed by integer arithmetic here, and when a proposal does not stand
/// up, <see cref="DecideExactly"/> settles the node without floating point.
/// </remarks>
internal sealed class Explorer<T> : Explorer
    where T : IBinaryInteger<T>
{
    private const double LongBox = 4;

    private readonly CoverProblem problem;
    private readonly Ruler ruler;
    private readonly BoxLocator locator;
    private readonly SiteFinder finder;
    private readonly ProofWriter? proof;
    private readonly SupportFunction<T> support;
    private readonly BoxStack<T> boxes;
    private readonly Site site;
    private readonly T unit, radius;
    private readonly double[] answer;
    private readonly long[] direction;

    public Explorer(CoverProblem problem, Ruler ruler, Workshop tools)
    {
        (this.problem, this.ruler) = (problem, ruler);
        (locator, finder, proof) = tools;
        (unit, radius) = (T.CreateChecked(ruler.Unit), T.CreateChecked(ruler.Radius));
        support = problem.Region.CreateSupport<T>();
        boxes = new BoxStack<T>(problem.Region.Dimension, ruler, locator, finder);
        site = problem.Sites.CreateSite();
        answer = new double[boxes.Padded];
        direction = new long[problem.Region.Dimension];
    }

    public override Hole? Explore(Piece piece, Frontier frontier, int nodesBetweenLooks, Action? look, Deadline deadline)
    {
        boxes.Load(piece.Close(), piece.Share);
        proof?.Begin(piece.Proof).Step("u"u8).Number(unit);
        try
        {
            while (!boxes.IsEmpty && !frontier.Halted)
            {
                if ((++Nodes & (nodesBetweenLooks - 1)) == 0)
                {
                    look?.Invoke();
                    if (frontier.WantsPiece && boxes.HasWaiting)
                    {
                        frontier.Give(boxes.TakeBottom(), after: piece);
                    }
                }

                double gauge = locator.Locate(boxes.Level, answer.AsSpan(0, direction.Length));
                bool settled = gauge < 1 - BoxLocator.Tie ? FollowProposal() : CloseIfOutside(gauge);
                if (!settled && DecideExactly(deadline) is Hole hole)
                {
                    return hole;
                }
            }

            return null;
        }
        finally
        {
            while (!boxes.IsEmpty)
            {
                frontier.Give(boxes.TakeBottom(), after: piece);
            }

            proof?.End();
        }
    }

    private bool FollowProposal() => finder.Propose(boxes.Level, boxes.ApproximateLower, boxes.ApproximateUpper, answer, site) switch
    {
        Proposal.Cube => CutAlongCube(),
        Proposal.Block => CloseIfBlockHolds(),
        _ => false,
    };

    private bool CloseIfBlockHolds()
    {
        for (int i = 0; i < direction.Length; i++)
        {
            if ((site.Coordinate<T>(i) * unit) - radius > boxes.Lower[i]
                || (T.CreateTruncating(site.Opposite[i]) * unit) + radius < boxes.Upper[i])
            {
                return false;
            }
        }

        proof?.Step("g"u8).Numbers<long>(site.Narrow).Numbers<long>(site.Opposite);
        Close();
        return true;
    }

    /// <summary>
    /// Cuts the box along the face of the site's cube that is farthest from the point: what lies beyond it is likely to miss
    /// the region. A box that is many cubes long is cut across its length instead. Returns false, and does nothing, if the cube
    /// misses the box.
    /// </summary>
    private bool CutAlongCube()
    {
        ReadOnlySpan<T> lower = boxes.Lower, upper = boxes.Upper;
        double reach = 2 * ruler.Approximate(radius);
        long farthest = 0;
        int faces = 0;
        bool misses = false;
        for (int i = 0; i < lower.Length; i++)
        {
            T centre = site.Coordinate<T>(i) * unit, low = centre - radius, high = centre + radius;
            double offset = ruler.Approximate(centre) - answer[i];
            double rank = reach + double.MaxNative(0, ruler.Approximate(upper[i] - lower[i]) - (LongBox * reach));
            misses |= (low >= upper[i]) | (high <= lower[i]);
            int below = Unsafe.BitCast<bool, byte>(low > lower[i]), above = Unsafe.BitCast<bool, byte>(high < upper[i]);
            faces += below + above;
            farthest = Larger(farthest, Larger(Rank(rank - offset, 2 * i) * below, Rank(rank + offset, (2 * i) + 1) * above));
        }

        if (misses)
        {
            return false;
        }

        if (faces == 0)
        {
            ProveCovered();
            Close();
            return true;
        }

        int row = (int)farthest >> 1;
        bool isUpper = (farthest & 1) == 1;
        T face = (site.Coordinate<T>(row) * unit) + (isUpper ? radius : -radius);
        if (faces == 1)
        {
            proof?.Step(isUpper ? "<"u8 : ">"u8).Number(row + 1).Number(face);
            ProveCovered();
            boxes.Shrink(row, face, keepAbove: isUpper);
        }
        else
        {
            proof?.Step(isUpper ? ">"u8 : "<"u8).Number(row + 1).Number(face);
            boxes.Split(row, face, firstAbove: isUpper);
        }

        return true;
    }

    /// <summary>A positive key that orders faces by distance and carries the face in its low half.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Rank(double distance, int face) =>
        (BitConverter.DoubleToInt64Bits(distance) & 0x7FFFFFFF00000000) | (1L << 32) | (uint)face;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Larger(long a, long b) => a - ((a - b) & ((a - b) >> 63));

    private bool CloseIfOutside(double gauge)
    {
        ReadOnlySpan<double> duals = answer.AsSpan(0, direction.Length);
        int most = ruler.MultiplierBits;

        // The fewer bits a clear case uses, the shorter its proof.
        bool outside =
            (gauge > 1 + BoxLocator.Tie && Multipliers.Round(duals, Math.Clamp(7 - Math.ILogB(gauge - 1), 7, most), direction)
                && Separates())
            || (Multipliers.Recover(duals, most, direction) && Separates())
            || (Multipliers.Round(duals, most, direction) && Separates());
        if (outside)
        {
            proof?.Step("l"u8).Numbers<long>(direction);
            Close();
        }

        return outside;
    }

    /// <summary>Whether λ·y is nowhere greater on the region than it is anywhere on the box.</summary>
    private bool Separates()
    {
        ReadOnlySpan<T> lower = boxes.Lower, upper = boxes.Upper;
        T least = T.Zero;
        for (int i = 0; i < direction.Length; i++)
        {
            long negative = direction[i] & (direction[i] >> 63);
            least += (T.CreateTruncating(direction[i] - negative) * lower[i]) + (T.CreateTruncating(negative) * upper[i]);
        }

        return support.At(direction) * unit <= least;
    }

    private Hole? DecideExactly(Deadline deadline)
    {
        boxes.ResetLocator();
        Innermost innermost = problem.Region.FindInnermost(boxes.Top, deadline);
        if (innermost.Margin.Sign <= 0)
        {
            proof?.Step("l"u8).Numbers<BigInteger>(innermost.Direction);
            Close();
            return null;
        }

        Rational exactRadius = new(ruler.Radius, ruler.Unit);
        Array.ConvertAll(innermost.Point, problem.Region.Approximate).CopyTo(answer, 0);
        if (!problem.Sites.Find(IntegerBox.Within(innermost.Point, exactRadius), answer, site, deadline))
        {
            return HolePolisher.TryDeepen(problem, innermost.Point, exactRadius, deadline) ?? throw new OperationCanceledException();
        }

        CutAlongCube();
        return null;
    }

    private void ProveCovered()
    {
        if (proof is not null)
        {
            problem.Sites.WriteLeaf(site, proof);
        }
    }

    private void Close() => Covered += boxes.Pop();
}
