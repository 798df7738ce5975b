using System.Globalization;
using Lindisc.Covering;
using Lindisc.Matrices;
using Lindisc.Numbers;
using Lindisc.Proofs;
using static Lindisc.Proofs.SealedText;

namespace Lindisc.WorstCase;

/// <summary>The text of a checkpoint. docs/checkpoints.md specifies it.</summary>
internal static class CheckpointFormat
{
    private const string Kind = "checkpoint";
    private const int Version = 1;

    public static void Write(Checkpoint checkpoint, Stream stream) => SealedText.Write(stream, Kind, Version, text =>
    {
        text.Step("matrix"u8).Number(checkpoint.Matrix.Rows).Number(checkpoint.Matrix.Columns).Number(checkpoint.Matrix.Hash);
        if (checkpoint.Mark is StoreMark mark)
        {
            text.Step("proof"u8).Number(mark.Length).Number(mark.Sum);
        }

        if (checkpoint.Witness is Witness hole)
        {
            text.Step("hole"u8).Number(hole.Block + 1).Number(hole.Depth).Numbers(hole.Weights);
        }

        foreach (CoverState cover in checkpoint.Finished)
        {
            WriteCover("covered"u8, cover, text);
        }

        if (checkpoint.Open is CoverState open)
        {
            WriteCover("covering"u8, open, text);
        }
    });

    public static Checkpoint Read(Stream stream)
    {
        (Fingerprint? matrix, StoreMark? mark, Witness? hole, CoverState? open) = (null, null, null, null);
        List<CoverState> finished = [];
        List<Piece>? pieces = null;
        SealedText.Read(stream, Kind, Version, words =>
        {
            switch (words)
            {
                case ["matrix", string rows, string columns, string hash]:
                    matrix = new Fingerprint(Number<int>(rows), Number<int>(columns), Number<long>(hash));
                    break;
                case ["proof", string length, string sum]:
                    mark = new StoreMark(Number<long>(length), Number<uint>(sum));
                    break;
                case ["hole", string block, string depth, .. string[] w]:
                    hole = new Witness(Number<int>(block) - 1, Fraction(depth), RationalVector.From(Array.ConvertAll(w, Fraction)));
                    break;
                case ["covered", string block, string radius]:
                    finished.Add(new CoverState(Number<int>(block) - 1, Fraction(radius), pieces = []));
                    break;
                case ["covering", string block, string radius]:
                    open = new CoverState(Number<int>(block) - 1, Fraction(radius), pieces = []);
                    break;
                case ["steps", .. string[] extents] when pieces is not null && extents.Length % 2 == 0:
                    pieces.Add(new Piece([.. extents.Select(Number<long>).Chunk(2).Select(pair => new Extent(pair[0], pair[1]))]));
                    break;
                case ["box", string share, .. string[] edges] when pieces is not null && pieces == open?.Pieces && edges.Length % 2 == 0:
                    Rational[] exact = Array.ConvertAll(edges, Fraction);
                    pieces.Add(new Piece(new Box(exact[..(exact.Length / 2)], exact[(exact.Length / 2)..]), Number<double>(share)));
                    break;
                default:
                    throw new FormatException();
            }
        });
        return new Checkpoint(matrix ?? throw new InvalidDataException("the checkpoint names no matrix"), mark, hole, finished, open);
    }

    private static void WriteCover(ReadOnlySpan<byte> keyword, CoverState cover, ProofWriter text)
    {
        text.Step(keyword).Number(cover.Block + 1).Number(cover.Radius);
        foreach (Piece piece in cover.Pieces)
        {
            if (piece.Box is Box box)
            {
                text.Step("box"u8).Text(piece.Share.ToString(CultureInfo.InvariantCulture)).Numbers(box.Lower).Numbers(box.Upper);
            }
            else if (piece.Proof.Count > 0)
            {
                text.Step("steps"u8).Numbers<long>([.. piece.Proof.SelectMany(extent => new[] { extent.Start, extent.Length })]);
            }
        }
    }
}
