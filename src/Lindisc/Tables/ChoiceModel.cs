using Lindisc.Matrices;
using Lindisc.Numbers;
using Lindisc.Rounding.Model;

namespace Lindisc.Tables;

/// <summary>A figure of a table as a row over 0/1 choices.</summary>
/// <param name="Row">How often each choice counts.</param>
/// <param name="Least">The figure's value with no choice taken.</param>
/// <param name="Target">The row's total at which the figure has its printed value.</param>
internal sealed record ChoiceRow(MatrixRow Row, BigInteger Least, Rational Target)
{
    /// <summary>The window in which the figure has just this value.</summary>
    public Window Exactly(BigInteger value) => new(Row, value - Least, value - Least);

    public Window Within(Rational change) => new(Row, Target - change, Target + change);

    /// <summary>The window in which the figure is next to its printed value.</summary>
    public Window Adjacent() => new(Row, Target.Floor(), Target.Ceiling());
}

/// <summary>A table's cells as 0/1 choices. Each cell is its least value plus the number of its choices that are taken.</summary>
internal sealed class ChoiceModel
{
    private readonly RationalVector cells;
    private readonly BigInteger[] least;

    /// <summary>A cell's choices are those from first[cell] up to first[cell + 1].</summary>
    private readonly int[] first;

    /// <param name="cells">The cells, in bases.</param>
    /// <param name="reach">
    /// How far a cell may go beyond its floor and its ceiling. However far that is, a 0 stays, and no cell changes its sign.
    /// </param>
    public ChoiceModel(RationalVector cells, int reach)
    {
        this.cells = cells;
        least = new BigInteger[cells.Count];
        first = new int[cells.Count + 1];
        List<Rational> fractions = [];
        for (int cell = 0; cell < cells.Count; cell++)
        {
            Rational value = cells[cell];
            least[cell] = value.Sign >= 0 ? BigInteger.Max(0, value.Floor() - reach) : value.Floor() - reach;
            BigInteger most = value.Sign <= 0 ? BigInteger.Min(0, value.Ceiling() + reach) : value.Ceiling() + reach;
            for (BigInteger below = least[cell]; below < most; below++)
            {
                fractions.Add(Rational.Min(1, Rational.Max(0, value - below)));
            }

            first[cell + 1] = fractions.Count;
        }

        Fractions = new WeightVector(RationalVector.From(fractions), keepWhole: false);
    }

    /// <summary>The fractional choices at which every cell has its true value.</summary>
    public WeightVector Fractions { get; }

    public int ChoiceCount => first[^1];

    public ChoiceRow RowOf(Margin margin)
    {
        List<int> choices = [];
        List<long> weights = [];
        BigInteger leastTotal = 0;
        foreach (int k in Enumerable.Range(0, margin.Cells.Length).OrderBy(k => margin.Cells[k]))
        {
            int cell = margin.Cells[k];
            leastTotal += margin.Weight(k) * least[cell];
            for (int choice = first[cell]; choice < first[cell + 1]; choice++)
            {
                choices.Add(choice);
                weights.Add(margin.Weight(k));
            }
        }

        MatrixRow row = new(RationalVector.Over<long>([.. weights], 1), [.. choices]);
        return new ChoiceRow(row, leastTotal, margin.ValueIn(cells) + margin.Offset - leastTotal);
    }

    public RationalVector ToCells(long[] choices) =>
        RationalVector.Over([.. least.Select((value, cell) => value + choices[first[cell]..first[cell + 1]].Sum())], 1);

    public long[] ToChoices(RationalVector whole)
    {
        long[] choices = new long[ChoiceCount];
        for (int cell = 0; cell < least.Length; cell++)
        {
            choices.AsSpan(first[cell], (int)(whole.Numerator(cell) - least[cell])).Fill(1);
        }

        return choices;
    }
}
