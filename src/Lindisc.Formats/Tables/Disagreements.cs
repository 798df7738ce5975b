using Lindisc.Formats.Text;
using Lindisc.Tables.Sums;

namespace Lindisc.Formats.Tables;

/// <summary>
/// Deals with the places in which a total is not the sum of its parts. A real total that disagrees is refused, or recomputed if the user
/// asks. A total that has hidden parts, or is an average, is a figure like any other, and a note says that it does not add up.
/// </summary>
internal sealed class Disagreements(TableBody body, TableSums sums, TableRequest request, IReadOnlySet<int> shares)
{
    /// <summary>A total that is off by more than this factor in every one of several places is something else, and has no typo.</summary>
    private const double FarthestTypo = 1.5;

    /// <summary>
    /// Parts that sum to two or three times their total, within this share of it, have subtotals or breakdowns among them.
    /// </summary>
    private const double NearlyAMultiple = 0.02;

    private readonly List<int> recomputed = [];
    private readonly List<int> withHiddenParts = [];
    private readonly List<int> averages = [];
    private readonly List<int> unexplained = [];
    private readonly List<int> others = [];

    private Source Source => body.Sheet.Grid.Source;

    /// <summary>Returns whether any total was replaced by the sum of its parts.</summary>
    /// <param name="labelError">Makes an error at the label that a row of a long table lacks. Null if it lacks none.</param>
    public bool Settle(Func<int, InputException?> labelError)
    {
        // A wrong subtotal also spoils the totals above it, which have more parts.
        foreach (Claim claim in sums.Claims.Where(claim => claim.Kind != SumKind.Weak).OrderBy(claim => claim.Sum.Parts.Length))
        {
            bool isUnexplained = claim is { Kind: SumKind.Label or SumKind.Arithmetic, Sum.Support.Held: 0 } && IsNoTypo(claim);
            for (int place = 0; place < claim.Side.PlaceCount; place++)
            {
                int total = claim.Side.Figure(claim.Sum.Total, place);
                bool isInDoubt = total != Side.NoCell && !claim.Sum.HoldsIn(place);
                if (isInDoubt && (claim.Kind == SumKind.Hierarchy || !sums.IsExplained(claim.Axis, total)))
                {
                    Settle(claim, place, isUnexplained, labelError);
                }
            }
        }

        Note(recomputed, "replaced {0} by the sum of the parts, before rounding");
        Note(withHiddenParts, "{0} cannot be checked against the parts, since some of those are marks, blanks or not rounded, "
            + "and may not add up");
        Note(averages, "{0} may be an average or a rate, and not the sum of the parts, but was rounded all the same; "
            + "--columns or --range names what to round");
        Note(unexplained, "{0} is labelled as one, but no lines were found that it is the sum of, so it may not add up; if it has parts, "
            + "name them in --hierarchy");
        Note(others, "{0} does not add up in the input, though the same line does elsewhere, so it may not in the output"
            + (Source.Options.Range is null ? "" : "; if it is a labelled total that is wrong, give --totals recompute"));
        return recomputed.Count > 0;
    }

    private void Settle(Claim claim, int place, bool isUnexplained, Func<int, InputException?> labelError)
    {
        FigureSum sum = claim.Sum.In(claim.Side, place);
        if (HasHiddenPart(claim, place))
        {
            withHiddenParts.Add(sum.Total);
        }
        else if (claim.Kind != SumKind.Hierarchy && claim.Sum.Support.Held > 0 && IsAverage(sum))
        {
            averages.Add(sum.Total);
        }
        else if (claim.IsBinding && claim.Axis.IsRows && labelError(claim.Axis.LineOf(sum.Total)) is InputException missing)
        {
            throw missing;
        }
        else if (isUnexplained)
        {
            unexplained.Add(sum.Total);
        }
        else if (request.RecomputeTotals && sum.Parts.Length > 0 && (claim.IsBinding || claim.Kind == SumKind.Label))
        {
            sums.Add(claim.Axis, sum, claim.Kind);
            recomputed.Add(sum.Total);
        }
        else if (claim.IsBinding && sum.Parts.Length > 0 && (Source.Options.Range is null || claim.Kind == SumKind.Hierarchy))
        {
            throw Refusal(claim, sum);
        }
        else if (claim.IsBinding || claim.Sum.Support.HoldsInHalf)
        {
            others.Add(sum.Total);
        }
    }

    /// <summary>
    /// Whether a part is a mark or a blank that may hide a number. A line with no figure at all is a part of nothing, but it may be one
    /// that is suppressed throughout, or one that the user has left out. A dash stands for 0.
    /// </summary>
    private bool HasHiddenPart(Claim claim, int place)
    {
        Side side = claim.Side;
        IEnumerable<int> emptyLines = claim.Sum.Support.Held == 0 ? Enumerable.Range(0, side.LineCount).Except(side.FilledLines) : [];
        return claim.Sum.Parts.Any(Hides) || emptyLines.Any(line => Hides(line) && CouldBePart(side.Cell(line, place)));

        bool Hides(int line) => side.Cell(line, place) is int cell and not Side.NoCell
            && !body.IsFigure(cell) && body.Text(cell) is not ([(byte)'-'] or [0xE2, 0x80, 0x93 or 0x94]);

        bool CouldBePart(int cell) => !shares.Contains(cell) && Cell.Kind(body.Text(cell)) switch
        {
            CellKind.Blank => false,
            CellKind.Word => claim.Axis.IsRows,
            _ => true,
        };
    }

    /// <summary>Whether a labelled total that agrees nowhere is too far from its supposed parts for those to be the right ones.</summary>
    private static bool IsNoTypo(Claim claim)
    {
        Side side = claim.Side;
        double[] ratios =
        [
            .. Enumerable.Range(0, side.PlaceCount).Where(place => side.Value(claim.Sum.Total, place) != 0)
                .Select(place => claim.Sum.Parts.Sum(part => side.Value(part, place)) / side.Value(claim.Sum.Total, place)),
        ];
        bool areFar = ratios.Length > 1 && ratios.All(ratio => ratio is > FarthestTypo or < 1 / FarthestTypo);
        bool countTwice = ratios is [> FarthestTypo and var only] && Math.Abs(only - Math.Round(only)) <= NearlyAMultiple;
        return areFar || countTwice;
    }

    /// <summary>Whether a total lies between its least and its greatest part, which no sum of several positive parts does.</summary>
    private bool IsAverage(FigureSum sum)
    {
        Rational[] parts = [.. sum.Parts.Select(part => body.Numbers[part]).Where(part => part.Sign != 0)];
        return parts.Length > 1 && parts.Min() <= body.Numbers[sum.Total] && body.Numbers[sum.Total] <= parts.Max();
    }

    private InputException Refusal(Claim claim, FigureSum sum)
    {
        Rational expected = body.Numbers.Select(sum.Parts).Sum() - body.Numbers.Select(sum.Subtracted).Sum();
        string parts = claim.Axis.Show([.. sum.Parts.Select(claim.Axis.LineOf).Order()]);
        return body.Error(sum.Total, $"this total is {Names.Quote(body.Text(sum.Total))}, but its cells sum to {expected.ToDouble():g15} "
            + $"({parts}); correct it, or give --totals recompute to replace it by that sum, or rename it if it is no sum of those");
    }

    private void Note(List<int> totals, string message)
    {
        if (totals.Count > 0)
        {
            string where = $"the total in {TableNotes.Show(body, [.. totals.Distinct().Order()])}";
            body.Sheet.Layout.Description.Doubt(message.Replace("{0}", where, StringComparison.Ordinal));
        }
    }
}
