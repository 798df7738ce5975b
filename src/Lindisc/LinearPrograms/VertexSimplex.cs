namespace Lindisc.LinearPrograms;

/// <summary>Writes a vertex of a region at which a linear function is greatest, in floating point.</summary>
internal delegate void VertexOracle(ReadOnlySpan<double> direction, Span<double> vertex);

/// <summary>
/// Locates a box against a region of few dimensions that is known only by its extreme vertices, however many it has. It
/// finds the least factor by which the box must be scaled to reach the region: a linear program with m + 1 rows, whose
/// columns are vertices of the region and corners of the box, both made on demand.
/// </summary>
/// <remarks>
/// In coordinates where the box is [−1, 1]^m: minimise Σβ subject to Σ α·vertex = Σ β·corner, Σα = 1, and α, β ≥ 0.
/// A level keeps the vertices of its last basis, and whether they enclose the whole box, in which case no more is solved.
/// </remarks>
internal sealed class VertexSimplex(int m, VertexOracle oracle) : BoxLocator
{
    private const double Negligible = 1e-11;

    private readonly int size = m + 1, stride = (2 * m) + ((m + 1) * m);
    private readonly double[] inverse = new double[(m + 1) * (m + 1)], vertices = new double[(m + 1) * m];
    private readonly double[] duals = new double[m + 1], column = new double[m + 1], change = new double[m + 1];
    private readonly double[] direction = new double[m], vertex = new double[m];
    private readonly bool[] isCorner = new bool[m + 1];
    private readonly int[] order = new int[m];
    private double[] levels = [];
    private (int Known, bool Enclosed)[] states = [];

    public override void Reset(int level)
    {
        Reserve(level);
        Array.Fill(direction, 1);
        oracle(direction, levels.AsSpan((level * stride) + (2 * m), m));
        states[level] = (1, false);
    }

    public override void Fork(int level)
    {
        Reserve(level + 1);
        levels.AsSpan(level * stride, stride).CopyTo(levels.AsSpan((level + 1) * stride));
        states[level + 1] = states[level];
    }

    public override void SetRange(int level, int row, double centre, double halfWidth) =>
        (levels[(level * stride) + row], levels[(level * stride) + m + row]) = (centre, halfWidth);

    public override double Locate(int level, Span<double> answer)
    {
        ReadOnlySpan<double> box = levels.AsSpan(level * stride, 2 * m);
        if (states[level].Enclosed)
        {
            box[..m].CopyTo(answer);
            return 0;
        }

        Span<double> known = levels.AsSpan((level * stride) + (2 * m), states[level].Known * m);
        Start(box, known[..m]);
        for (int round = 40 + (20 * m * m); round > 0; round--)
        {
            double gauge = Price();
            if (gauge > Negligible && (EnterCorner() || EnterKnown(box, known)))
            {
                continue;
            }

            // The duals now have norm 1 and bound the gauge from below, once the region's farthest vertex is known.
            double least = 0;
            if (gauge > Negligible)
            {
                for (int i = 0; i < m; i++)
                {
                    direction[i] = duals[i] / box[m + i];
                }

                oracle(direction, vertex);
                least = gauge - Gain(box, vertex);
            }

            if (least >= 1 - Tie)
            {
                direction.CopyTo(answer);
                return least;
            }

            if (gauge < 1 - Tie && gauge - least <= 0.2 * (1 - gauge) && (gauge <= Negligible || least > 0))
            {
                Keep(level, answer);
                return gauge;
            }

            if (gauge - least <= Negligible || !Enter(vertex))
            {
                break;
            }
        }

        return double.NaN;
    }

    /// <summary>A first basis: one vertex, and the staircase of corners whose cone holds it.</summary>
    private void Start(ReadOnlySpan<double> box, ReadOnlySpan<double> first)
    {
        for (int i = 0; i < m; i++)
        {
            (change[i], order[i]) = (Math.Abs(first[i] - box[i]) / box[m + i], i);
        }

        change.AsSpan(0, m).Sort(order.AsSpan());
        Array.Clear(inverse);
        for (int k = 0; k < m; k++)
        {
            // Corner k has the vertex's signs, flipped in its k smallest coordinates. Its weight is half a step of the staircase.
            int upper = order[k], lower = order[k == 0 ? m - 1 : k - 1];
            double weight = k == 0 ? 0.5 : -0.5;
            inverse[(k * size) + upper] -= 0.5 * double.CopySign(1, first[upper] - box[upper]);
            inverse[(k * size) + lower] -= weight * double.CopySign(1, first[lower] - box[lower]);
            inverse[(k * size) + m] = (0.5 * change[k]) + (weight * change[k == 0 ? m - 1 : k - 1]);
            isCorner[k] = true;
        }

        (inverse[^1], isCorner[m]) = (1, false);
        first.CopyTo(vertices.AsSpan(m * m));
    }

    /// <summary>Computes the duals. The last is the objective.</summary>
    private double Price()
    {
        Array.Clear(duals);
        for (int k = 0; k < size; k++)
        {
            for (int i = 0; i < size && isCorner[k]; i++)
            {
                duals[i] += inverse[(k * size) + i];
            }
        }

        return duals[m];
    }

    private bool EnterCorner()
    {
        double norm = 0;
        for (int i = 0; i < m; i++)
        {
            norm += Math.Abs(duals[i]);
            column[i] = double.CopySign(1, duals[i]);
        }

        column[m] = 0;
        return norm > 1 + Negligible && Enter(default);
    }

    private bool EnterKnown(ReadOnlySpan<double> box, ReadOnlySpan<double> known)
    {
        for (; !known.IsEmpty; known = known[m..])
        {
            if (Gain(box, known) > 1e-7 * (1 + duals[m]))
            {
                return Enter(known[..m]);
            }
        }

        return false;
    }

    /// <summary>Sets the column of a vertex, and returns how much better it is than those in the basis.</summary>
    private double Gain(ReadOnlySpan<double> box, ReadOnlySpan<double> point)
    {
        double gain = duals[m];
        for (int i = 0; i < m; i++)
        {
            column[i] = (point[i] - box[i]) / box[m + i];
            gain += duals[i] * column[i];
        }

        column[m] = 1;
        return gain;
    }

    /// <summary>Pivots the column in. It is that of the given vertex, or of a corner if none is given.</summary>
    private bool Enter(ReadOnlySpan<double> point)
    {
        int leaving = -1;
        double least = double.PositiveInfinity;
        for (int k = 0; k < size; k++)
        {
            (double sum, double noise) = (0, 0);
            for (int i = 0; i < size; i++)
            {
                double term = inverse[(k * size) + i] * column[i];
                (sum, noise) = (sum + term, noise + Math.Abs(term));
            }

            change[k] = sum;
            if (sum > Negligible * noise && inverse[(k * size) + m] / sum is double ratio && ratio < least)
            {
                (least, leaving) = (ratio, k);
            }
        }

        if (leaving < 0)
        {
            return false;
        }

        for (int i = 0; i < size; i++)
        {
            double entry = inverse[(leaving * size) + i] / change[leaving];
            for (int k = 0; k < size; k++)
            {
                inverse[(k * size) + i] = k == leaving ? entry : inverse[(k * size) + i] - (change[k] * entry);
            }
        }

        isCorner[leaving] = point.IsEmpty;
        point.CopyTo(vertices.AsSpan(leaving * m));
        return true;
    }

    /// <summary>Writes the point, and stores the basis for the level's next box.</summary>
    private void Keep(int level, Span<double> point)
    {
        (int known, bool enclosed) = (0, true);
        point[..m].Clear();
        for (int k = 0; k < size; k++)
        {
            double weight = inverse[(k * size) + m], swing = 0;
            for (int i = 0; i < m && !isCorner[k]; i++)
            {
                point[i] += weight * vertices[(k * m) + i];
                swing += Math.Abs(inverse[(k * size) + i]);
                levels[(level * stride) + ((2 + known) * m) + i] = vertices[(k * m) + i];
            }

            known += isCorner[k] ? 0 : 1;
            enclosed &= !isCorner[k] && weight >= swing;
        }

        states[level] = (Math.Max(1, known), enclosed);
    }

    private void Reserve(int level)
    {
        if (level >= states.Length)
        {
            Array.Resize(ref states, 2 * (level + 16));
            Array.Resize(ref levels, states.Length * stride);
        }
    }
}
