namespace Lindisc.Verifier;

/// <summary>Some rows of the matrix, on the columns where they are not all zero, times a scale that makes them integers.</summary>
internal sealed class Block
{
    private Grid? grid;

    /// <summary>Reads the rest of a line: the scale, then the rows.</summary>
    public Block(List<(int Column, Fraction Value)>[] matrix, ProofReader proof)
    {
        Scale = proof.Fraction();
        proof.Require(Scale.Numerator.Sign > 0, "the scale must be positive");
        do
        {
            Rows.Add(proof.Index(matrix.Length));
            proof.Require(Rows.Count == 1 || Rows[^2] < Rows[^1], "a block's rows must ascend");
            proof.Require(matrix[Rows[^1]].Count > 0, "a block cannot have a zero row");
        }
        while (proof.HasWord);

        Columns = [.. Rows.SelectMany(i => matrix[i].Select(entry => entry.Column)).Distinct().Order()];
        Entries = [.. Rows.Select(i => matrix[i].Select(entry =>
        {
            Fraction scaled = entry.Value.Times(Scale);
            proof.Require(scaled.Denominator.IsOne, "the scale does not make every entry an integer");
            return (Array.BinarySearch(Columns, entry.Column), (Whole)scaled.Numerator);
        }).ToArray())];
        Greatest = Array.ConvertAll(Entries, row => row.Aggregate(default(Whole), (sum, entry) => sum + entry.Value.PositivePart()));
        Least = Array.ConvertAll(Entries, row => row.Aggregate(default(Whole), (sum, entry) => sum - (0 - entry.Value).PositivePart()));
    }

    public Fraction Scale { get; }

    public List<int> Rows { get; } = [];

    public int[] Columns { get; }

    public int M => Rows.Count;

    public int N => Columns.Length;

    /// <summary>Each row's scaled entries that are not zero, with columns counted within the block.</summary>
    public (int Column, Whole Value)[][] Entries { get; }

    /// <summary>The least value that each row takes on the cube.</summary>
    public Whole[] Least { get; }

    /// <summary>The greatest value that each row takes on the cube.</summary>
    public Whole[] Greatest { get; }

    /// <summary>The block's subset sums, computed when a step first needs them.</summary>
    public Grid Grid(ProofReader proof) => grid ??= new Grid(this, proof);

    /// <summary>Reads λ and sets weights to λᵀA. Returns the least value of λ·y on the box, closed.</summary>
    public Whole ReadDirection(ProofReader proof, Whole[] lower, Whole[] upper, Whole[] weights)
    {
        Array.Clear(weights);
        Whole least = 0;
        bool zero = true;
        for (int i = 0; i < Entries.Length; i++)
        {
            Whole multiplier = proof.Integer();
            if (multiplier.Sign != 0)
            {
                (zero, least) = (false, least + (multiplier * (multiplier.Sign > 0 ? lower : upper)[i]));
                foreach ((int j, Whole entry) in Entries[i])
                {
                    weights[j] += multiplier * entry;
                }
            }
        }

        proof.Require(!zero, "the direction is zero");
        return least;
    }
}
