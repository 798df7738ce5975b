namespace Lindisc.Tables.Sums;

/// <summary>How sure it is that a sum is meant.</summary>
internal enum Standing
{
    /// <summary>It may be chance. It is kept if that costs little.</summary>
    Weak,

    /// <summary>The numbers show it, perhaps with the help of labels.</summary>
    Firm,

    /// <summary>A label or a hierarchy says so, whatever the numbers are.</summary>
    Stated,
}

/// <summary>A line that is the sum of some others, less some more, in some places.</summary>
internal sealed record LineSum
{
    /// <summary>
    /// A sum is firm if a table of this size would show one as good by chance about once in 2¹² times. A false one is only one more
    /// constraint, but it also takes its line out of the margins that a reader would add up.
    /// </summary>
    public const double FirmBits = 12;

    /// <summary>
    /// Figures that were rounded twice, or at random, miss their total by more than half a unit each. A sum that is off by rounding in
    /// several places is therefore allowed this many times as much in the others.
    /// </summary>
    private const double Leniency = 2;
    private const int LeastInexactForLeniency = 2;

    private readonly bool[] holds;

    /// <summary>Tries the sum in every place.</summary>
    public LineSum(Side side, int total, int[] parts, int[] subtracted)
    {
        Total = total;
        Parts = parts;
        Subtracted = subtracted;
        holds = new bool[side.PlaceCount];
        Support support = default;
        List<int> nearMisses = [];
        for (int place = 0; place < holds.Length; place++)
        {
            if (side.Figure(total, place) is int cell and not Side.NoCell)
            {
                Tally tally = TallyOf(side, place);
                holds[place] = support.Add(tally, side.Figures[cell], side.Figures.Unit(cell));
                if (!holds[place] && Math.Abs(tally.Excess(side.Figures[cell])) <= Leniency * tally.Slack(side.Figures.Unit(cell)))
                {
                    nearMisses.Add(place);
                }
            }
        }

        Support = support;
        if (support.Inexact >= LeastInexactForLeniency && support.HoldsInHalf)
        {
            nearMisses.ForEach(place => holds[place] = true);
        }
    }

    public int Total { get; }

    public int[] Parts { get; }

    public int[] Subtracted { get; }

    public Support Support { get; }

    public Standing Standing { get; init; }

    /// <inheritdoc cref="Run.Gain"/>
    public double Gain { get; init; }

    /// <summary>The bits by which the sum beats chance, given how many such sums were tried.</summary>
    public double Score { get; init; }

    /// <summary>Whether its parts were picked from far and wide, and not found as a run.</summary>
    public bool IsScattered { get; init; }

    public IEnumerable<int> Lines => Parts.Concat(Subtracted).Prepend(Total);

    public bool HoldsIn(int place) => holds[place];

    /// <summary>Whether this sum holds wherever another does.</summary>
    public bool Covers(LineSum other) => Enumerable.Range(0, holds.Length).All(place => holds[place] || !other.holds[place]);

    /// <summary>The sum in one place. Cells with no figure count as nothing. The total must have one.</summary>
    public FigureSum In(Side side, int place) =>
        new(side.Cell(Total, place), FiguresOf(side, Parts, place), FiguresOf(side, Subtracted, place));

    private static int[] FiguresOf(Side side, int[] lines, int place)
    {
        int[] cells = Array.ConvertAll(lines, line => side.Figure(line, place));
        return cells.Contains(Side.NoCell) ? Array.FindAll(cells, cell => cell != Side.NoCell) : cells;
    }

    private Tally TallyOf(Side side, int place)
    {
        Tally tally = default;
        for (int k = 0; k < Parts.Length + Subtracted.Length; k++)
        {
            bool isPart = k < Parts.Length;
            if (side.Figure(isPart ? Parts[k] : Subtracted[k - Parts.Length], place) is int cell and not Side.NoCell)
            {
                tally.Add(isPart ? side.Figures[cell] : -side.Figures[cell], side.Figures.Unit(cell));
            }
        }

        return tally;
    }
}

/// <summary>A figure that is the sum of some others, less some more. Figures go by their cells.</summary>
internal sealed record FigureSum(int Total, int[] Parts, int[] Subtracted);
