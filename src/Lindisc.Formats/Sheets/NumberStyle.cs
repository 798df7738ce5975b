using Lindisc.Formats.Grids;
using Lindisc.Formats.Layouts;
using Lindisc.Formats.Text;

namespace Lindisc.Formats.Sheets;

/// <summary>
/// The decimal mark of a file. Cells that can be read in only one way (1,5 or 1,234.5) decide. Where all are like 1,234, a
/// comma or a semicolon between the cells suggests a reading, which is noted, and any other file is refused. 1.234 is read with a point.
/// </summary>
/// <param name="Mark">A point or a comma.</param>
/// <param name="IsGuess">Whether no cell and no option settles it.</param>
internal sealed record NumberStyle(byte Mark, bool IsGuess)
{
    /// <summary>Counting stops after this many votes, which a few early codes such as 1.1 cannot sway.</summary>
    private const int EnoughVotes = 200;

    /// <summary>Where no cell can hold a comma the mark is a point, and a look at this many cells tells whether that is sure.</summary>
    private const int SampledCells = 20_000;

    /// <summary>The mark that is not the decimal one.</summary>
    public byte Other => Mark == '.' ? (byte)',' : (byte)'.';

    public static NumberStyle Of(Grid grid, Layout layout)
    {
        if (grid.Source.Options.DecimalMark is char given)
        {
            if (given is not ('.' or ','))
            {
                throw grid.Source.Error("the decimal mark must be a point or a comma");
            }

            return new((byte)given, IsGuess: false);
        }

        if (grid.IsWorkbook)
        {
            return new((byte)'.', IsGuess: false);
        }

        bool semicolons = grid.Separator == ';';
        Votes votes = CountVotes(grid, layout);
        if (votes.Count > 0)
        {
            bool commaWins = votes.Commas > votes.Points || (votes.Commas == votes.Points && semicolons);
            return new(commaWins ? (byte)',' : (byte)'.', IsGuess: false);
        }

        bool separatorSuggests = semicolons || grid.Separator == ',';
        if (!separatorSuggests && votes.FirstAmbiguousComma is (int record, int column))
        {
            string cell = Names.Quote(grid[record, column]);
            throw grid.Error(record, column,
                $"the comma in {cell} may mark decimals or thousands; give --decimal comma or --decimal point");
        }

        bool showsOnlyPoints = votes.HasAmbiguousPoint && votes.FirstAmbiguousComma is null;
        bool isComma = semicolons && !showsOnlyPoints;
        return new(isComma ? (byte)',' : (byte)'.', IsGuess: true);
    }

    /// <summary>Whether a cell that was read with this decimal mark could as well be a whole number in thousands.</summary>
    public bool CouldBeThousands(ReadOnlySpan<byte> cell) => cell.Contains(Mark) && GroupedNumbers.TryParse(cell, Other, out _);

    public static string Name(byte mark) => mark == '.' ? "point" : "comma";

    private static Votes CountVotes(Grid grid, Layout layout)
    {
        // Between commas, only a cell in quotes can hold one.
        byte telltale = grid.Separator == ',' ? (byte)'"' : (byte)',';
        bool mayHoldCommas = grid.Separator == ';' || grid.Text.Bytes.Span.Contains(telltale);
        int rows = mayHoldCommas ? layout.Rows.Count : Math.Min(layout.Rows.Count, 1 + (SampledCells / layout.Width));
        Votes votes = new();
        for (int k = 0; k < rows && votes.Count < EnoughVotes; k++)
        {
            for (int column = layout.FirstData; column < layout.Right && votes.Count < EnoughVotes; column++)
            {
                ReadOnlySpan<byte> cell = Cell.WithoutPercent(grid[layout.Rows[k], column]);
                if (cell.ContainsAny((byte)'.', (byte)','))
                {
                    votes.Add(cell, layout.Rows[k], column);
                }
            }
        }

        return votes;
    }

    /// <summary>A cell that reads with only one of the marks votes for it. One that reads with both, as 1,234 does, is ambiguous.</summary>
    private sealed class Votes
    {
        public int Points { get; private set; }

        public int Commas { get; private set; }

        public int Count => Points + Commas;

        public (int Record, int Column)? FirstAmbiguousComma { get; private set; }

        public bool HasAmbiguousPoint { get; private set; }

        public void Add(ReadOnlySpan<byte> cell, int record, int column)
        {
            switch (WithPoint: GroupedNumbers.Reads(cell, (byte)'.'), WithComma: GroupedNumbers.Reads(cell, (byte)','))
            {
                case (WithPoint: true, WithComma: false):
                    Points++;
                    break;
                case (WithPoint: false, WithComma: true):
                    Commas++;
                    break;
                case (true, true) when cell.Contains((byte)','):
                    FirstAmbiguousComma ??= (record, column);
                    break;
                case (true, true):
                    HasAmbiguousPoint = true;
                    break;
            }
        }
    }
}
