using Lindisc.Lattices;
using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc.Geometry.Euclidean;

/// <summary>
/// Finds the farthest vertex of a lattice's Voronoi cell around the origin. A simplex that holds an image of every point of the cell
/// is cut by bisectors, farthest vertex first. So the vertex in hand bounds the covering radius from above, and its distance from the
/// lattice does from below. Coordinates are the products with the basis, in which every bisector is whole.
/// </summary>
internal sealed class LatticeCell
{
    /// <summary>The farthest corner of the simplex has about this many bits in its priority.</summary>
    private const int PriorityBits = 60;

    private readonly Lattice lattice;
    private readonly BestBall best;
    private readonly Deadline deadline;
    private readonly ClosestPoints distances;

    /// <summary>By their squared distance in units of <see cref="priorityUnit"/>, rounded up and negated.</summary>
    private readonly PriorityQueue<Candidate, long> pending = new();

    private Rational priorityUnit;

    private LatticeCell(Lattice lattice, BestBall best, Deadline deadline)
    {
        this.lattice = lattice;
        this.best = best;
        this.deadline = deadline;
        distances = new ClosestPoints(lattice, deadline);
    }

    /// <summary>Rounding by nearest planes leaves at most half of each height (Babai, 1986).</summary>
    public static Rational NearestPlaneBound(GramSchmidt heights) =>
        Enumerable.Range(0, heights.Rank).Aggregate((Rational)0,
            (sum, j) => sum + new Rational(heights.Volume(j + 1), 4 * heights.Volume(j)));

    /// <summary>Narrows the bracket until it is closed. Centres are given by their coordinates in the basis.</summary>
    /// <exception cref="OperationCanceledException">The deadline has expired.</exception>
    /// <exception cref="InsufficientMemoryException">The cell has too many vertices.</exception>
    public static void Search(Lattice lattice, BestBall best, Deadline deadline) => new LatticeCell(lattice, best, deadline).Run();

    private void Run()
    {
        best.Tighten(NearestPlaneBound(lattice.Heights));
        OfferHalfOfLastColumn();
        Polytope polytope = new(Polytope.MostVertices(lattice.Rank, threads: 1), deadline);
        Vertex[] corners = polytope.Reset(Enclosure());
        priorityUnit = corners.Max(corner => Squared(distances.Measure(corner.Point), corner.Point)) / (BigInteger.One << PriorityBits);
        Enqueue(corners);
        while (!best.IsClosed && pending.TryDequeue(out Candidate farthest, out long priority))
        {
            if (farthest.Vertex.IsCutOff || !IsBeyondBest(farthest.Measure, farthest.Vertex.Point))
            {
                continue;
            }

            best.Tighten(Roots.RoundUp(-priority * priorityUnit));
            if (FindFacet(farthest) is BigInteger[] facet)
            {
                Enqueue(polytope.Cut(facet, farthest.Vertex));
            }
        }

        best.Tighten(0);
    }

    /// <summary>That point is at least half the last height from the lattice, which shows with no search, at any rank.</summary>
    private void OfferHalfOfLastColumn()
    {
        Rational[] half = new Rational[lattice.Rank];
        half[^1] = new Rational(1, 2);
        best.Offer(half, new Rational(lattice.Heights.Volume(lattice.Rank), 4 * lattice.Heights.Volume(lattice.Rank - 1)));
    }

    /// <summary>
    /// The cell's products with a lattice vector v lie within ±|v|²/2. With a simple root they may be taken to be at least zero, and
    /// without any the same goes for one vector, by the symmetry y → −y. The simplex has these floors, and a ceiling on their sum.
    /// </summary>
    private BigInteger[][] Enclosure()
    {
        List<BigInteger[]> walls = Reflections.SimpleRoots(lattice, deadline);
        int throughOrigin = Math.Max(1, walls.Count);
        CompleteToBasis(walls);
        Rational[] ceilings = [.. walls.Select(wall => new Rational(Integers.Dot(wall, wall), 2))];
        Rational[] floors = [.. ceilings.Select((ceiling, k) => k < throughOrigin ? 0 : -ceiling)];
        Rational room = RationalVector.From(ceilings).Sum() - RationalVector.From(floors).Sum();

        // Moving along the k-th edge raises the product with the k-th wall by 1, and keeps the others.
        BigInteger[][] rows = [.. Enumerable.Range(0, lattice.Dimension).Select(i => walls.Select(wall => wall[i]).ToArray())];
        Lattice frame = new(new IntegerMatrix(rows, 1), deadline);
        Rational[][] edges = [.. frame.Duals.Zip(frame.DualSteps, ProductsWithBasis)];
        Rational[] apex = new Rational[lattice.Rank];
        for (int k = 0; k < edges.Length; k++)
        {
            apex = Move(apex, edges[k], floors[k]);
        }

        return [.. edges.Select(edge => Move(apex, edge, room)).Append(apex).Select(Homogeneous.Of)];

        static Rational[] Move(Rational[] point, Rational[] edge, Rational length) =>
            [.. point.Zip(edge, (y, step) => y + (length * step))];
    }

    private Rational[] ProductsWithBasis(BigInteger[] vector, BigInteger divisor) =>
        Array.ConvertAll(lattice.Columns, column => new Rational(Integers.Dot(column, vector), divisor));

    private void CompleteToBasis(List<BigInteger[]> vectors)
    {
        GramSchmidt heights = GramSchmidt.Of(vectors, deadline);
        foreach (BigInteger[] column in lattice.Columns)
        {
            BigInteger[] projection = heights.Project(column, vectors);
            BigInteger volume = heights.VolumeWith(column, projection);
            if (!volume.IsZero)
            {
                heights.Append(projection, volume);
                vectors.Add(column);
            }
        }
    }

    /// <summary>
    /// The bisector at which the way from the origin to a vertex leaves the cell, or null if the vertex is in the cell. Each point that
    /// is met on the way is offered, with its distance from the lattice.
    /// </summary>
    private BigInteger[]? FindFacet(Candidate candidate)
    {
        BigInteger[] origin = [.. new BigInteger[lattice.Rank], 1];
        BigInteger[] point = candidate.Vertex.Point;
        BigInteger measure = candidate.Measure;
        BigInteger[]? facet = null;
        while (distances.Closest(point, below: measure) is Neighbour nearer)
        {
            Offer(point, nearer.Measure);
            facet = Bisector(nearer.X);
            point = Homogeneous.Crossing(origin, facet[^1], point, Homogeneous.Value(facet, point));
            measure = distances.Measure(point);
        }

        Offer(point, measure);
        return facet;
    }

    /// <summary>The half-space of the points that are no farther from the origin than from Bx.</summary>
    private BigInteger[] Bisector(BigInteger[] x)
    {
        BigInteger[] site = lattice.Point(x);
        return [.. x.Select(entry => -2 * entry), Integers.Dot(site, site)];
    }

    private void Offer(BigInteger[] point, BigInteger measure)
    {
        if (IsBeyondBest(measure, point))
        {
            best.Offer([.. distances.Coordinates(point)], Squared(measure, point));
        }
    }

    private void Enqueue(IEnumerable<Vertex> vertices)
    {
        foreach (Vertex vertex in vertices)
        {
            deadline.ThrowIfExpired();
            BigInteger measure = distances.Measure(vertex.Point);
            if (IsBeyondBest(measure, vertex.Point))
            {
                BigInteger divisor = Divisor(vertex.Point) * priorityUnit.Numerator;
                pending.Enqueue(new Candidate(vertex, measure), (long)Integers.FloorDivide(-measure * priorityUnit.Denominator, divisor));
            }
        }
    }

    private bool IsBeyondBest(BigInteger measure, BigInteger[] point)
    {
        Rational lower = best.Answer.Lower;
        return measure * lower.Denominator > lower.Numerator * Divisor(point);
    }

    private Rational Squared(BigInteger measure, BigInteger[] point) => new(measure, Divisor(point));

    private BigInteger Divisor(BigInteger[] point) => distances.Unit * point[^1] * point[^1];

    private readonly record struct Candidate(Vertex Vertex, BigInteger Measure);
}
