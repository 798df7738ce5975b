using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Lindisc.Numbers;

namespace Lindisc.LinearPrograms;

/// <summary>
/// Locates a box against the zonotope A[0,1]ⁿ by Stiefel's exchange method, the dual simplex method for Chebyshev
/// approximation. It shrinks the ranges of all w and all y = Aw about their centres by one factor, the gauge, and finds the
/// least factor at which they still meet. Any basis is a valid start for any box, and a node costs about one pivot.
/// </summary>
/// <remarks>
/// The tableau gives the m basic variables in terms of the n nonbasic ones, and is stored by column. The nonbasic variables
/// and one basic variable, the critical one, sit at the ends of their shrunken ranges. Variables are numbered y, then w.
/// </remarks>
internal sealed unsafe class ExchangeSimplex : BoxLocator
{
    // A point this far towards the edge of the box is accepted without further pivots.
    private const double GoodEnough = 0.99;
    private const double Negligible = 1e-10;

    // One call cannot be interrupted, so on a large tableau it gives up early. The next call goes on from its basis.
    private const long MostWork = 50_000_000;

    private readonly double[][] matrix;
    private readonly int m, n, height, width, stride, mostRounds;
    private readonly double[] scratch;
    private double[] levels = [];
    private double* first;

    public ExchangeSimplex(double[][] rows)
    {
        (matrix, m, n) = (rows, rows.Length, rows[0].Length);
        height = Integers.RoundUp(m, Lanes);
        width = Integers.RoundUp(n, Lanes);
        stride = Integers.RoundUp((height * (n + 3)) + (4 * width) + m + n + 1, 8);
        mostRounds = 30 + (int)Math.Min(10L * (m + n), MostWork / stride);
        scratch = GC.AllocateArray<double>((2 * height) + (3 * width) + m + n + 8, pinned: true);
    }

    private static int Lanes => Vector<double>.Count;

    public override void Reset(int level)
    {
        Reserve(level);
        new Span<double>(first + ((long)level * stride), stride).Clear();
        State state = At(level);
        for (int j = 0; j < n; j++)
        {
            for (int i = 0; i < m; i++)
            {
                state.Tableau[(j * height) + i] = matrix[i][j];
            }

            state.Critical[j] = matrix[0][j];
            (state.Centre[j], state.Half[j], state.Side[j]) = (0.5, 0.5, 1);
            state.Place(m + j, m + j, m + n);
        }

        for (int i = 0; i < m; i++)
        {
            state.Place(i, i, m + n);
        }
    }

    public override void Fork(int level)
    {
        Reserve(level + 1);
        double* source = first + ((long)level * stride);
        for (int k = 0, count = stride; k < count; k += Lanes)
        {
            Vector.Load(source + k).Store(source + count + k);
        }
    }

    /// <summary>Sets the range of y[row], or from m on, of w[row − m].</summary>
    public override void SetRange(int level, int row, double centre, double halfWidth)
    {
        State state = At(level);
        int slot = state.Variable[m + n + row];
        if (slot < m)
        {
            (state.BasicCentre[slot], state.BasicHalf[slot], state.BasicInverse[slot]) = (centre, halfWidth, 1 / halfWidth);
        }
        else
        {
            (state.Centre[slot - m], state.Half[slot - m]) = (centre, halfWidth);
        }
    }

    /// <summary>A point is written as y and then, as far as there is room, w.</summary>
    public override double Locate(int level, Span<double> answer)
    {
        State state = At(level);
        double* basics = Aligned(scratch), errors = basics + height;
        double* nonbasics = errors + height, row = nonbasics + width, ratios = row + width, byVariable = ratios + width;
        for (int round = mostRounds; round > 0; round--)
        {
            double gauge = Gauge(state, out double direction);
            if (!(gauge < 1 - Tie))
            {
                new Span<double>(byVariable, m).Clear();
                Scatter(state.Critical, -direction, state.Variable + m, n, byVariable);
                byVariable[state.Variable[*state.CriticalRow]] = direction;
                new Span<double>(byVariable, m).CopyTo(answer);
                return gauge;
            }

            PlaceNonbasics(state, gauge, direction, nonbasics);
            double worst = EvaluateBasics(state, nonbasics, basics, errors);
            if (worst <= gauge + ((1 - gauge) * GoodEnough))
            {
                Scatter(basics, 1, state.Variable, m, byVariable);
                Scatter(nonbasics, 1, state.Variable + m, n, byVariable);
                new Span<double>(byVariable, Math.Min(m + n, answer.Length)).CopyTo(answer);
                return gauge;
            }

            int violated = IndexOf(errors, height, worst);
            if (violated < 0 || violated == *state.CriticalRow)
            {
                break;
            }

            for (int j = 0; j < n; j++)
            {
                row[j] = state.Tableau[(j * height) + violated];
            }

            double side = double.CopySign(1, basics[violated] - state.BasicCentre[violated]);
            int released = Released(state, row, side, state.BasicHalf[violated], ratios);
            if (released < 0)
            {
                *state.CriticalRow = violated;
                new Span<double>(row, width).CopyTo(new Span<double>(state.Critical, width));
            }
            else
            {
                Pivot(state, violated, released, row);
                state.Side[released] = side;
            }
        }

        return double.NaN;
    }

    private static double* Aligned(double[] pinned) =>
        (double*)(((nuint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(pinned)) + 63) & ~(nuint)63);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scatter(double* values, double factor, int* targets, int count, double* destination)
    {
        for (int k = 0; k < count; k++)
        {
            destination[targets[k]] = values[k] * factor;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int IndexOf(double* values, int count, double wanted)
    {
        Vector<double> index = Vector<double>.Indices, found = new(-1);
        for (int k = 0; k < count; k += Lanes, index += new Vector<double>(Lanes))
        {
            found = Vector.ConditionalSelect(Vector.Equals(Vector.Load(values + k), new(wanted)), index, found);
        }

        return double.ConvertToIntegerNative<int>(Vectors.Max(found));
    }

    /// <summary>The least factor at which the critical row alone can be met, and the way its variable is pushed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Gauge(in State state, out double direction)
    {
        Vector<double> centre = default, reach = default;
        for (int j = 0; j < width; j += Lanes)
        {
            Vector<double> entries = Vector.Load(state.Critical + j);
            centre = Vector.MultiplyAddEstimate(entries, Vector.Load(state.Centre + j), centre);
            reach = Vector.MultiplyAddEstimate(Vector.Abs(entries), Vector.Load(state.Half + j), reach);
        }

        double gap = state.BasicCentre[*state.CriticalRow] - Vector.Sum(centre);
        direction = double.CopySign(1, gap);
        return Math.Abs(gap) / (state.BasicHalf[*state.CriticalRow] + Vector.Sum(reach));
    }

    /// <summary>Sends each nonbasic variable to the end that helps the critical row. One that cannot help keeps its side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PlaceNonbasics(in State state, double gauge, double direction, double* nonbasics)
    {
        Vector<double> noise = new(Negligible * state.BasicHalf[*state.CriticalRow]);
        for (int j = 0; j < width; j += Lanes)
        {
            Vector<double> half = Vector.Load(state.Half + j), pull = Vector.Load(state.Critical + j) * direction;
            Vector<double> side = Vector.ConditionalSelect(
                Vector.GreaterThan(Vector.Abs(pull) * half, noise),
                (pull & new Vector<double>(-0.0)) | Vector<double>.One,
                Vector.Load(state.Side + j));
            side.Store(state.Side + j);
            Vector.MultiplyAddEstimate(side * half, new(gauge), Vector.Load(state.Centre + j)).Store(nonbasics + j);
        }
    }

    /// <summary>Computes the basic variables and their distances from centre in half-widths. Returns the largest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double EvaluateBasics(in State state, double* nonbasics, double* basics, double* errors)
    {
        Vector<double> worst = default;
        nint step = height;
        for (int i = 0; i < step; i += Lanes)
        {
            Vector<double> even = default, odd = default;
            double* entries = state.Tableau + i;

            // For odd n the last step reads the basic centres, against a nonbasic value of zero.
            for (double* value = nonbasics, end = nonbasics + n; value < end; value += 2, entries += 2 * step)
            {
                even = Vector.MultiplyAddEstimate(Vector.Load(entries), new(value[0]), even);
                odd = Vector.MultiplyAddEstimate(Vector.Load(entries + step), new(value[1]), odd);
            }

            Vector<double> sum = even + odd;
            Vector<double> error = Vector.Abs(sum - Vector.Load(state.BasicCentre + i)) * Vector.Load(state.BasicInverse + i);
            sum.Store(basics + i);
            error.Store(errors + i);
            worst = Vector.MaxNative(worst, error);
        }

        return Vectors.Max(worst);
    }

    /// <summary>The ratio test: the nonbasic variable that the violated row frees first, or −1 for the critical one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Released(in State state, double* row, double side, double violatedHalf, double* ratios)
    {
        Vector<double> best = default, noise = new(Negligible * violatedHalf);
        Vector<double> floor = new(Negligible * state.BasicHalf[*state.CriticalRow]);
        for (int j = 0; j < width; j += Lanes)
        {
            Vector<double> half = Vector.Load(state.Half + j);
            Vector<double> push = Vector.Load(row + j) * Vector.Load(state.Side + j) * half * side;
            Vector<double> hold = Vector.MultiplyAddEstimate(Vector.Abs(Vector.Load(state.Critical + j)), half, floor);
            Vector<double> ratio = Vector.ConditionalSelect(Vector.GreaterThan(push, noise), push / hold, default);
            ratio.Store(ratios + j);
            best = Vector.MaxNative(best, ratio);
        }

        double largest = Vectors.Max(best);
        return largest > 0 ? IndexOf(ratios, width, largest) : -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Pivot(in State state, int i, int j, double* row)
    {
        double inverse = 1 / row[j];
        nint step = height;
        Vector<double> index = Vector<double>.Indices;
        for (int k = 0; k < step; k += Lanes, index += new Vector<double>(Lanes))
        {
            // Row i is replaced rather than updated: it is masked to zero, and its factor is the inverse.
            Vector<double> isPivot = Vector.AsVectorDouble(Vector.Equals(index, new(i)));
            Vector<double> factor =
                Vector.ConditionalSelect(isPivot, Vector<double>.One, Vector.Load(state.Tableau + (j * step) + k)) * -inverse;
            double* entries = state.Tableau + k;
            for (double* value = row, end = row + n; value < end; value++, entries += step)
            {
                Vector.MultiplyAddEstimate(factor, new(*value), Vector.AndNot(Vector.Load(entries), isPivot)).Store(entries);
            }

            (-factor).Store(state.Tableau + (j * step) + k);
        }

        Vector<double> share = new(state.Critical[j] * inverse);
        index = Vector<double>.Indices;
        for (int k = 0; k < width; k += Lanes, index += new Vector<double>(Lanes))
        {
            Vector<double> updated = Vector.MultiplyAddEstimate(-share, Vector.Load(row + k), Vector.Load(state.Critical + k));
            Vector.ConditionalSelect(Vector.Equals(index, new(j)), share, updated).Store(state.Critical + k);
        }

        (state.BasicCentre[i], state.Centre[j]) = (state.Centre[j], state.BasicCentre[i]);
        (state.BasicHalf[i], state.Half[j]) = (state.Half[j], state.BasicHalf[i]);
        state.BasicInverse[i] = 1 / state.BasicHalf[i];
        int leaving = state.Variable[i];
        state.Place(state.Variable[m + j], i, m + n);
        state.Place(leaving, m + j, m + n);
    }

    private void Reserve(int level)
    {
        if ((level + 1L) * stride > levels.Length - 8)
        {
            double[] larger = GC.AllocateArray<double>(checked((2 * (level + 8) * stride) + 8), pinned: true);
            new Span<double>(first, Math.Max(0, levels.Length - 8)).CopyTo(new Span<double>(Aligned(larger), larger.Length - 8));
            levels = larger;
            first = Aligned(larger);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private State At(int level) => new(first + ((long)level * stride), n, height, width);

    /// <summary>A view of one level's memory.</summary>
    private readonly struct State
    {
        public readonly double* Tableau, BasicCentre, BasicHalf, BasicInverse, Critical, Centre, Half, Side;
        public readonly int* CriticalRow;

        /// <summary>The variable in each slot (basic rows, then nonbasic columns), and after those the slot of each variable.</summary>
        public readonly int* Variable;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public State(double* memory, int n, int height, int width)
        {
            Tableau = memory;
            BasicCentre = Tableau + (n * height);
            BasicHalf = BasicCentre + height;
            BasicInverse = BasicHalf + height;
            Critical = BasicInverse + height;
            Centre = Critical + width;
            Half = Centre + width;
            Side = Half + width;
            CriticalRow = (int*)(Side + width);
            Variable = CriticalRow + 1;
        }

        public void Place(int variable, int slot, int count) => (Variable[slot], Variable[count + variable]) = (variable, slot);
    }
}
