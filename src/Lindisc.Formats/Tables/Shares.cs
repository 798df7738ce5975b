using Lindisc.Formats.Text;
using Lindisc.Formats.Workbooks;

namespace Lindisc.Formats.Tables;

/// <summary>
/// Finds the percentages, rates and averages that stand beside a table's counts. A base that suits the counts would ruin them, so they are
/// copied where that is clear. Either way they are named, since an exact share can give away a count.
/// </summary>
internal sealed class Shares(TableBody body, WorkbookSheet? book)
{
    private const int Percent = 100;

    private static readonly HashSet<string> PercentWords =
        ["pct", "proportion", "proportions", "prozent", "anteil", "pourcentage", "porcentaje", "procent", "andel"];

    private static readonly HashSet<string> RateWords =
    [
        "share", "shares", "rate", "rates", "ratio", "per", "mean", "median", "average", "avg", "index", "density", "quote", "durchschnitt",
        "taux", "moyenne", "tasa",
    ];

    /// <summary>What a line's labels and numbers say.</summary>
    private enum Likelihood
    {
        None,
        Possible,
        Clear,
    }

    /// <summary>The lines that may hold shares, and are rounded.</summary>
    public List<(Axis Axis, int Line)> Doubted { get; } = [];

    /// <summary>The cells that are copied.</summary>
    public IReadOnlySet<int> LeftOut { get; private set; } = new HashSet<int>();

    /// <param name="axes">The rows and the columns.</param>
    /// <param name="step">The base.</param>
    /// <param name="areChosen">Whether the user has said what is to be rounded.</param>
    public void Find(Axis[] axes, Rational step, bool areChosen)
    {
        int[] figures = [.. body.FigureCells];
        bool areMostlyWhole = 2 * figures.Count(body.HasDecimals) < figures.Length || HasWholeColumn(axes[1]);
        List<(Axis Axis, int Line, Likelihood Likelihood)> lines =
        [
            .. from axis in axes
               let words = WordsOf(axis)
               from line in Enumerable.Range(0, axis.Count)
               let likelihood = Judge(axis, line, words(line), areMostlyWhole)
               where likelihood != Likelihood.None
               select (axis, line, likelihood),
        ];
        HashSet<int> shares = [.. figures.Where(IsShownAsPercent)];
        int[] shown = [.. shares];
        foreach ((Axis axis, int line, _) in lines.Where(line => line.Likelihood == Likelihood.Clear))
        {
            shares.UnionWith(axis.Cells(line).Where(body.IsFigure));
        }

        // A table of nothing but shares is there to have them rounded, and so is one whose other figures are whole multiples already.
        bool hasCountsToRound = figures.Any(cell => !shares.Contains(cell) && (step > 1 || (step == 1 && body.HasDecimals(cell))));
        bool leavesShares = hasCountsToRound && !areChosen;
        if (leavesShares && shares.Count > 0)
        {
            Array.ForEach([.. shares], body.LeaveOut);
            LeftOut = shares;
            Note($"left {Where(axes, lines, shown)} unrounded, as percentages, shares or rates; they can disclose the true counts, so "
                + "recompute them from the rounded ones, or name what to round with --columns or --range");
        }
        else if (shares.Count > 0 && shares.Count < figures.Length)
        {
            Note($"rounded {Where(axes, lines, shown)} like the other figures, though they look like percentages, shares or rates; "
                + "--columns or --range names what to round");
        }

        Doubted.AddRange(lines.Where(line => line.Likelihood == Likelihood.Possible).Select(line => (line.Axis, line.Line)));
        if (!leavesShares && book is not null && Array.FindIndex(shown, cell => !body.Numbers.IsZero(cell)) is int first and >= 0)
        {
            Rational value = body.Numbers[shown[first]];
            Note($"percentages are read at their stored values, so {(value * Percent).ToDecimalString()}% is {value.ToDecimalString()}; "
                + "whole percents are then --base 0.01");
        }
    }

    /// <summary>What each line's labels say, at any level. Each distinct label is looked at once.</summary>
    private static Func<int, Likelihood> WordsOf(Axis axis)
    {
        Likelihood[][] byLabel = Array.ConvertAll(axis.AllLevels, level => level.Names.Select(Says).ToArray());
        int[][] codes = Array.ConvertAll(axis.AllLevels, level => level.Codes);
        return line => byLabel.Select((says, level) => says[codes[level][line]]).DefaultIfEmpty().Max();
    }

    private static Likelihood Says(string label)
    {
        // A label such as "Top 10%" or "50 to 99 percent" names a class, which has counts.
        string tight = label.Replace(" ", "", StringComparison.Ordinal).Replace("percent", "%", StringComparison.OrdinalIgnoreCase);
        if (tight.IndexOf('%') is int sign and >= 0)
        {
            return sign > 0 && char.IsDigit(tight[sign - 1]) ? Likelihood.None : Likelihood.Clear;
        }

        string[] words = Names.Words(label);
        if (words.Any(PercentWords.Contains))
        {
            return Likelihood.Clear;
        }

        return words.Any(RateWords.Contains) ? Likelihood.Possible : Likelihood.None;
    }

    /// <summary>The words alone do not settle it: "Average" may be a grade, and "Share capital" an amount.</summary>
    private Likelihood Judge(Axis axis, int line, Likelihood words, bool areMostlyWhole)
    {
        if (words == Likelihood.None && (axis.IsRows || !areMostlyWhole))
        {
            return Likelihood.None;
        }

        IEnumerable<int> cells = axis.Cells(line).Where(body.IsFigure);
        bool standsOutByDecimals = areMostlyWhole && cells.Any(body.HasDecimals);
        if (words == Likelihood.None)
        {
            return standsOutByDecimals && cells.All(cell => Rational.Abs(body.Numbers[cell]) <= 1) ? Likelihood.Possible : Likelihood.None;
        }

        bool couldBePercents = words == Likelihood.Clear && cells.All(cell => Rational.Abs(body.Numbers[cell]) <= Percent);
        if (!cells.Any())
        {
            return Likelihood.None;
        }

        return standsOutByDecimals || couldBePercents ? Likelihood.Clear : Likelihood.Possible;
    }

    private bool HasWholeColumn(Axis columns) => Enumerable.Range(0, columns.Count)
        .Any(column => columns.Cells(column).Any(body.IsFigure) && !columns.Cells(column).Any(body.HasDecimals));

    private bool IsShownAsPercent(int cell) =>
        body.Text(cell).EndsWith((byte)'%') || book?.IsPercent(body.Record(cell), body.GridColumn(cell)) == true;

    /// <summary>Names the lines of clear shares, and the columns of the cells that are shown as percentages.</summary>
    private static string Where(Axis[] axes, List<(Axis Axis, int Line, Likelihood Likelihood)> lines, int[] shown)
    {
        ILookup<Axis, int> clear = lines.Where(line => line.Likelihood == Likelihood.Clear).ToLookup(line => line.Axis, line => line.Line);
        List<string> places = [.. clear.Select(group => group.Key.ShowWithNames([.. group]))];
        int[] others = Array.FindAll(shown, cell => !axes.Any(axis => clear[axis].Contains(axis.LineOf(cell))));
        if (others.Length > 0)
        {
            places.Add($"the percentages in {axes[1].ShowWithNames([.. others.Select(axes[1].LineOf).Distinct().Order()])}");
        }

        return string.Join(" and ", places);
    }

    private void Note(string message) => body.Sheet.Layout.Description.Doubt(message);
}
