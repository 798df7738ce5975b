using Lindisc.Formats.Layouts;
using Lindisc.Formats.Workbooks;
using Lindisc.Sampling;
using Lindisc.Tables;
using Lindisc.Tables.Sums;

namespace Lindisc.Formats.Tables;

/// <summary>A sum among a table's figures, and what speaks for it.</summary>
internal sealed record FoundSum(FigureSum Sum, SumKind Kind);

/// <summary>A line that is held to be a sum of others, in those places where its numbers allow.</summary>
internal sealed record Claim(Axis Axis, Side Side, LineSum Sum, SumKind Kind)
{
    /// <summary>Whether the label or the hierarchy leaves no doubt that the line is a sum, so that every place must agree.</summary>
    public bool IsBinding { get; init; }
}

/// <summary>Gathers a table's sums from its hierarchies, its formulas, its numbers and its labels.</summary>
internal sealed class TableSums
{
    /// <summary>A sparse long table is searched along a dimension if it has no more combinations of labels than this.</summary>
    private const long MostSparseCombinations = 4_000_000;

    private readonly TableBody body;
    private readonly TableRequest request;

    /// <summary>The place of each sum in <see cref="Sums"/>.</summary>
    private readonly Dictionary<FigureSum, int> places;

    /// <summary>For each axis, the figures that are firm totals along it.</summary>
    private readonly Dictionary<Axis, HashSet<int>> explained = [];

    public TableSums(TableBody body, TableRequest request)
    {
        this.body = body;
        this.request = request;
        CellSets sets = new(body.Numbers.Count);
        places = new Dictionary<FigureSum, int>(EqualityComparer<FigureSum>.Create(
            (a, b) => a!.Total == b!.Total && sets.Equals(a.Parts, b.Parts) && sets.Equals(a.Subtracted, b.Subtracted),
            sum => HashCode.Combine(sum.Total, sum.Parts.Length)));
    }

    /// <summary>The sums, in the order in which they were added.</summary>
    public List<FoundSum> Sums { get; } = [];

    public List<Claim> Claims { get; } = [];

    private bool IsLong => request.Values is not null;

    public bool IsExplained(Axis axis, int cell) => explained.TryGetValue(axis, out HashSet<int>? totals) && totals.Contains(cell);

    /// <summary>A formula counts if all its cells are figures. Otherwise it would not give a multiple of the base.</summary>
    public void AddFormulas(WorkbookSheet book, Axis[] axes)
    {
        foreach (SumFormula formula in book.SumFormulas)
        {
            int?[] terms = [.. formula.Terms.Select(term => Figure(term.Record, term.Column))];
            if (Figure(formula.Record, formula.Column) is int total && terms.Length > 0 && !terms.Contains(null))
            {
                ILookup<int, int> bySign = terms.Zip(formula.Terms).ToLookup(term => term.Second.Sign, term => term.First!.Value);
                Axis along = axes[terms.All(term => axes[0].LineOf(term!.Value) == axes[0].LineOf(total)) ? 1 : 0];
                Add(along, new FigureSum(total, [.. bySign[1]], [.. bySign[-1]]), SumKind.Formula);
            }
        }

        int? Figure(int record, int column) => body.CellAt(record, column) is int cell && body.IsFigure(cell) ? cell : null;
    }

    /// <summary>Adds the sums of a hierarchy, and returns its groups of lines or labels that have no total in the table.</summary>
    /// <param name="axis">The lines.</param>
    /// <param name="level">In a long table, the dimension. In a two-way table null, and the codes are the innermost labels.</param>
    /// <param name="hierarchy">The hierarchy.</param>
    /// <param name="error">Makes an error at a line's label.</param>
    public List<int[]> AddHierarchy(Axis axis, Categories? level, CodeTree hierarchy, Func<int, string, InputException> error)
    {
        IReadOnlyList<string> codes = level?.Names ?? [.. Enumerable.Range(0, axis.Count).Select(axis.Name)];
        Side side = level is null ? axis.Flat(_ => false, IsLong) : new Crossing(axis, level).ToSide(body.Figures);
        List<(int? Total, int[] Parts)> groups = LabelledSums.OfHierarchy(
            hierarchy, codes, (code, cause) => error(level is null ? code : Array.IndexOf(level.Codes, code), cause));
        foreach ((int? total, int[] parts) in groups.Where(group => group.Total is not null))
        {
            Add(new Claim(axis, side, new LineSum(side, total!.Value, parts, []), SumKind.Hierarchy) { IsBinding = true });
        }

        return [.. groups.Where(group => group.Total is null).Select(group => group.Parts)];
    }

    /// <summary>Looks for sums in the numbers along an axis, and then sees to the labelled totals that those leave unexplained.</summary>
    public void Search(Axis axis)
    {
        string[] patterns = LabelledSums.Patterns(axis, IsLong);
        Side flat = axis.Flat(isPromised: line => !LabelledSums.HasWildcard(patterns[line]), IsLong);
        Side[] crossed =
        [
            .. axis.AllLevels.Where(_ => axis.AllLevels.Length > 1).Select(level => new Crossing(axis, level))
                .Where(crossing => crossing.IsCrossed || (IsLong && crossing.Combinations <= MostSparseCombinations))
                .Select(crossing => crossing.ToSide(body.Figures)),
        ];
        foreach (Side side in crossed)
        {
            AddFound(axis, side, share: 1.0 / crossed.Length);
        }

        // The neighbours of a long table's row have nothing in common, unless it has one dimension.
        if (!IsLong || !axis.IsRows || axis.Levels.Length < 2)
        {
            AddFound(axis, flat, share: 1);
            foreach ((Side view, LineSum sum) in request.WantsRectangle ? [] : RunningTotals.Find(flat))
            {
                Add(new Claim(axis, view, sum, sum.Standing == Standing.Weak ? SumKind.Weak : SumKind.Arithmetic));
            }
        }

        foreach ((int total, int[] parts) in LabelledSums.OfWildcards(axis, patterns, IsPlain))
        {
            if (axis.Cells(total).Any(cell => body.IsFigure(cell) && !IsExplained(axis, cell)))
            {
                AddWildcard(axis, flat, new LineSum(flat, total, parts, []));
            }
        }

        bool IsPlain(int line) => !axis.Cells(line).Any(cell => IsExplained(axis, cell));
    }

    /// <summary>Adds a sum that has any parts. One that is there already keeps the more trusted of its kinds.</summary>
    public void Add(Axis axis, FigureSum sum, SumKind kind)
    {
        if (places.TryGetValue(sum, out int place))
        {
            Sums[place] = Sums[place].Kind > kind ? new FoundSum(sum, kind) : Sums[place];
        }
        else if (sum.Parts.Length + sum.Subtracted.Length > 0)
        {
            places[sum] = Sums.Count;
            Sums.Add(new FoundSum(sum, kind));
        }

        if (kind != SumKind.Weak)
        {
            explained.TryAdd(axis, []);
            explained[axis].Add(sum.Total);
        }
    }

    /// <summary>In a two-way table a blank inner label may simply be missing, so there the numbers must agree.</summary>
    private void AddWildcard(Axis axis, Side flat, LineSum sum)
    {
        bool isBinding = IsLong || (sum.Parts.Length > 0 && axis.Labels(sum.Total).Any(TotalLabels.IsBare));
        if (isBinding || sum.Support is { HoldsInHalf: true, HasSeveralParts: true })
        {
            Add(new Claim(axis, flat, sum, SumKind.Label) { IsBinding = isBinding });
        }
    }

    private void AddFound(Axis axis, Side side, double share)
    {
        foreach (LineSum sum in SumFinder.Find(side, share))
        {
            SumKind kind = side.IsLabelledTotal(sum.Total) ? SumKind.Label : SumKind.Arithmetic;
            bool isBinding = sum.Standing == Standing.Stated || (sum.Standing == Standing.Firm && IsMistyped(side, sum));
            if (isBinding || !request.WantsRectangle || sum.Support.HoldsEverywhere)
            {
                Add(new Claim(axis, side, sum, sum.Standing == Standing.Weak ? SumKind.Weak : kind) { IsBinding = isBinding });
            }
        }
    }

    /// <summary>
    /// Whether the places in which a sum fails are faults, and not figures of another kind. They are if its label is a bare "Total", or if
    /// the label has that word and they are few.
    /// </summary>
    private static bool IsMistyped(Side side, LineSum sum) => side.Hints[sum.Total].Wording switch
    {
        Wording.Promised => true,
        Wording.Total => sum is { IsScattered: false, Support.HasSeveralParts: true }
            && sum.Support.Tried - sum.Support.Held <= Math.Max(1, sum.Support.Tried / 4),
        _ => false,
    };

    private void Add(Claim claim)
    {
        Claims.Add(claim);
        for (int place = 0; place < claim.Side.PlaceCount; place++)
        {
            if (claim.Sum.HoldsIn(place))
            {
                Add(claim.Axis, claim.Sum.In(claim.Side, place), claim.Kind);
            }
        }
    }
}
