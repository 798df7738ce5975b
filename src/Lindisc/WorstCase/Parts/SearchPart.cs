using Lindisc.Covering;
using Lindisc.Proofs;

namespace Lindisc.WorstCase.Parts;

/// <summary>
/// An open box of a search, and what has become of it: steps of the proof and smaller open boxes, in the order of the tree.
/// </summary>
internal sealed record Assignment(Box Origin, List<Piece> Pieces);

/// <summary>
/// Some boxes of one search, handed out or handed back. A box is known by its sides alone, so a result fits any state in which that box
/// is still open, and is ignored by any other. That makes late, lost and repeated results harmless.
/// </summary>
/// <param name="State">The matrix, the deepest hole, the block and its radius, and the size of the proof that follows the text.</param>
/// <param name="Method">The source of sites that was asked for.</param>
/// <param name="IsDecision">Whether any hole deeper than the radius ends the search.</param>
/// <param name="Assignments">The boxes.</param>
internal sealed record SearchPart(Checkpoint State, ComputeMethod Method, bool IsDecision, List<Assignment> Assignments)
{
    private const string Kind = "part";
    private const int Version = 1;

    /// <summary>Leaves the stream at the start of the proof.</summary>
    public static SearchPart Read(Stream stream)
    {
        CheckpointFormat state = new();
        (ComputeMethod method, bool isDecision, List<(Box Origin, int First)> origins) = (ComputeMethod.Auto, false, []);
        SealedText.Read(stream, Kind, Version, words =>
        {
            switch (words)
            {
                case ["question", string sites, string goal and ("decide" or "compute")] when Enum.TryParse(sites, out method):
                    isDecision = goal == "decide";
                    break;
                case ["origin", .. string[] edges] when state.Open is not null:
                    origins.Add((CheckpointFormat.ParseBox(edges), state.Open.Pieces.Count));
                    break;
                default:
                    state.Parse(words);
                    break;
            }
        });
        Piece[] pieces = [.. (state.Open ?? throw new InvalidDataException("the part names no block")).Pieces];
        IEnumerable<int> ends = origins.Skip(1).Select(origin => origin.First).Append(pieces.Length);
        return new(state.ToCheckpoint(), method, isDecision,
            [.. origins.Zip(ends, (origin, end) => new Assignment(origin.Origin, [.. pieces[origin.First..end]]))]);
    }

    public void Write(Stream stream) => SealedText.Write(stream, Kind, Version, text =>
    {
        text.Step("question"u8).Text(Method.ToString()).Text(IsDecision ? "decide" : "compute");
        CheckpointFormat.WriteBody(new Checkpoint(State.Matrix, State.Mark, State.Witness, [], State.Open! with { Pieces = [] }), text);
        foreach ((Box origin, List<Piece> pieces) in Assignments)
        {
            text.Step("origin"u8).Numbers(origin.Lower).Numbers(origin.Upper);
            CheckpointFormat.WritePieces(pieces, text);
        }
    });
}
