namespace Lindisc.Covering;

/// <summary>
/// The open pieces of a search, shared by its threads. A thread that runs dry raises a flag, and a busy one gives up the
/// largest box on its stack. Halting makes every thread hand its whole stack back.
/// </summary>
internal sealed class Frontier(IEnumerable<Piece> pieces)
{
    private readonly Stack<Piece> open = new(pieces.Reverse());
    private readonly object gate = new();
    private volatile bool wanted, halted;
    private int busy, waiting;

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

    public void Give(Piece piece)
    {
        lock (gate)
        {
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
