using Lindisc.Formats.Grids;

namespace Lindisc.Formats.Workbooks;

/// <summary>
/// Computes a formula on a sheet's new values, in exact arithmetic, so that 0.1 + 0.2 - 0.3 is 0 as a spreadsheet shows it. It knows
/// arithmetic, SUM, SUBTOTAL, AVERAGE, MIN, MAX, ABS and ROUND. The result is null for anything else, and where a spreadsheet would
/// give an error.
/// </summary>
internal sealed class FormulaEvaluator(SheetContents contents, NewValues values, FormulaWork work, CellFormula formula)
{
    /// <summary>Doubles span about 2,100 bits, so a longer fraction comes from a long product. It is cut to a double.</summary>
    private const int LongestFraction = 4096;

    /// <summary>No double has a digit further from the decimal point.</summary>
    private const int MostPlaces = 324;

    public Rational? Evaluate() => formula.Tree is Expression tree && Value(tree) is Rational value ? AsDouble(value) : null;

    private static Rational? AsDouble(Rational value) => FromDouble(value.ToDouble());

    private static Rational? FromDouble(double value) => double.IsFinite(value) ? StoredCell.Exact(value) : null;

    private static Rational? Apply(char symbol, Rational left, Rational right)
    {
        Rational? result = symbol switch
        {
            '+' => left + right,
            '-' => left - right,
            '*' => left * right,
            '/' when right.Sign != 0 => left / right,
            '^' when left.Sign != 0 || right.Sign > 0 => FromDouble(Math.Pow(left.ToDouble(), right.ToDouble())),
            _ => null,
        };
        return result is Rational exact && exact.Numerator.GetBitLength() + exact.Denominator.GetBitLength() > LongestFraction
            ? AsDouble(exact)
            : result;
    }

    /// <summary>Rounds halves away from zero. Negative places mean tens, hundreds and so on.</summary>
    private static Rational? Round(Rational? number, Rational? places)
    {
        if (number is not Rational value || places is not { IsInteger: true } count || Rational.Abs(count) > MostPlaces)
        {
            return null;
        }

        BigInteger power = BigInteger.Pow(10, Math.Abs((int)count.Numerator));
        Rational unit = count.Sign < 0 ? power : new Rational(1, power);
        BigInteger units = ((Rational.Abs(value) / unit) + new Rational(1, 2)).Floor();
        return unit * (units * value.Sign);
    }

    private static Rational Sum(List<Rational> numbers) => numbers.Aggregate((Rational)0, (sum, number) => sum + number);

    private Rational? Value(Expression expression) => expression switch
    {
        Expression.Constant constant => constant.Value,
        Expression.Cells { Reference.To: null } cell => values.Operand(formula.Resolve(cell.Reference).First),
        Expression.Chain chain => Chain(chain),
        Expression.Subtotal subtotal => Subtotal(subtotal),
        Expression.Call { Function: "ROUND", Arguments: [var number, var places] } => Round(Value(number), Value(places)),
        Expression.Call { Function: "ABS", Arguments: [var number] } => Value(number) is Rational value ? Rational.Abs(value) : null,
        Expression.Call { Function: "SUM" or "AVERAGE" or "MIN" or "MAX" } call => Aggregate(call),
        _ => null,
    };

    private Rational? Chain(Expression.Chain chain)
    {
        Rational? result = Value(chain.First);
        foreach ((char symbol, Expression operand) in chain.Steps)
        {
            if (result is not Rational left || Value(operand) is not Rational right)
            {
                return null;
            }

            result = Apply(symbol, left, right);
        }

        return result;
    }

    private Rational? Aggregate(Expression.Call call)
    {
        List<Rational> numbers = [];
        foreach (Expression argument in call.Arguments)
        {
            if (argument is not Expression.Cells cells)
            {
                if (Value(argument) is not Rational number)
                {
                    return null;
                }

                numbers.Add(number);
            }
            else if (!Gather(cells.Reference, null, numbers))
            {
                return null;
            }
        }

        return call.Function switch
        {
            "AVERAGE" => Apply('/', Sum(numbers), numbers.Count),
            "MIN" => numbers.DefaultIfEmpty().Min(),
            "MAX" => numbers.DefaultIfEmpty().Max(),
            _ => Sum(numbers),
        };
    }

    private Rational? Subtotal(Expression.Subtotal subtotal)
    {
        List<Rational> numbers = [];
        return subtotal.References.All(cells => Gather(cells, subtotal, numbers)) ? Sum(numbers) : null;
    }

    /// <summary>Adds the numbers of a range to a list. False if one of them is not known.</summary>
    private bool Gather(CellReference cells, Expression.Subtotal? subtotal, List<Rational> numbers)
    {
        foreach (CellAddress cell in contents.In(formula.Resolve(cells)))
        {
            work.Visit(formula.Cell);
            if (values.Kind(cell) == StoredKind.Text || (subtotal is not null && IsLeftOut(subtotal, cell)))
            {
                continue;
            }

            if (values.Operand(cell) is not Rational number)
            {
                return false;
            }

            numbers.Add(number);
        }

        return true;
    }

    private bool IsLeftOut(Expression.Subtotal subtotal, CellAddress cell)
    {
        bool isSubtotal = contents.Formulas.GetValueOrDefault(cell) is { Text.HasSubtotal: true } && !values.LostFormulas.Contains(cell);
        return isSubtotal || contents.SubtotalSkips(cell.Row, subtotal.SkipsAllHidden);
    }
}
