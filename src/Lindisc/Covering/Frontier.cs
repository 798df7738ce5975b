namespace Lindisc.Covering;

/// <summary>
/// The open pieces of a search, shared by its threads. A thread that runs dry raises a flag, and a busy one gives up the
/// largest box on its stack. Halting makes every thread hand its whole stack back.
/// </summary>
internal sealed class Frontier
{
    private readonly Stack<Piece> open;
    private readonly Piece head = new([]);
    private readonly object gate = new();
    private volatile bool wanted, halted;
    private int busy, waiting;

    /// <summary>Takes the pieces of a whole search, in the order of its tree.</summary>
    public Frontier(IEnumerable<Piece> pieces)
    {
        Piece last = head;
        foreach (Piece piece in pieces)
        {
            last = last.Next = piece;
        }

        open = new(Pieces.Where(piece => piece.Box is not null).Reverse());
    }

    /// <summary>The open pieces and those with a proof, in the order of the tree. Only meaningful while no thread runs.</summary>
    public IEnumerable<Piece> Pieces
    {
        get
        {
            for (Piece? piece = head.Next; piece is not null; piece = piece.Next)
            {
                if (piece.Box is not null || piece.Proof.Count > 0)
                {
                    yield return piece;
                }
            }
        }
    }

    /// <summary>Whether a thread is waiting for work.</summary>
    public bool WantsPiece => wanted;

    public bool Halted => halted;

    /// <summary>The open pieces. Only meaningful while no thread runs.</summary>
    public IReadOnlyCollection<Piece> Open => open;

    /// <summary>The rough share that is covered. Only meaningful while no thread runs.</summary>
    public double Done => 1 - open.Sum(piece => piece.Share);

    /// <summary>Waits for a piece. Null means that all is covered, or the search is halted.</summary>
    public Piece? Take()
    {
        lock (gate)
        {
            waiting++;
            while (open.Count == 0 && busy > 0 && !halted)
            {
                wanted = true;
                Monitor.Wait(gate);
            }

            waiting--;
            if (halted || !open.TryPop(out Piece? piece))
            {
                return null;
            }

            busy++;
            return piece;
        }
    }

    /// <summary>
    /// Adds the box that has waited longest in a taken piece. In the tree it follows all else that is left of that piece.
    /// </summary>
    public void Give(Piece piece, Piece after)
    {
        lock (gate)
        {
            (piece.Next, after.Next) = (after.Next, piece);
            open.Push(piece);
            wanted = waiting > open.Count;
            Monitor.Pulse(gate);
        }
    }

    /// <summary>Ends work on a taken piece: it is covered, but for what was given back.</summary>
    public void Finish()
    {
        lock (gate)
        {
            if (--busy == 0)
            {
                Monitor.PulseAll(gate);
            }
        }
    }

    public void Halt()
    {
        lock (gate)
        {
            halted = true;
            Monitor.PulseAll(gate);
        }
    }

    public void Resume() => (halted, wanted) = (false, false);
}
