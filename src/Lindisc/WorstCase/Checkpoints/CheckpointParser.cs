using Lindisc.Covering;
using Lindisc.Covering.Regions;
using Lindisc.Lattices;
using Lindisc.Matrices;
using Lindisc.Numbers;
using Lindisc.Proofs;
using static Lindisc.Proofs.SealedText;

namespace Lindisc.WorstCase.Checkpoints;

/// <summary>Collects a checkpoint, line by line. It reads what <see cref="CheckpointFormat"/> writes.</summary>
internal sealed class CheckpointParser
{
    private readonly List<CoverState> finished = [];
    private readonly List<CoverState> bounded = [];
    private readonly List<Combination> basis = [];
    private Fingerprint? matrix;
    private Quantity quantity;
    private StoreMark? mark;
    private Witness? hole;

    /// <summary>The pieces of the cover that was named last, to which the next ones belong.</summary>
    private List<Piece>? pieces;

    /// <summary>The unfinished cover, with the pieces read so far.</summary>
    public CoverState? Open { get; private set; }

    /// <summary>Reads the lower edges and then the upper ones.</summary>
    public static Box ParseBox(string[] edges)
    {
        if (edges.Length % 2 != 0)
        {
            throw new FormatException();
        }

        int rows = edges.Length / 2;
        return new Box(Array.ConvertAll(edges[..rows], Fraction), Array.ConvertAll(edges[rows..], Fraction));
    }

    /// <exception cref="FormatException">The line is not one of a checkpoint, or is out of place.</exception>
    public void ParseLine(string[] words)
    {
        switch (words)
        {
            case ["matrix", string rows, string columns, string hash]:
                matrix = new Fingerprint(Number<int>(rows), Number<int>(columns), Number<long>(hash));
                break;
            case ["quantity", Subject.CoveringRadiusWord]:
                quantity = Quantity.CoveringRadius;
                break;
            case ["u", .. string[] terms] when quantity == Quantity.CoveringRadius && terms.Length > 0 && terms.Length % 2 == 0:
                Term[] parsed = [.. terms.Chunk(2).Select(pair => new Term(Number<int>(pair[0]) - 1, Number<BigInteger>(pair[1])))];
                basis.Add(new Combination(parsed));
                break;
            case ["proof", string length, string sum] when mark is null:
                mark = new StoreMark(Number<long>(length), Number<uint>(sum));
                break;
            case ["hole", string block, string depth, .. string[] w]:
                hole = new Witness(Number<int>(block) - 1, Fraction(depth), RationalVector.From(Array.ConvertAll(w, Fraction)));
                break;
            case ["covered", string block, string radius]:
                finished.Add(BeginCover(block, radius));
                break;
            case ["bounded", string block, string bound]:
                bounded.Add(BeginCover(block, bound));
                break;
            case ["covering", string block, string radius] when Open is null:
                Open = BeginCover(block, radius);
                break;
            case ["steps", .. string[] numbers] when pieces is not null && numbers.Length % 2 == 0:
                pieces.Add(new Piece([.. numbers.Select(Number<long>).Chunk(2).Select(pair => WithinProof(pair[0], pair[1]))]));
                break;
            case ["box", string share, .. string[] edges] when pieces is not null && pieces == Open?.Pieces:
                pieces.Add(new Piece(ParseBox(edges), Number<double>(share)));
                break;
            default:
                throw new FormatException();
        }
    }

    public Checkpoint ToCheckpoint()
    {
        Subject subject = new(matrix ?? throw new InvalidDataException("the file names no matrix"), quantity, basis);
        return new Checkpoint(subject, mark, hole, finished, Open) { Bounded = bounded };
    }

    private Extent WithinProof(long start, long length)
    {
        long proofLength = mark?.Length ?? 0;
        bool fits = start >= 0 && length >= 0 && start <= proofLength && length <= proofLength - start;
        return fits ? new Extent(start, length) : throw new FormatException();
    }

    private CoverState BeginCover(string block, string radius)
    {
        pieces = [];
        return new CoverState(Number<int>(block) - 1, Fraction(radius), pieces);
    }
}
