using System.Globalization;
using Lindisc.Covering;
using Lindisc.Matrices;
using Lindisc.Numbers;
using Lindisc.Proofs;
using static Lindisc.Proofs.SealedText;

namespace Lindisc.WorstCase;

/// <summary>The text of a checkpoint, which docs/checkpoints.md specifies. An instance collects one, line by line.</summary>
internal sealed class CheckpointFormat
{
    private const string Kind = "checkpoint";
    private const int Version = 1;

    private readonly List<CoverState> finished = [];
    private Fingerprint? matrix;
    private StoreMark? mark;
    private Witness? hole;
    private List<Piece>? pieces;

    public CoverState? Open { get; private set; }

    public static void Write(Checkpoint checkpoint, Stream stream) =>
        SealedText.Write(stream, Kind, Version, text => WriteBody(checkpoint, text));

    public static Checkpoint Read(Stream stream)
    {
        CheckpointFormat format = new();
        SealedText.Read(stream, Kind, Version, format.Parse);
        return format.ToCheckpoint();
    }

    public static void WriteBody(Checkpoint checkpoint, ProofWriter text)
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
            WritePieces(cover.Pieces, text.Step("covered"u8).Number(cover.Block + 1).Number(cover.Radius));
        }

        if (checkpoint.Open is CoverState open)
        {
            WritePieces(open.Pieces, text.Step("covering"u8).Number(open.Block + 1).Number(open.Radius));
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
                text.Step("steps"u8).Numbers<long>([.. piece.Proof.SelectMany(extent => new[] { extent.Start, extent.Length })]);
            }
        }
    }

    public static Box ParseBox(string[] edges) => edges.Length % 2 == 0
        ? new(Array.ConvertAll(edges[..(edges.Length / 2)], Fraction), Array.ConvertAll(edges[(edges.Length / 2)..], Fraction))
        : throw new FormatException();

    public void Parse(string[] words)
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
                Open = new CoverState(Number<int>(block) - 1, Fraction(radius), pieces = []);
                break;
            case ["steps", .. string[] extents] when pieces is not null && extents.Length % 2 == 0:
                pieces.Add(new Piece([.. extents.Select(Number<long>).Chunk(2).Select(pair => new Extent(pair[0], pair[1]))]));
                break;
            case ["box", string share, .. string[] edges] when pieces is not null && pieces == Open?.Pieces:
                pieces.Add(new Piece(ParseBox(edges), Number<double>(share)));
                break;
            default:
                throw new FormatException();
        }
    }

    public Checkpoint ToCheckpoint() =>
        new(matrix ?? throw new InvalidDataException("the file names no matrix"), mark, hole, finished, Open);
}
