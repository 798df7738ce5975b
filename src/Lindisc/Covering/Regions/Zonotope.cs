using Lindisc.LinearPrograms;
using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc.Covering.Regions;

/// <summary>The region A[0,1]ⁿ.</summary>
internal sealed class Zonotope(IntegerMatrix matrix) : Region(matrix.Least, matrix.Greatest)
{
    /// <summary>With more columns than this for each row, vertices are quicker to work with than a tableau of all columns.</summary>
    private const int WideFrom = 4;

    private readonly BigInteger[][] rows = [.. Enumerable.Range(0, matrix.RowCount).Select(matrix.CopyRow)];

    public override BoxLocator CreateLocator()
    {
        double[][] approximate = matrix.Approximate;
        if (matrix.ColumnCount <= WideFrom * Dimension)
        {
            return new ExchangeSimplex(approximate);
        }

        double[] weights = new double[matrix.ColumnCount];
        return new VertexSimplex(Dimension, (direction, vertex) => FindVertex(approximate, direction, weights, vertex));
    }

    public override SupportFunction<T> CreateSupport<T>() => new ZonotopeSupport<T>(rows);

    public override Innermost FindInnermost(Box box, Deadline deadline)
    {
        MarginProgram program = Program(box, rows, origin: new BigInteger[Dimension], out BigInteger unit);
        MarginSolution solution = program.Solve(deadline);
        RationalVector weights = RationalVector.Over(solution.Variables.Numerators<BigInteger>(), solution.Variables.Denominator * unit);
        return new Innermost(solution.Margin / unit, matrix.Times(weights), weights, Direction(solution));
    }

    /// <summary>The farthest vertex in a direction is the sum of the columns that point that way. The weights are scratch.</summary>
    private static void FindVertex(double[][] approximate, ReadOnlySpan<double> direction, double[] weights, Span<double> vertex)
    {
        Array.Clear(weights);
        for (int i = 0; i < approximate.Length; i++)
        {
            Vectors.AddMultiple(weights, approximate[i], direction[i]);
        }

        // 1 for a positive entry of λᵀA and 0 for a negative one, with no branch to mispredict.
        for (int j = 0; j < weights.Length; j++)
        {
            weights[j] = 0.5 + double.CopySign(0.5, weights[j]);
        }

        for (int i = 0; i < approximate.Length; i++)
        {
            vertex[i] = Vectors.Dot(approximate[i], weights);
        }
    }
}
