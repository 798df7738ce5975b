using Lindisc.Matrices;

namespace Lindisc.Sampling;

/// <summary>
/// The covariates as rows over the units: a row for each number and each category. It serves each unit's column in floating point.
/// </summary>
internal sealed class BalanceRows
{
    private readonly double[] numbers;
    private readonly int numeric;
    private readonly (int FirstRow, int[] Codes)[] texts;

    /// <exception cref="NotSupportedException">There are more rows than the limit.</exception>
    public BalanceRows(IReadOnlyList<Covariate> covariates, int units, int threads)
    {
        if (covariates.FirstOrDefault(covariate => covariate.Count != units) is Covariate misfit)
        {
            throw new ArgumentException($"There are {units} units, but {misfit.Name} has {misfit.Count} values.");
        }

        if (covariates.Sum(covariate => covariate.Categories?.Names.Count ?? 1) > Limits.BalancedTotals)
        {
            Covariate most = covariates.MaxBy(covariate => covariate.Categories?.Names.Count ?? 1)!;
            throw new NotSupportedException($"there are more totals to balance than the limit of {Limits.BalancedTotals}"
                + (most.Categories is null ? ""
                    : $": {most.Name} has {most.Categories.Names.Count} categories, so consider it for the strata"));
        }

        // Numbers come first, so that a unit's numbers are one run.
        List<(int Place, string Name, MatrixRow Row)> rows = [.. covariates.Select((covariate, place) => (place, covariate))
            .Where(c => c.covariate.Numbers is not null)
            .Select(c => (c.place, c.covariate.Name, new MatrixRow(c.covariate.Numbers!, null)))];
        numeric = rows.Count;
        List<(int, int[])> coded = [];
        for (int place = 0; place < covariates.Count; place++)
        {
            if (covariates[place].Categories is Categories categories)
            {
                coded.Add((rows.Count, categories.Codes));
                rows.AddRange(categories.Members()
                    .Select((members, code) => (place, $"{covariates[place].Name}={categories.Names[code]}", MatrixRow.Ones(members))));
            }
        }

        (texts, Names, Exact) = ([.. coded], [.. rows.Select(row => row.Name)], [.. rows.Select(row => row.Row)]);
        Shown = [.. Enumerable.Range(0, rows.Count).OrderBy(i => rows[i].Place)];
        numbers = new double[checked(units * numeric)];
        const int Chunk = 4096;
        Parallelism.For((units + Chunk - 1) / Chunk, threads, chunk =>
        {
            double[] buffer = new double[Math.Min(Chunk, units - (chunk * Chunk))];
            for (int i = 0; i < numeric; i++)
            {
                Exact[i].CopyNormalised(chunk * Chunk, buffer);
                for (int k = 0; k < buffer.Length; k++)
                {
                    numbers[(((chunk * Chunk) + k) * numeric) + i] = buffer[k];
                }
            }
        });
    }

    public int Count => Exact.Length;

    public string[] Names { get; }

    public MatrixRow[] Exact { get; }

    /// <summary>The rows in the order in which the covariates were given.</summary>
    public int[] Shown { get; }

    /// <summary>Writes a unit's entries, each over its row's <see cref="MatrixRow.NormalisedUnit"/>.</summary>
    public void Fill(int unit, Span<double> column)
    {
        numbers.AsSpan(unit * numeric, numeric).CopyTo(column);
        column[numeric..Count].Clear();
        foreach ((int first, int[] codes) in texts)
        {
            column[first + codes[unit]] = 0.5;
        }
    }

    /// <summary>For each row, the sum over some units of a function of the unit and its entry.</summary>
    public double[] Sum(IEnumerable<int> units, Func<int, double, double> term)
    {
        double[] sums = new double[Count], column = new double[Count];
        foreach (int unit in units)
        {
            Fill(unit, column);
            for (int i = 0; i < column.Length; i++)
            {
                sums[i] += term(unit, column[i]);
            }
        }

        return sums;
    }
}
