using Lindisc.Bounds.Unimodular;
using Lindisc.Proofs;
using Lindisc.WorstCase.Context;

namespace Lindisc.WorstCase.Upper;

/// <summary>
/// Brackets a totally unimodular block: from above by the bound of Doerr (Combinatorica 24, 2004), and from below by a circuit of its
/// rows. It recognises network matrices and their transposes at any size, and any other by its herdisc if the columns are few.
/// </summary>
internal static class TotalUnimodularity
{
    /// <summary>The subsets of so many columns are coloured in about a millisecond. Those of more wait for their turns.</summary>
    private const int MostColumnsAtOnce = 12;

    public static void Bracket(BlockContext context, Deadline deadline)
    {
        if (!context.NeedsWork || SignMatrix.Of(context.Block.Block.Matrix, deadline) is not SignMatrix matrix)
        {
            return;
        }

        if (NetworkBound.Of(matrix, context.Meter, deadline) is NetworkBound network)
        {
            context.Record(network.Value, (proof, _) => Write(network, proof));
            context.OfferCircuitHole(matrix, deadline);
        }
        else if (matrix.ColumnCount <= MostColumnsAtOnce && !context.Block.IsLattice)
        {
            new HerdiscBound(context, mostDisc: 1).TakeTurn(WorkMeter.Endless, deadline);
        }
    }

    private static void Write(NetworkBound network, ProofWriter proof)
    {
        int[] vertices = Array.ConvertAll(network.Tree.Ends, vertex => vertex + 1);
        proof.Step("network"u8).Text(network.ArcsAreRows ? "rows" : "columns").Numbers<int>(vertices);
    }
}
