namespace Lindisc.Tests.Support;

/// <summary>Slow answers from the definitions. Nothing here uses the library's searches or its linear programs.</summary>
internal static class BruteForce
{
    public static Rational Dot(IEnumerable<Rational> a, IEnumerable<Rational> b) => Sum(a.Zip(b, (x, y) => x * y));

    public static Rational Sum(IEnumerable<Rational> values) => values.Aggregate((Rational)0, (a, b) => a + b);

    public static List<Rational[]> SubsetSums(Rational[][] a)
    {
        List<Rational[]> sums = [new Rational[a.Length]];
        for (int j = 0; j < a[0].Length; j++)
        {
            sums = [.. sums.Concat(sums.Select(sum => sum.Select((s, i) => s + a[i][j]).ToArray()))
                .DistinctBy(sum => string.Join(' ', sum))];
        }

        return sums;
    }

    /// <summary>lindisc(A, w).</summary>
    public static Rational Depth(Rational[][] a, IReadOnlyList<Rational> w) => Distance([.. a.Select(row => Dot(row, w))], SubsetSums(a));

    public static Rational Distance(IReadOnlyList<Rational> point, IEnumerable<Rational[]> sites) =>
        sites.Min(site => site.Zip(point, (s, y) => Rational.Abs(s - y)).Max());

    public static Rational Lindisc(Rational[][] a) =>
        LargestEmptyCube(SubsetSums(a), Enumerable.Range(0, a[0].Length).Select(j => a.Select(row => row[j]).ToArray()));

    /// <summary>
    /// Tries every box with no site inside. By separation, a cube of radius r fits a box with its centre in the sites' hull
    /// exactly when no direction normal to dimension − 1 of the hull's edges and the axes says otherwise.
    /// </summary>
    public static Rational LargestEmptyCube(List<Rational[]> sites, IEnumerable<Rational[]> edges)
    {
        int m = sites[0].Length;
        Rational[][] spans =
            [.. edges, .. Enumerable.Range(0, m).Select(i => Enumerable.Range(0, m).Select(k => (Rational)(k == i ? 1 : 0)).ToArray())];
        (Rational[] Normal, Rational Support)[] directions = [.. Choose(spans, m - 1)
            .Select(chosen => Enumerable.Range(0, m).Select(i => Determinant(Without(chosen, i)) * (i % 2 == 0 ? 1 : -1)).ToArray())
            .Where(normal => normal.Any(v => v.Sign != 0))
            .SelectMany(
                normal => new[] { 1, -1 }.Select(sign => Array.ConvertAll(normal, v => v * sign / Sum(normal.Select(Rational.Abs)))))
            .DistinctBy(normal => string.Join(' ', normal))
            .Select(normal => (normal, sites.Max(site => Dot(site, normal))))];
        Rational best = 0, far = 1 + (4 * sites.Max(site => site.Max(Rational.Abs)));
        HashSet<string> seen = [];
        Visit([.. Enumerable.Repeat(-far, m)], [.. Enumerable.Repeat(far, m)]);
        return best;

        void Visit(Rational[] lower, Rational[] upper)
        {
            if (!seen.Add(string.Join(' ', lower.Concat(upper))))
            {
                return;
            }

            IEnumerable<Rational> limits = lower.Zip(upper, (l, u) => (u - l) / 2)
                .Concat(directions.Select(d => d.Support - Sum(d.Normal.Select((v, i) => v * (v.Sign > 0 ? lower[i] : upper[i])))));
            if (limits.Any(limit => limit <= best))
            {
                return;
            }

            Rational[] inside = sites.Find(site => site.Select((s, i) => lower[i] < s && s < upper[i]).All(holds => holds));
            best = inside is null ? limits.Min() : best;
            for (int i = 0; inside is not null && i < m; i++)
            {
                Visit([.. lower[..i], inside[i], .. lower[(i + 1)..]], upper);
                Visit(lower, [.. upper[..i], inside[i], .. upper[(i + 1)..]]);
            }
        }
    }

    public static Rational Determinant(Rational[][] rows) => rows.Length == 0
        ? 1
        : Sum(rows[0].Select((entry, j) => entry * Determinant(Without(rows[1..], j)) * (j % 2 == 0 ? 1 : -1)));

    public static IEnumerable<T[]> Choose<T>(T[] items, int count) => count == 0
        ? [[]]
        : items.SelectMany((item, k) => Choose(items[(k + 1)..], count - 1).Select(rest => (T[])[item, .. rest]));

    private static Rational[][] Without(Rational[][] rows, int column) =>
        [.. rows.Select(row => (Rational[])[.. row[..column], .. row[(column + 1)..]])];
}
