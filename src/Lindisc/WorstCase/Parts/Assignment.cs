using Lindisc.Covering;
using Lindisc.Covering.Regions;

namespace Lindisc.WorstCase.Parts;

/// <summary>
/// An open box of a search, and what has become of it: steps of the proof and smaller open boxes, in the order of the tree.
/// </summary>
internal sealed record Assignment(Box Origin, List<Piece> Pieces);
