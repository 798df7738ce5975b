using System.Numerics;

namespace Lindisc.Cli.Plots;

/// <summary>The covering radius of a lattice of rank one or two: its points, one cell, and the empty ball at the deep hole.</summary>
internal sealed class LatticePlot
{
    /// <summary>Each dot is text in the SVG, so along each vector of the basis only about this many are drawn.</summary>
    private const int MostDotsInLine = 40;

    private readonly Matrix basis;
    private readonly ComputeResult result;
    private readonly bool isLine;

    /// <summary>Where the vectors of the basis are drawn. On a line, the second only stands in for one.</summary>
    private readonly Spot first, second;

    private bool isThinned;

    private LatticePlot(Matrix basis, ComputeResult result)
    {
        this.basis = basis;
        this.result = result;
        isLine = basis.ColumnCount == 1;
        Rational[] along = Column(0);
        if (isLine)
        {
            first = new Spot(IsRound ? Scale.Root(Dot(along, along)) : along.Max(Rational.Abs), 0);
            second = new Spot(0, 1);
        }
        else if (basis.RowCount == 2)
        {
            first = new Spot(basis[0, 0], basis[1, 0]);
            second = new Spot(basis[0, 1], basis[1, 1]);
        }
        else
        {
            // The plane is seen from above, with the first vector pointing right.
            Rational[] other = Column(1);
            Rational share = Dot(along, other) / Dot(along, along);
            first = new Spot(Scale.Root(Dot(along, along)), 0);
            second = new Spot(share * first.X, Scale.Root(Dot(other, other) - (share * Dot(along, other))));
        }
    }

    private bool IsRound => result.Norm == BallNorm.Euclidean;

    /// <summary>Null unless the result has a basis of one or two independent vectors.</summary>
    public static Picture? TryOf(Matrix matrix, ComputeResult result)
    {
        if (result.Basis is not { ColumnCount: <= 2 } basis || (basis.ColumnCount == 2 && !AreIndependent(basis)))
        {
            return null;
        }

        return new LatticePlot(basis, result).Draw(matrix);
    }

    private static bool AreIndependent(Matrix basis)
    {
        int row = Enumerable.Range(0, basis.RowCount).First(i => basis[i, 0].Sign != 0);
        return Enumerable.Range(0, basis.RowCount).Any(i => basis[i, 0] * basis[row, 1] != basis[i, 1] * basis[row, 0]);
    }

    private static Rational Dot(Rational[] left, Rational[] right) =>
        left.Zip(right).Aggregate((Rational)0, (sum, pair) => sum + (pair.First * pair.Second));

    /// <summary>The coordinates of a point in two vectors, by Cramer's rule.</summary>
    private static Spot Solve(Spot left, Spot right, Spot point)
    {
        return 1 / Cross(left, right) * new Spot(Cross(point, right), Cross(left, point));

        static Rational Cross(Spot a, Spot b) => (a.X * b.Y) - (a.Y * b.X);
    }

    private Rational[] Column(int j) => [.. Enumerable.Range(0, basis.RowCount).Select(i => basis[i, j])];

    private Spot Place(Spot coordinates) => (coordinates.X * first) + (coordinates.Y * second);

    private Picture Draw(Matrix matrix)
    {
        Spot hole = Place(HoleInCell(matrix));
        Rational radius = HoleView.Radius(result.HoleDepth, result.Norm);
        List<Spot>? outline = IsRound || isLine || basis.RowCount == 2 ? null : Ball(hole, radius);
        Spot[] cell = isLine ? [] : [Spot.Origin, first, first + second, second];
        Spot[] scene = isLine ? [-1 * first, 2 * first] : [.. cell.Select(corner => (3 * corner) - first - second), .. outline ?? []];
        (string xName, string? yName) = AxisNames();
        HoleView view = new(scene.Aggregate(Spot.Min), scene.Aggregate(Spot.Max), hole, radius, xName, yName, isCrowded: false)
        {
            Outline = outline,
        };
        foreach (Panel panel in new[] { view.Whole, view.CloseUp }.OfType<Panel>())
        {
            panel.Polygon(Outlines.Inside([.. cell], panel).Select(panel.At), Picture.Pale, Picture.Grey);
            panel.Dots(PointsIn(panel), Picture.Blue);
        }

        Picture picture = view.Finish(Wording.Bracket(Wording.Name(result), result), IsRound);
        picture.AddKey(Picture.Blue, "lattice points Ax, for whole x");
        if (!isLine)
        {
            picture.AddKey(Picture.Pale, "one cell");
        }

        picture.AddKey(Picture.Red, $"empty ball at the {(result.HoleDepth == result.Upper ? "deep hole" : "best hole so far")}");
        string thinning = isThinned ? " Its points are dense in one direction, and only some are drawn." : "";
        picture.Notes.Add($"A is {matrix.RowCount} × {matrix.ColumnCount}, and its lattice has rank {basis.ColumnCount}.{thinning}");
        return picture;
    }

    private (string X, string? Y) AxisNames()
    {
        if (isLine)
        {
            return ("distance along the lattice", null);
        }

        return basis.RowCount == 2 ? ("row 1", "row 2") : ("along a short vector of the lattice", "across it");
    }

    /// <summary>The hole's coordinates in the basis, moved into the cell. They follow from its products with the basis.</summary>
    private Spot HoleInCell(Matrix matrix)
    {
        Rational[] point = new Rational[matrix.RowCount];
        for (int i = 0; i < point.Length; i++)
        {
            point[i] = matrix.NonZeroEntries(i).Aggregate((Rational)0, (sum, entry) => sum + (entry.Value * result.DeepHole[entry.Column]));
        }

        Rational[] along = Column(0);
        Spot coordinates = new(Dot(point, along) / Dot(along, along), 0);
        if (!isLine)
        {
            Rational[] other = Column(1);
            coordinates = Solve(Products(along), Products(other), Products(point));

            Spot Products(Rational[] vector) => new(Dot(vector, along), Dot(vector, other));
        }

        return coordinates - new Spot(coordinates.X.Floor(), coordinates.Y.Floor());
    }

    /// <summary>
    /// The polygon in which the plane meets the cube around the hole. No point of it is farther out than the cube's corners.
    /// </summary>
    private List<Spot> Ball(Spot hole, Rational radius)
    {
        Rational reach = radius * basis.RowCount;
        List<Spot> corners = [new(reach, reach), new(-reach, reach), new(-reach, -reach), new(reach, -reach)];
        for (int i = 0; i < basis.RowCount; i++)
        {
            Spot row = new(basis[i, 0], basis[i, 1]);
            corners = Outlines.Clip(corners, spot => radius - Value(row, spot));
            corners = Outlines.Clip(corners, spot => radius + Value(row, spot));
        }

        return corners.ConvertAll(corner => hole + corner);

        Rational Value(Spot row, Spot spot)
        {
            Spot coordinates = Solve(first, second, spot);
            return (row.X * coordinates.X) + (row.Y * coordinates.Y);
        }
    }

    private List<Spot> PointsIn(Panel panel)
    {
        Spot[] corners =
        [
            new(panel.X.Low, panel.Y.Low), new(panel.X.Low, panel.Y.High), new(panel.X.High, panel.Y.Low), new(panel.X.High, panel.Y.High),
        ];
        Spot[] coordinates = Array.ConvertAll(corners, corner => Solve(first, second, corner));
        Spot low = coordinates.Aggregate(Spot.Min);
        Spot high = coordinates.Aggregate(Spot.Max);
        List<BigInteger> rows = isLine ? [0] : Between(low.Y, high.Y);
        return [.. Between(low.X, high.X).SelectMany(x => rows.Select(y => Place(new Spot(x, y)))).Where(panel.Holds)];
    }

    /// <summary>The integers between two numbers, or evenly spaced ones among them.</summary>
    private List<BigInteger> Between(Rational low, Rational high)
    {
        BigInteger stride = ((high - low) / MostDotsInLine).Floor() + 1;
        isThinned |= stride > 1;
        List<BigInteger> values = [];
        for (BigInteger value = (low / stride).Ceiling() * stride; value <= high; value += stride)
        {
            values.Add(value);
        }

        return values;
    }
}
