using Lindisc.Covering;
using Lindisc.Proofs;
using Lindisc.WorstCase.Unimodular;

namespace Lindisc.WorstCase.Upper;

/// <summary>
/// Brackets a totally unimodular block: from above by the bound of Doerr (Combinatorica 24, 2004), and from below by a circuit of its
/// rows. It recognises network matrices and their transposes at any size, and any other by its herdisc if the columns are few.
/// </summary>
internal static class TotalUnimodularity
{
    /// <summary>The subsets of so many columns are coloured in about a millisecond. Those of more wait for their turns.</summary>
    private const int MostColumnsAtOnce = 12;

    public static void Bracket(BlockTask task, Deadline deadline)
    {
        if (!task.NeedsWork || SignMatrix.Of(task.Block.Block.Matrix, deadline) is not SignMatrix matrix)
        {
            return;
        }

        if (NetworkBound.Of(matrix, task.Meter, deadline) is NetworkBound network)
        {
            task.Record(network.Value, (proof, _) => Write(network, proof));
            OfferHole(task, matrix, deadline);
        }
        else if (matrix.ColumnCount <= MostColumnsAtOnce && !task.Block.IsLattice)
        {
            new HerdiscBound(task, mostDisc: 1).TakeTurn(WorkMeter.Endless, deadline);
        }
    }

    /// <summary>Offers the hole of a long circuit, for a totally unimodular block. A lattice takes it only as a seed.</summary>
    public static void OfferHole(BlockTask task, SignMatrix matrix, Deadline deadline)
    {
        if (task.NeedsWork && !task.Block.IsLattice && CircuitHole.Find(matrix, task.Meter, deadline) is CircuitHole hole)
        {
            task.Offer(new Witness(task.Block.FirstRow, hole.Depth, hole.Weights));
        }
    }

    private static void Write(NetworkBound network, ProofWriter proof)
    {
        int[] vertices = Array.ConvertAll(network.Tree.Ends, vertex => vertex + 1);
        proof.Step("network"u8).Text(network.ArcsAreRows ? "rows" : "columns").Numbers<int>(vertices);
    }
}
