using System.Diagnostics;
using Lindisc.Formats.Tables;
using Lindisc.Formats.Text;
using Lindisc.Formats.Workbooks;
using Lindisc.Numbers;

namespace Lindisc.Formats;

/// <summary>
/// A table from a file, rounded so that its sums still hold. Sums are found in its numbers, with its labels as evidence, and in a
/// workbook's formulas. Whatever is no figure is copied. The upper bound is the largest change of a figure, or of a margin that was held
/// with them.
/// </summary>
public sealed record RoundedTable : SearchResult
{
    private readonly TableFile file;
    private readonly RationalVector figures;
    private readonly Dictionary<SumKind, int> keptSums = [];

    private RoundedTable(TableFile file, TableResult<IReadOnlyList<Rational>> result)
        : base(result.Lower, result.Upper, result.Method, result.Elapsed)
    {
        this.file = file;
        figures = file.System.Evaluate(RationalVector.From(result.Cells));
        RestsOn = result.RestsOn;
        InnerCells = result.Cells.Count;
        FartherCells = result.FartherCells;
    }

    /// <summary>
    /// The cells of the table's body, row after row, with null for each that is copied. Of a long table, only its measures.
    /// </summary>
    public IEnumerable<Rational?> Figures =>
        Enumerable.Range(0, figures.Count).Select(cell => file.Body.IsFigure(cell) ? figures[cell] : (Rational?)null);

    /// <summary>The number of figures that are no totals.</summary>
    public int InnerCells { get; }

    /// <summary>How many of those went to the farther of their two multiples.</summary>
    public int FartherCells { get; }

    /// <summary>How many sums of each kind hold in the rounded table. A total row counts once for each column.</summary>
    public IReadOnlyDictionary<SumKind, int> KeptSums => keptSums;

    /// <summary>How many sums hold in the input, but not in the rounded table. A note names them.</summary>
    public int GivenUpSums { get; private set; }

    /// <summary>How many totals that the table does not print were held near their true values too, such as those of its rows.</summary>
    public int UnprintedMargins { get; private init; }

    /// <summary>Whether the input is a workbook, so that <see cref="WriteWorkbook"/> can be called.</summary>
    public bool IsWorkbook => file.Book is not null;

    /// <summary>Reads a table from delimited text or a workbook, rounds it, and checks the result against the input.</summary>
    /// <param name="input">The table.</param>
    /// <param name="roundingBase">The base.</param>
    /// <param name="reading">Which cells to round, and how to read them. Its notes say what was found, and what was left unrounded.</param>
    /// <param name="options">How to round, and the limits of the search that some tables need.</param>
    /// <param name="cancellationToken">Stops that search with its best answer.</param>
    /// <exception cref="InputException">The input is no table, or a labelled total disagrees with its parts.</exception>
    /// <exception cref="NotSupportedException">The options cannot be promised for this table, or it is larger than the limit.</exception>
    public static RoundedTable Round(
        Input input,
        Rational roundingBase,
        ReadOptions? reading = null,
        TableOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(roundingBase, 0);
        reading ??= new ReadOptions();
        options ??= new TableOptions();
        Deadline deadline = new(options.TimeLimit, cancellationToken);
        Source source = Input.Open(input, reading, reading.Values is null ? Purpose.Table : Purpose.LongTable);
        if (new object?[] { reading.Range, reading.Columns, reading.Values }.Count(choice => choice is not null) > 1)
        {
            throw source.Error("--range, --columns and --value each say what to round; give only one");
        }

        TableFile file = TableFile.Read(source, reading.ToTableRequest() with { Base = roundingBase });
        TableProblem problem = new(file, roundingBase);
        RoundedTable rounded = new(file, TableRounding.Round(problem.Table, roundingBase, options, deadline))
        {
            UnprintedMargins = problem.UnprintedMargins,
        };
        rounded.CountSums(isScaled: options.Total is not null);
        if (options.Total is null)
        {
            rounded.CheckChanges(problem, roundingBase);
        }
        else if (problem.LacksGrandTotal)
        {
            source.Note("--total is the sum of all inner cells, which is none of the totals that the table prints; to scale to one of "
                + "those, name just it and its parts in --range");
        }

        return rounded;
    }

    /// <summary>Writes the table as text in the form in which it was read, or as CSV if it is a workbook's sheet.</summary>
    /// <param name="stream">Where to write. It is left open.</param>
    /// <param name="decimals">The least number of decimals to show.</param>
    public void Write(Stream stream, int decimals = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(decimals);
        file.Body.Write(stream, figures, decimals);
    }

    /// <summary>Writes the workbook with the new figures, and all else as it was. The stream is left open.</summary>
    /// <exception cref="InvalidOperationException">The input is no workbook.</exception>
    public void WriteWorkbook(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        TableBody body = file.Body;
        WorkbookSheet book = file.Book ?? throw new InvalidOperationException("Only a workbook can be written as a workbook.");
        book.Write(stream, body.FigureCells.Select(cell => (body.Record(cell), body.GridColumn(cell), figures[cell])));
    }

    /// <summary>
    /// Adds up every sum in the rounded figures, exactly. Scaling keeps no sum that is only chance, so those are passed over.
    /// </summary>
    private void CountSums(bool isScaled)
    {
        List<FoundSum> broken = [];
        foreach (FoundSum found in file.Sums.Sums.Where(sum => !(isScaled && sum.Kind == SumKind.Weak)))
        {
            if (Add(found.Sum.Parts) - Add(found.Sum.Subtracted) == figures.Numerator(found.Sum.Total))
            {
                keptSums[found.Kind] = keptSums.GetValueOrDefault(found.Kind) + 1;
            }
            else
            {
                broken.Add(found);
            }
        }

        GivenUpSums = broken.Count;
        TableNotes.NameGivenUp(broken, file.Body);

        BigInteger Add(int[] cells) => cells.Aggregate(BigInteger.Zero, (sum, cell) => sum + figures.Numerator(cell));
    }

    /// <summary>Holds each rounded figure against the one that was read, so that nothing is written that belies the report.</summary>
    private void CheckChanges(TableProblem problem, Rational step)
    {
        RationalVector before = file.Body.Numbers;
        BigInteger multiple = (step * figures.Denominator).Numerator;
        BigInteger most = (Upper * before.Denominator * figures.Denominator).Floor();
        foreach (int cell in file.Body.FigureCells)
        {
            bool isNear = problem.Replaced.TryGetValue(cell, out Rational replaced)
                ? Rational.Abs(figures[cell] - replaced) <= Upper
                : BigInteger.Abs((figures.Numerator(cell) * before.Denominator) - (before.Numerator(cell) * figures.Denominator)) <= most;
            if (!isNear || !(figures.Numerator(cell) % multiple).IsZero)
            {
                throw new UnreachableException($"the figure in {TableNotes.Show(file.Body, [cell])} is not rounded as reported");
            }
        }

        TableNotes.DoubtCrossedLabels(file, cell => figures[cell] - before[cell], step);
    }
}
