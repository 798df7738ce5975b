using Lindisc.Covering;
using Lindisc.Covering.Regions;
using Lindisc.Proofs;
using Lindisc.WorstCase.Checkpoints;

namespace Lindisc.WorstCase.Parts;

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

    /// <summary>Version 2 adds the covering radius, and is written only for that.</summary>
    private const int NewestVersion = 2;

    /// <summary>Leaves the stream at the start of the proof.</summary>
    public static SearchPart Read(Stream stream)
    {
        Parser parser = new();
        SealedText.Read(stream, Kind, NewestVersion, parser.ParseLine);
        return parser.ToPart();
    }

    public void Write(Stream stream) => SealedText.Write(stream, Kind, State.Subject.IsLattice ? NewestVersion : 1, WriteBody);

    private void WriteBody(ProofWriter text)
    {
        text.Step("question"u8).Text(Method.ToString()).Text(IsDecision ? "decide" : "compute");
        Checkpoint heading = new(State.Subject, State.Mark, State.Witness, [], State.Open! with { Pieces = [] });
        CheckpointFormat.WriteBody(heading, text);
        foreach ((Box origin, List<Piece> pieces) in Assignments)
        {
            text.Step("origin"u8).Numbers(origin.Lower).Numbers(origin.Upper);
            CheckpointFormat.WritePieces(pieces, text);
        }
    }

    /// <summary>A line that names an assignment's box, and how many pieces came before it.</summary>
    private readonly record struct OriginLine(Box Box, int FirstPiece);

    /// <summary>Reads the two kinds of line that only a part has, and leaves the rest to a checkpoint's parser.</summary>
    private sealed class Parser
    {
        private readonly CheckpointParser state = new();
        private readonly List<OriginLine> origins = [];
        private ComputeMethod method = ComputeMethod.Auto;
        private bool isDecision;

        public void ParseLine(string[] words)
        {
            switch (words)
            {
                case ["question", string sites, string goal and ("decide" or "compute")]:
                    method = Enum.TryParse(sites, out ComputeMethod asked) ? asked : throw new FormatException();
                    isDecision = goal == "decide";
                    break;
                case ["origin", .. string[] edges] when state.Open is not null:
                    origins.Add(new OriginLine(CheckpointParser.ParseBox(edges), state.Open.Pieces.Count));
                    break;
                default:
                    state.ParseLine(words);
                    break;
            }
        }

        public SearchPart ToPart()
        {
            CoverState open = state.Open ?? throw new InvalidDataException("the part names no block");
            if (origins.DistinctBy(origin => origin.Box.Key).Count() < origins.Count)
            {
                throw new InvalidDataException("the part names a box twice");
            }

            List<Piece> pieces = [.. open.Pieces];
            List<Assignment> assignments = [];
            for (int k = 0; k < origins.Count; k++)
            {
                int end = k + 1 < origins.Count ? origins[k + 1].FirstPiece : pieces.Count;
                assignments.Add(new Assignment(origins[k].Box, pieces[origins[k].FirstPiece..end]));
            }

            return new SearchPart(state.ToCheckpoint(), method, isDecision, assignments);
        }
    }
}
