using System.Globalization;
using Lindisc.Covering;
using Lindisc.Covering.Regions;
using Lindisc.Lattices;
using Lindisc.Proofs;

namespace Lindisc.WorstCase.Checkpoints;

/// <summary>The text of a checkpoint, which docs/checkpoints.md specifies.</summary>
internal static class CheckpointFormat
{
    private const string Kind = "checkpoint";

    /// <summary>Version 2 adds the line <c>bounded</c>, and version 3 the covering radius. The lowest that will do is written.</summary>
    private const int BoundedVersion = 2, NewestVersion = 3;

    public static Checkpoint Read(Stream stream)
    {
        CheckpointParser parser = new();
        SealedText.Read(stream, Kind, NewestVersion, parser.ParseLine);
        return parser.ToCheckpoint();
    }

    public static void Write(Checkpoint checkpoint, Stream stream)
    {
        int version = checkpoint.Bounded.Count > 0 ? BoundedVersion : 1;
        SealedText.Write(stream, Kind, checkpoint.Subject.IsLattice ? NewestVersion : version, text => WriteBody(checkpoint, text));
    }

    /// <summary>The lines within the frame, which a part has too.</summary>
    public static void WriteBody(Checkpoint checkpoint, ProofWriter text)
    {
        checkpoint.Subject.WriteQuestion(text);
        foreach (Combination vector in checkpoint.Subject.Basis)
        {
            Subject.WriteCombination("u"u8, vector, text);
        }

        if (checkpoint.Mark is StoreMark mark)
        {
            text.Step("proof"u8).Number(mark.Length).Number(mark.Sum);
        }

        if (checkpoint.Witness is Witness hole)
        {
            text.Step("hole"u8).Number(hole.FirstRow + 1).Number(hole.Depth).Numbers(hole.Weights);
        }

        foreach (CoverState cover in checkpoint.Finished)
        {
            WriteCover("covered"u8, cover, text);
        }

        foreach (CoverState bound in checkpoint.Bounded)
        {
            WriteCover("bounded"u8, bound, text);
        }

        if (checkpoint.Open is CoverState open)
        {
            WriteCover("covering"u8, open, text);
        }
    }

    public static void WritePieces(IEnumerable<Piece> pieces, ProofWriter text)
    {
        foreach (Piece piece in pieces)
        {
            if (piece.Box is Box box)
            {
                text.Step("box"u8).Text(piece.Share.ToString(CultureInfo.InvariantCulture)).Numbers(box.Lower).Numbers(box.Upper);
            }
            else if (piece.Proof.Count > 0)
            {
                text.Step("steps"u8);
                foreach (Extent extent in piece.Proof)
                {
                    text.Number(extent.Start).Number(extent.Length);
                }
            }
        }
    }

    private static void WriteCover(ReadOnlySpan<byte> keyword, CoverState cover, ProofWriter text)
    {
        text.Step(keyword).Number(cover.FirstRow + 1).Number(cover.Radius);
        WritePieces(cover.Pieces, text);
    }
}
