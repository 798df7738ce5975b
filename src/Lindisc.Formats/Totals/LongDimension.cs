using Lindisc.Formats.Layouts;
using Lindisc.Formats.Text;
using Lindisc.Numbers;
using Lindisc.Sampling;

namespace Lindisc.Formats.Totals;

/// <summary>One dimension of a long table: its labels, and which of them are totals and subtotals of which.</summary>
internal sealed class LongDimension
{
    private readonly Frame frame;
    private readonly int column;

    /// <summary>Whether each label is a plain "Total", or missing. It sums whatever labels go with its row's others.</summary>
    private readonly bool[] isBare;

    /// <summary>The hierarchy's groups of labels that have no label of their own.</summary>
    private readonly List<int[]> unlisted = [];

    public LongDimension(Frame frame, int column, IReadOnlyList<string> texts)
    {
        this.frame = frame;
        this.column = column;
        Labels = Categories.Of(texts);
        isBare = [.. Labels.Names.Select(name => name.Length == 0 || (MayHaveTotals && TotalLabels.IsBare(name)))];
    }

    public Categories Labels { get; }

    public string Name => NumberParser.Quote(frame.ColumnNames[column]);

    /// <summary>Its lines are the labels. It is known once <see cref="FindSums"/> has run.</summary>
    public Outline Outline { get; private set; } = null!;

    public IEnumerable<int[]> Groups => Outline.GroupsWith(unlisted);

    private Source Source => frame.Sheet.Grid.Source;

    private bool MayHaveTotals => Source.Options.Totals != false;

    /// <summary>The error for a row whose label here is missing, and which is no total after all. Null if it has a label.</summary>
    public InputException? MissingLabel(int row)
    {
        if (Labels.Names[Labels.Codes[row]].Length > 0)
        {
            return null;
        }

        const string Cause = "the label is missing, and the row is no total; fill it in, or name the true dimensions in --dimensions";
        return frame.ErrorAt(row, column, Cause);
    }

    public bool IsLeaf(int row) => Array.BinarySearch(Outline.Leaves, Labels.Codes[row]) >= 0;

    /// <summary>Finds the labels that are sums. Whether each of their rows agrees is checked afterwards, row by row.</summary>
    public void FindSums(RationalVector values, IReadOnlyList<LongDimension> all, Hierarchy? hierarchy)
    {
        int[][] rowsOf = Labels.Members();
        Line[] lines = [.. Labels.Names.Select((name, code) => new Line([name], Array.FindAll(rowsOf[code], HasNoBareLabel)))];
        List<Sum> sums = [];
        if (hierarchy is not null)
        {
            DeclaredGroups declared = DeclaredGroups.Of(hierarchy, Labels.Names, ErrorAtLabel);
            sums = declared.Sums;
            unlisted.AddRange(declared.Unlisted);
        }
        else if (MayHaveTotals)
        {
            sums = Infer(lines, values, [.. all.Where(other => other != this)]);
        }

        AddGrandTotals(sums, lines, hierarchy);
        Outline = new Outline(Source, lines, sums);
        bool arePromised = frame.Sheet.Grid.Source.Options.Totals == true;
        Outline.Describe(frame.Sheet.Layout.Description, codes => $"{Description.Counted(codes.Length, "label")} of {Name}", arePromised);

        bool HasNoBareLabel(int row) => !all.Any(dimension => dimension.isBare[dimension.Labels.Codes[row]]);

        InputException ErrorAtLabel(int code, string cause) => frame.ErrorAt(rowsOf[code][0], column, cause);
    }

    /// <summary>The labels that are subtotals by their wording and their numbers.</summary>
    private static List<Sum> Infer(Line[] lines, RationalVector values, LongDimension[] others)
    {
        int[] codes = [.. Enumerable.Range(0, lines.Length).Where(code => lines[code].Cells.Length > 0)];
        if (codes.Length < 2)
        {
            return [];
        }

        // Rows share a place if they have the same labels in all other dimensions.
        Categories places = Categories.Of([.. Enumerable.Range(0, values.Count).Select(OtherLabels)]);
        Line[] inUse = Array.ConvertAll(codes, code => lines[code]);
        SumFinder finder = new(inUse, new LineSums(inUse, values, places.Names.Count, row => places.Codes[row]));
        finder.Search(infersSubtotals: true, trustsEnds: false);

        // Among several labelled totals, one that disagrees keeps its likely parts, so that the error names the right sum.
        List<Sum> sums = [.. finder.Found];
        if (inUse.Count(line => line.Wording == Wording.Total) > 1)
        {
            IEnumerable<ExpectedSum> wrong = finder.Unexplained.Where(total => total.Parts.Length > 0).OrderBy(total => total.Parts.Length);
            sums.AddRange(wrong.Select(total => new Sum(total.Line, total.Parts, IsExact: true)));
        }

        return sums.ConvertAll(sum => sum with { Line = codes[sum.Line], Parts = Array.ConvertAll(sum.Parts, part => codes[part]) });

        string OtherLabels(int row) => string.Join(' ', others.Select(other => other.Labels.Codes[row]));
    }

    /// <summary>A label that says "total", and is no sum of just some labels, is that of all.</summary>
    private void AddGrandTotals(List<Sum> sums, Line[] lines, Hierarchy? hierarchy)
    {
        int[] rest = [.. Enumerable.Range(0, lines.Length).Except(sums.Select(sum => sum.Line))];
        int[] totals = Array.FindAll(rest, SaysTotal);
        int[] leaves = [.. rest.Except(totals)];
        if (leaves.Length == 0)
        {
            throw MissingLabel(0) ?? frame.ErrorAt(0, column, "every row is labelled as a total; give --totals no");
        }

        sums.AddRange(totals.Select(code => new Sum(code, leaves, IsExact: true)));

        bool SaysTotal(int code)
        {
            bool isDeclared = hierarchy is not null && hierarchy.Knows(Labels.Names[code]);
            return isBare[code] || (MayHaveTotals && lines[code].Wording == Wording.Total && !isDeclared);
        }
    }
}
