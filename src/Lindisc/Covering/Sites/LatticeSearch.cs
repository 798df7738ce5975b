using System.Diagnostics;
using Lindisc.Covering.Regions;
using Lindisc.Lattices;
using Lindisc.LinearPrograms;
using Lindisc.Numbers;
using Lindisc.Proofs;

namespace Lindisc.Covering.Sites;

/// <summary>
/// Decides exactly whether some Bx with whole x lies in a box of integer points. The dual basis gives each entry of x a proven range.
/// Branch and bound then fixes the entries from the last, whose planes lie farthest apart in a reduced basis (Lenstra, 1983). A floating
/// program suggests each cut and each direction λ that parts a node from the box; integers check that.
/// </summary>
/// <param name="lattice">The lattice.</param>
/// <param name="proof">Takes the hole's tree.</param>
/// <param name="meter">Is charged for each node.</param>
internal sealed class LatticeSearch(Lattice lattice, ProofWriter? proof, WorkMeter meter)
{
    /// <summary>The size of λ, as in <see cref="ColumnSearch"/>.</summary>
    private const int MultiplierBits = 26;

    /// <summary>
    /// With a range of more bits, one step of an entry drowns in the floating program's errors, so every program is exact.
    /// </summary>
    private const int MostFloatingRangeBits = 20;

    /// <summary>
    /// A caller shuts out one site after another, so among more values than this it must get a near one, which the floating program
    /// does not look for.
    /// </summary>
    private const int MostValuesUnaimed = 32;

    /// <summary>An exact program costs about as much as this many nodes without one.</summary>
    private const int ExactNodeFactor = 60;

    /// <summary>A gauge closer to 1 than this says nothing about a node.</summary>
    private const double Unclear = 1e-7;

    /// <summary>The program cannot take a width of zero, so a fixed entry has this half-width.</summary>
    private const double FixedHalfWidth = 1e-11;

    /// <summary>Keeps a row's half-width, which the program divides by, from underflowing when the entries are huge.</summary>
    private const double LeastHalfWidth = 1e-100;

    /// <summary>Each side of the program's box lies one over this farther out, so that a point on the surface is inside.</summary>
    private const int WideningDivisor = 16;

    /// <summary>One tableau serves the whole search, since any basis is a valid start. It is rebuilt before errors pile up.</summary>
    private const int NodesBetweenResets = 1024;

    /// <summary>The node's range of each entry of x, with both ends.</summary>
    private readonly BigInteger[] least = new BigInteger[lattice.Rank], greatest = new BigInteger[lattice.Rank];

    /// <summary>The branchings above the node.</summary>
    private readonly Stack<Branching> path = [];

    private readonly ExchangeSimplex locator = new(lattice.Basis.Approximate);

    /// <summary>The floating program's last answer: y and then x, or a direction.</summary>
    private readonly double[] answer = new double[lattice.Dimension + lattice.Rank];

    private IntegerBox box = new([], []);
    private bool usesLocator;
    private int nodesUntilReset;

    /// <summary>One node, in rough nanoseconds: a few floating pivots, and a check in big integers.</summary>
    public static long NodeWork(Lattice lattice) => 1000 + (10L * lattice.Rank * (lattice.Dimension + lattice.Rank));

    /// <summary>Returns such an x, or null. Without one, the steps written to the proof show that there is none.</summary>
    public BigInteger[]? Find(IntegerBox searched, Deadline deadline)
    {
        box = searched;
        if (box.IsEmpty)
        {
            proof?.Step("e"u8);
            return null;
        }

        for (int j = 0; j < lattice.Rank; j++)
        {
            least[j] = -Integers.FloorDivide(-LeastOnBox(lattice.Duals[j]), lattice.DualSteps[j]);
            greatest[j] = Integers.FloorDivide(-LeastOnBox(Negate(lattice.Duals[j])), lattice.DualSteps[j]);
            if (least[j] > greatest[j])
            {
                WriteCutBelow(j);
                WriteLeaf(Negate(lattice.Duals[j]));
                return null;
            }
        }

        for (int j = 0; j < lattice.Rank; j++)
        {
            WriteCutBelow(j);
            WriteBranch(j, greatest[j]);
        }

        BigInteger[]? found = Search(deadline);
        for (int j = lattice.Rank - 1; j >= 0 && found is null; j--)
        {
            WriteLeaf(Negate(lattice.Duals[j]));
        }

        return found;
    }

    private static BigInteger[] Negate(BigInteger[] direction) => Array.ConvertAll(direction, BigInteger.Negate);

    private BigInteger[]? Search(Deadline deadline)
    {
        usesLocator = least.Concat(greatest).All(end => Integers.Bits(end) <= MostFloatingRangeBits);
        nodesUntilReset = 0;
        path.Clear();
        while (true)
        {
            meter.Charge(NodeWork(lattice));
            deadline.ThrowIfExpired();
            int column = LastFreeColumn();
            Verdict verdict = Examine(column, deadline);
            if (verdict.Direction is BigInteger[] direction)
            {
                WriteLeaf(direction);
                if (!TryBacktrack())
                {
                    return null;
                }
            }
            else if (column < 0)
            {
                return [.. least];
            }
            else
            {
                Branch(column, verdict.Suggested);
            }
        }
    }

    /// <summary>Negative if all are fixed.</summary>
    private int LastFreeColumn()
    {
        int column = lattice.Rank - 1;
        while (column >= 0 && least[column] == greatest[column])
        {
            column--;
        }

        return column;
    }

    private Verdict Examine(int column, Deadline deadline)
    {
        if (usesLocator)
        {
            double gauge = Locate();
            if (gauge > 1 && RoundedDirection() is BigInteger[] direction && Separates(direction))
            {
                return new Verdict(direction, 0);
            }

            bool isFewValues = column >= 0 && greatest[column] - least[column] <= MostValuesUnaimed;
            if (isFewValues && gauge < 1 - Unclear && double.IsFinite(answer[lattice.Dimension + column]))
            {
                return new Verdict(null, new BigInteger(Math.Round(answer[lattice.Dimension + column])));
            }
        }

        return column < 0 ? ExaminePoint() : ExamineExactly(column, deadline);
    }

    /// <summary>With every entry fixed, a row in which the point misses the box is the direction.</summary>
    private Verdict ExaminePoint()
    {
        BigInteger[] point = lattice.Point(least);
        for (int i = 0; i < point.Length; i++)
        {
            if (point[i] < box.Least[i] || point[i] > box.Greatest[i])
            {
                BigInteger[] axis = new BigInteger[point.Length];
                axis[i] = point[i] < box.Least[i] ? 1 : -1;
                return new Verdict(axis, 0);
            }
        }

        return new Verdict(null, 0);
    }

    private Verdict ExamineExactly(int column, Deadline deadline)
    {
        meter.Charge(ExactNodeFactor * NodeWork(lattice));
        NodeProgram program = new(lattice, least, greatest, freeCount: column + 1);
        Innermost innermost = box.Aim is null ? program.FindInnermost(box, deadline) : program.FindNearest(box, box.Aim, deadline);
        if (innermost.Margin.Sign < 0)
        {
            Debug.Assert(Separates(innermost.Direction), "The exact duals part the node from the closed box.");
            return new Verdict(innermost.Direction, 0);
        }

        Rational offset = innermost.Weights[column] * (greatest[column] - least[column]);
        return new Verdict(null, least[column] + Integers.NearestQuotient(offset.Numerator, offset.Denominator));
    }

    /// <summary>
    /// Cuts a range next to the suggested value, and takes first the part that holds it. A proof's parts come in ascending order.
    /// </summary>
    private void Branch(int column, BigInteger suggested)
    {
        BigInteger value = BigInteger.Clamp(suggested, least[column], greatest[column]);
        bool isAbove = value == greatest[column];
        BigInteger cut = isAbove ? value - 1 : value;
        WriteBranch(column, cut);
        Branching branching = new(column, least[column], greatest[column], cut, IsAbove: isAbove && proof is null, IsSecond: false);
        Enter(branching);
    }

    private void Enter(Branching branching)
    {
        path.Push(branching);
        if (branching.IsAbove)
        {
            SetRange(branching.Column, branching.Cut + 1, branching.Greatest);
        }
        else
        {
            SetRange(branching.Column, branching.Least, branching.Cut);
        }
    }

    /// <summary>Goes to the deepest second part that is untried. False if there is none.</summary>
    private bool TryBacktrack()
    {
        while (path.TryPop(out Branching branching))
        {
            if (!branching.IsSecond)
            {
                Enter(branching with { IsAbove = !branching.IsAbove, IsSecond = true });
                return true;
            }

            SetRange(branching.Column, branching.Least, branching.Greatest);
        }

        return false;
    }

    private void SetRange(int column, BigInteger from, BigInteger to)
    {
        least[column] = from;
        greatest[column] = to;
        if (usesLocator)
        {
            SetLocatorRange(column);
        }
    }

    private void SetLocatorRange(int column)
    {
        double from = (double)least[column];
        double to = (double)greatest[column];
        locator.SetRange(level: 0, lattice.Dimension + column, (from + to) / 2, Math.Max(FixedHalfWidth, (to - from) / 2));
    }

    private double Locate()
    {
        if (nodesUntilReset == 0)
        {
            ResetLocator();
            nodesUntilReset = NodesBetweenResets;
        }

        nodesUntilReset--;
        return locator.Locate(level: 0, answer);
    }

    private void ResetLocator()
    {
        locator.Reset(level: 0);
        BigInteger unit = BigInteger.One << lattice.Basis.SumBits;
        for (int i = 0; i < lattice.Dimension; i++)
        {
            BigInteger width = box.Greatest[i] - box.Least[i];
            double centre = Doubles.Quotient(box.Least[i] + box.Greatest[i], 2 * unit);
            double halfWidth = Doubles.Quotient((WideningDivisor / 2 * width) + 1, WideningDivisor * unit);
            locator.SetRange(level: 0, i, centre, Math.Max(halfWidth, LeastHalfWidth));
        }

        for (int j = 0; j < lattice.Rank; j++)
        {
            SetLocatorRange(j);
        }
    }

    private BigInteger[]? RoundedDirection()
    {
        long[] whole = new long[lattice.Dimension];
        bool isFinite = Multipliers.Round(answer.AsSpan(0, whole.Length), MultiplierBits, whole);
        return isFinite ? Array.ConvertAll(whole, multiplier => (BigInteger)multiplier) : null;
    }

    /// <summary>Whether the least λ·y on the box is above the greatest λ·Bx that the ranges allow.</summary>
    private bool Separates(BigInteger[] direction)
    {
        int[] rows = [.. Enumerable.Range(0, direction.Length).Where(i => !direction[i].IsZero)];
        BigInteger gap = LeastOnBox(direction);
        for (int j = 0; j < lattice.Rank; j++)
        {
            BigInteger weight = BigInteger.Zero;
            foreach (int i in rows)
            {
                weight += direction[i] * lattice.Columns[j][i];
            }

            gap -= weight * (weight.Sign > 0 ? greatest[j] : least[j]);
        }

        return gap.Sign > 0;
    }

    private BigInteger LeastOnBox(BigInteger[] direction)
    {
        BigInteger sum = BigInteger.Zero;
        for (int i = 0; i < direction.Length; i++)
        {
            if (!direction[i].IsZero)
            {
                sum += direction[i] * (direction[i].Sign > 0 ? box.Least[i] : box.Greatest[i]);
            }
        }

        return sum;
    }

    /// <summary>Writes that no value below an entry's range will do.</summary>
    private void WriteCutBelow(int column)
    {
        WriteBranch(column, least[column] - 1);
        WriteLeaf(lattice.Duals[column]);
    }

    private void WriteBranch(int column, BigInteger cut) => proof?.Step("b"u8).Number(column + 1).Number(cut);

    private void WriteLeaf(BigInteger[] direction) => proof?.Step("l"u8).SparseNumbers<BigInteger>(direction);

    /// <summary>A direction that excludes the node, or else a value for its last free entry.</summary>
    private readonly record struct Verdict(BigInteger[]? Direction, BigInteger Suggested);

    /// <summary>A range that is cut after a value, and which of its two parts is being searched.</summary>
    private readonly record struct Branching(int Column, BigInteger Least, BigInteger Greatest, BigInteger Cut, bool IsAbove,
        bool IsSecond);
}
