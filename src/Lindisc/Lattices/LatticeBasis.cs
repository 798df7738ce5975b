using Lindisc.Matrices;
using Lindisc.Numbers;

namespace Lindisc.Lattices;

/// <summary>
/// Short vectors that generate the same lattice as the columns of a matrix. They are independent, except in a block that was past the
/// limit or the deadline, which keeps its own columns.
/// </summary>
internal sealed class LatticeBasis
{
    private readonly Matrix generators;

    /// <summary>The basis that some combinations give. They are those of an earlier reduction of the same matrix.</summary>
    public LatticeBasis(Matrix generators, IReadOnlyList<Combination> origins)
    {
        this.generators = generators;
        Origins = origins;
        Vectors = Multiply(generators, origins);
    }

    /// <summary>The vectors, as columns.</summary>
    public Matrix Vectors { get; }

    /// <summary>Each vector as a combination of the given columns.</summary>
    public IReadOnlyList<Combination> Origins { get; }

    /// <summary>False if the deadline came before some block was reduced.</summary>
    public bool IsFinished { get; private init; } = true;

    /// <summary>The vectors, or null if there is none, since a public matrix has a column.</summary>
    public Matrix? ForResult => Origins.Count > 0 ? Vectors : null;

    public static LatticeBasis Reduce(Matrix generators, Deadline deadline)
    {
        List<Combination> origins = [];
        bool isFinished = true;
        foreach (Block block in BlocksOf(generators))
        {
            IEnumerable<Combination>? reduced = null;
            try
            {
                reduced = TryReduce(block, deadline);
            }
            catch (OperationCanceledException) when (deadline.Expired)
            {
                isFinished = false;
            }

            origins.AddRange(reduced ?? block.Columns.Select(Combination.Of));
        }

        return new LatticeBasis(generators, origins) { IsFinished = isFinished };
    }

    /// <summary>The same point, up to a vector of the lattice, as weights in [0,1) of the given columns.</summary>
    public RationalVector ToGenerators(RationalVector weights)
    {
        BigInteger[] numerators = new BigInteger[generators.ColumnCount];
        for (int k = 0; k < Origins.Count; k++)
        {
            BigInteger weight = weights.Numerator(k);
            foreach ((int column, BigInteger multiple) in Origins[k].Terms)
            {
                numerators[column] += weight * multiple;
            }
        }

        BigInteger unit = weights.Denominator;
        return RationalVector.Over(Array.ConvertAll(numerators, value => value - (Integers.FloorDivide(value, unit) * unit)), unit);
    }

    /// <summary>Each given column as a combination of the vectors, which shows that they generate all of the lattice.</summary>
    public Combination[] ExpressGenerators()
    {
        Combination[] expressed = new Combination[generators.ColumnCount];
        Array.Fill(expressed, new Combination([]));
        ILookup<int, int> byFirstColumn = Enumerable.Range(0, Origins.Count).ToLookup(k => Origins[k].Terms[0].Column);
        foreach (Block block in BlocksOf(generators))
        {
            int[] own = [.. block.Columns.SelectMany(column => byFirstColumn[column]).Order()];
            bool isKept = own.Select(k => Origins[k]).SequenceEqual(block.Columns.Select(Combination.Of));
            IEnumerable<Combination> combinations = isKept ? own.Select(Combination.Of) : Express(block, own);
            foreach ((int column, Combination combination) in block.Columns.Zip(combinations))
            {
                expressed[column] = combination;
            }
        }

        return expressed;
    }

    /// <summary>A row that is parallel to another says nothing new about a vector, so the blocks leave it out.</summary>
    private static List<Block> BlocksOf(Matrix matrix) => Block.Split(matrix, RedundantRows.Find(matrix).Kept);

    /// <summary>Null if the block is past a limit.</summary>
    private static IEnumerable<Combination>? TryReduce(Block block, Deadline deadline)
    {
        if ((long)block.Rows.Length * block.Columns.Length > Limits.GeneratorEntries)
        {
            return null;
        }

        IntegerMatrix whole = IntegerMatrix.From(block.Matrix);
        BasisReduction reduction = new(deadline);

        // Short generators are the likeliest to stay.
        foreach (int j in Enumerable.Reverse(whole.ColumnsByNorm))
        {
            reduction.Add(whole.Column(j), block.Columns[j]);
            if (reduction.Rank > Limits.LatticeRank)
            {
                return null;
            }
        }

        return reduction.Origins;
    }

    private static Matrix Multiply(Matrix matrix, IReadOnlyList<Combination> combinations)
    {
        ILookup<int, Term> uses = combinations
            .SelectMany((combination, k) => combination.Terms.Select(term => (term.Column, Use: new Term(k, term.Multiple))))
            .ToLookup(entry => entry.Column, entry => entry.Use);
        return new Matrix(Array.ConvertAll(matrix.Rows, MultiplyRow), combinations.Count);

        MatrixRow MultiplyRow(MatrixRow row)
        {
            Dictionary<int, BigInteger> sums = [];
            foreach (int position in row.NonZeroPositions())
            {
                foreach ((int k, BigInteger multiple) in uses[row.Column(position)])
                {
                    sums[k] = sums.GetValueOrDefault(k) + (multiple * row.Values.Numerator(position));
                }
            }

            int[] columns = [.. sums.Keys.Where(k => !sums[k].IsZero).Order()];
            return new MatrixRow(RationalVector.Over(Array.ConvertAll(columns, k => sums[k]), row.Values.Denominator), columns);
        }
    }

    /// <summary>The columns of a block, as combinations of the independent vectors that it was reduced to.</summary>
    private IEnumerable<Combination> Express(Block block, int[] own)
    {
        IntegerMatrix whole = IntegerMatrix.From(block.Matrix);
        BigInteger[][] basis = Array.ConvertAll(own, k => Array.ConvertAll(block.Rows, i => (Vectors[i, k] * whole.Scale).Numerator));
        GramSchmidt data = GramSchmidt.Of(basis, Deadline.Never);
        for (int j = 0; j < whole.ColumnCount; j++)
        {
            BigInteger[] coordinates = data.NearestPlanes(data.Project(whole.Column(j), basis));
            yield return new Combination([.. own.Zip(coordinates, (k, value) => new Term(k, value)).Where(term => !term.Multiple.IsZero)]);
        }
    }
}
