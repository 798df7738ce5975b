using Lindisc.Numbers;

namespace Lindisc.Bounds.Unimodular;

/// <summary>
/// Looks for a circuit of rows and unit vectors that has many rows. The longest cycle of a graph is a special case, so this is a local
/// search: it keeps one line of a tableau, and pivots on any other that makes that line's circuit longer. A matrix always gets the
/// same circuit, since the deadline can only abandon the search.
/// </summary>
internal sealed class CircuitSearch
{
    /// <summary>The search keeps what it has after this much work.</summary>
    private const long MostWork = 1000 * WorkMeter.Millisecond;

    /// <summary>The work of one of the tableau's words or lines.</summary>
    private const int WordWork = 4;

    /// <summary>The search ends once so many new bases in a row have added no row to the circuit.</summary>
    private const int MostIdleBases = 8;

    private readonly RandomSource random = new(0);
    private readonly Deadline deadline;

    /// <summary>The words that were read to judge pivots.</summary>
    private long readWork;

    public CircuitSearch(SignMatrix matrix, Deadline deadline)
    {
        this.deadline = deadline;
        Tableau = new CircuitTableau(matrix);
        Line = Enumerable.Range(0, matrix.RowCount).MaxBy(i => matrix.Supports[i].Length);
    }

    public CircuitTableau Tableau { get; }

    /// <summary>The line whose circuit is lengthened.</summary>
    public int Line { get; }

    /// <summary>The number of rows in the circuit.</summary>
    public int RowCount => OwnRows(Line) + Bits.CountCommon(Circuit, Circuit, Tableau.RowsInBasis);

    public long Work => WordWork * (readWork + Tableau.PivotWork);

    private ulong[] Circuit => Tableau.Support(Line);

    public void Run()
    {
        int mostRows = Math.Min(Tableau.Lines.Length, Tableau.Basis.Length + 1);
        int idleBases = 0;
        while (RowCount < mostRows && idleBases < MostIdleBases && Work < MostWork)
        {
            int before = RowCount;
            if (!TryLengthen())
            {
                ChangeBasis();
                idleBases++;
            }

            if (RowCount > before)
            {
                idleBases = 0;
            }
        }
    }

    private int OwnRows(int line) => Tableau.IsRow(Tableau.Lines[line]) ? 1 : 0;

    /// <summary>Goes once through the lines. False if none of them helped.</summary>
    private bool TryLengthen()
    {
        bool isLonger = false;
        for (int other = 0; other < Tableau.Lines.Length && Work < MostWork; other++)
        {
            if (other != Line && Lengthens(other))
            {
                Pivot(other, Bits.Members(Tableau.Support(other)).First(position => Bits.Has(Circuit, position)));
                isLonger = true;
            }
        }

        return isLonger;
    }

    /// <summary>
    /// A pivot that two circuits share leaves their symmetric difference. That is better if it has more rows, or as many and more
    /// unit vectors, for which rows may stand in later.
    /// </summary>
    private bool Lengthens(int other)
    {
        ulong[] support = Tableau.Support(other);
        int shared = Bits.CountCommon(support, support, Circuit);
        readWork += Tableau.Words;
        if (shared == 0)
        {
            return false;
        }

        int rows = OwnRows(other) + Bits.CountCommon(support, support, Tableau.RowsInBasis);
        int sharedRows = Bits.CountCommon(support, Circuit, Tableau.RowsInBasis);
        readWork += 2 * Tableau.Words;
        if (rows != 2 * sharedRows)
        {
            return rows > 2 * sharedRows;
        }

        return 1 + Bits.Count(support) > 2 * shared;
    }

    /// <summary>Pivots at random in ways that keep the circuit, so that other circuits come into view.</summary>
    private void ChangeBasis()
    {
        PivotAtRandom(Line, [.. Bits.Members(Circuit)]);
        int tries = Math.Min(Tableau.Lines.Length, Tableau.Basis.Length);
        for (int k = 0; k < tries && Work < MostWork; k++)
        {
            int other = random.Next(Tableau.Lines.Length);
            readWork += Tableau.Words + Bits.Count(Tableau.Support(other));
            PivotAtRandom(other, [.. Bits.Members(Tableau.Support(other)).Where(position => !Bits.Has(Circuit, position))]);
        }
    }

    private void PivotAtRandom(int line, int[] positions)
    {
        if (positions.Length > 0)
        {
            Pivot(line, positions[random.Next(positions.Length)]);
        }
    }

    private void Pivot(int line, int position)
    {
        deadline.ThrowIfExpired();
        Tableau.Pivot(line, position);
    }
}
