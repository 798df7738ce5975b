using Lindisc.Covering.Regions;
using Lindisc.LinearPrograms;
using Lindisc.Numbers;

namespace Lindisc.Geometry.Cubes;

/// <summary>The convex hull of points. It is never built: every question about it asks for the extreme point in some direction.</summary>
internal sealed class HullRegion : Region
{
    // Within the 48 bits that ExtremeTree allows a direction.
    private const int DirectionBits = 46;

    private readonly ExtremeTree tree;

    public HullRegion(BigInteger[][] points)
        : base(Integers.LeastOnEachAxis(points), Integers.GreatestOnEachAxis(points))
    {
        Table = new PointTable(points, Bits);
        tree = new ExtremeTree(Table.Leading, Dimension);
    }

    public PointTable Table { get; }

    public override BoxLocator CreateLocator()
    {
        long[] whole = new long[Dimension];
        return new VertexSimplex(Dimension, (direction, vertex) =>
        {
            int index = 0;
            if (Multipliers.Round(direction, DirectionBits, whole))
            {
                index = tree.Greatest(whole).Index;
            }

            for (int i = 0; i < vertex.Length; i++)
            {
                vertex[i] = Math.ScaleB(Table.Leading[(index * Dimension) + i], Table.Shift - Bits);
            }
        });
    }

    public override SupportFunction<T> CreateSupport<T>() => new Support<T>(this);

    /// <summary>
    /// Column generation (Dantzig and Wolfe, 1960): solves on a few points, and adds the one that the duals favour until none is better.
    /// The weights are over those few.
    /// </summary>
    public override Innermost FindInnermost(Box box, Deadline deadline)
    {
        BigInteger[] origin = Table.Points[0];
        List<BigInteger[]> others = [];
        while (true)
        {
            BigInteger[][] rows = [.. origin.Select((first, i) => others.Select(point => point[i] - first).ToArray())];
            MarginProgram program = Program(box, rows, origin, out BigInteger unit);

            // The other points' weights sum to at most one, and the origin has the rest.
            program.Add([.. others.Select(_ => BigInteger.One)], unit, hasMargin: false);
            MarginSolution solution = program.Solve(deadline);
            BigInteger[] direction = Direction(solution);
            BigInteger[] extreme = Extreme(direction);
            BigInteger greatest = Integers.Dot(extreme, direction);
            bool isOptimal = others.Append(origin).Any(point => Integers.Dot(point, direction) >= greatest);
            if (isOptimal)
            {
                BigInteger[] shares = solution.Variables.Numerators<BigInteger>();
                BigInteger total = solution.Variables.Denominator * unit;
                Rational[] point = [.. origin.Select((first, i) => first + new Rational(Integers.Dot(rows[i], shares), total))];
                return new Innermost(solution.Margin / unit, point, RationalVector.Over(shares, total), direction);
            }

            others.Add(extreme);
        }
    }

    /// <summary>The exact extreme point, among those that the leading bits of both factors cannot rule out.</summary>
    private BigInteger[] Extreme(BigInteger[] direction)
    {
        int bits = direction.Max(Integers.Bits);
        if (bits == 0)
        {
            return Table.Points[0];
        }

        int dropped = Math.Max(0, bits - DirectionBits);
        long[] leading = Array.ConvertAll(direction, entry => (long)(entry >> dropped));

        // A factor that has lost bits is off by less than one, so its product is off by less than the other factor.
        Int128 termError = 0;
        if (dropped > 0)
        {
            termError += Int128.One << (Bits - Table.Shift + 1);
        }

        if (Table.IsWide)
        {
            termError += Int128.One << (bits - dropped);
        }

        PointValue best = tree.Greatest(leading);
        List<int> candidates = tree.Above(leading, best.Value - (2 * Dimension * termError));
        candidates.Add(best.Index);
        return Table.Points[candidates.MaxBy(index => Integers.Dot(Table.Points[index], direction))];
    }

    private sealed class Support<T>(HullRegion hull) : SupportFunction<T>
        where T : IBinaryInteger<T>
    {
        public override T At(ReadOnlySpan<long> direction)
        {
            Int128 value = hull.tree.Greatest(direction).Value;
            if (hull.Table.IsWide)
            {
                // The bits that a wide coordinate has lost add less than one to it.
                foreach (long entry in direction)
                {
                    value += Math.Max(entry, 0);
                }
            }

            return T.CreateChecked(value) << hull.Table.Shift;
        }
    }
}
