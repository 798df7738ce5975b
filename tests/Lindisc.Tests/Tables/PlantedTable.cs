using System.Globalization;

namespace Lindisc.Tests.Tables;

/// <summary>A random table whose sums are known, in a random layout with the clutter of a published one.</summary>
internal sealed class PlantedTable
{
    private static readonly string[] Marks = ["..", "x", "-", "NA", ""];

    private readonly Random random;
    private readonly List<List<string>> records = [];

    /// <param name="random">Decides everything.</param>
    /// <param name="isRounded">Whether each figure is rounded by itself before it is printed, so that the sums are a little off.</param>
    public PlantedTable(Random random, bool isRounded)
    {
        this.random = random;
        List<Line> rows = Outline(random.Next(2, 4), "r");
        List<Line> columns = Outline(random.Next(1, 3), "c");
        bool hasLeafMarks = random.Next(3) == 0;
        double?[,] leaves = new double?[rows.Count, columns.Count];
        for (int cell = 0; cell < leaves.Length; cell++)
        {
            double value = random.Next(300, 90_000) + (isRounded ? random.NextDouble() : 0);
            leaves[cell / columns.Count, cell % columns.Count] = hasLeafMarks && random.Next(15) == 0 ? null : value;
        }

        // Some sums have a second breakdown, whose lines share out the same amounts differently.
        (Line First, Line Second, Line Total)? split = null;
        if (random.Next(2) == 0)
        {
            Line total = columns.MaxBy(column => column.Leaves.Count);
            split = (new Line("young", total.Leaves) { Share = 0 }, new Line("old", total.Leaves) { Share = 1 }, total);
            columns.InsertRange(columns[0] == total ? columns.Count : 0, [split.Value.First, split.Value.Second]);
        }

        double[] youngShares = [.. rows.Select(_ => 0.2 + (0.6 * random.NextDouble()))];
        Print(rows, columns, (row, column) =>
        {
            if (row.Parts.Count + column.Parts.Count == 0 && column.Share is null && leaves[row.Leaves[0], column.Leaves[0]] is null)
            {
                return null;
            }

            return row.Leaves.Sum(leaf =>
            {
                double all = column.Leaves.Sum(other => leaves[leaf, other] ?? 0);
                double young = Math.Floor(all * youngShares[leaf]);
                return column.Share switch { 0 => young, 1 => all - young, _ => all };
            });
        });
        foreach (Line row in rows)
        {
            foreach (Line column in columns)
            {
                AddSum(row, column, row.Parts.Select(part => (part, column)));
                AddSum(row, column, column.Parts.Select(part => (row, part)));
            }

            if (split is var (first, second, total))
            {
                AddSum(row, total, [(row, first), (row, second)]);
            }
        }
    }

    public string Text => string.Concat(records.Select(record => string.Join(',', record) + "\n"));

    /// <summary>The places of the figures, as record and column.</summary>
    public HashSet<(int Record, int Column)> Figures { get; } = [];

    public List<((int Record, int Column) Total, (int Record, int Column)[] Parts)> Sums { get; } = [];

    private void AddSum(Line row, Line column, IEnumerable<(Line Row, Line Column)> parts)
    {
        if (parts.Any())
        {
            Sums.Add(((row.Place, column.Place), [.. parts.Select(part => (part.Row.Place, part.Column.Place)).Where(Figures.Contains)]));
        }
    }

    /// <summary>A random tree, with its totals before or after their parts, and labelled as totals or not.</summary>
    private List<Line> Outline(int depth, string prefix)
    {
        List<Line> lines = [];
        bool totalsFirst = random.Next(2) == 0;
        bool isLabelled = random.Next(2) == 0;
        int leaves = 0;
        int names = 0;
        Grow(depth, isRoot: true);
        return lines;

        Line Grow(int levels, bool isRoot)
        {
            string name = $"{prefix}{(char)('a' + (names / 26))}{(char)('a' + (names % 26))}";
            names++;
            if (levels == 0 || (!isRoot && random.Next(4) == 0))
            {
                lines.Add(new Line(name, [leaves++]));
                return lines[^1];
            }

            int start = lines.Count;
            List<Line> parts = [.. Enumerable.Range(0, random.Next(2, 5)).Select(_ => Grow(levels - 1, isRoot: false))];
            Line total = new(isLabelled ? $"Total {name}" : name, [.. parts.SelectMany(part => part.Leaves)]) { Parts = parts };
            lines.Insert(totalsFirst ? start : lines.Count, total);
            return total;
        }
    }

    private void Print(List<Line> rows, List<Line> columns, Func<Line, Line, double?> value)
    {
        List<string> header = ["area"];
        Dictionary<int, Func<string>> clutter = [];
        foreach (Line column in columns)
        {
            column.Place = header.Count;
            header.Add(column.Name);
            switch (random.Next(8))
            {
                case 0:
                    clutter[header.Count] = () => "";
                    header.Add("");
                    break;
                case 1:
                    clutter[header.Count] = () => random.Next(2) == 0 ? "final" : "first count";
                    header.Add($"status of {column.Name}");
                    break;
                case 2:
                    clutter[header.Count] = () => (random.Next(1000) / 10.0).ToString("f1", CultureInfo.InvariantCulture);
                    header.Add($"{column.Name} in percent");
                    break;
            }
        }

        if (random.Next(2) == 0)
        {
            records.AddRange([["Table 7. Boats by harbour"], [""]]);
        }

        records.Add(header);
        foreach (Line row in rows)
        {
            if (random.Next(8) == 0)
            {
                records.Add([$"About {row.Name.Split(' ')[^1]}", .. header.Skip(1).Select(_ => "")]);
            }

            row.Place = records.Count;
            List<string> record =
                [row.Name, .. Enumerable.Range(1, header.Count - 1).Select(column => clutter.GetValueOrDefault(column)?.Invoke())];
            foreach (Line column in columns)
            {
                double? figure = value(row, column);
                record[column.Place] = figure is null ? Marks[random.Next(Marks.Length)] : $"{Math.Round(figure.Value)}";
                if (figure is not null)
                {
                    Figures.Add((row.Place, column.Place));
                }
            }

            records.Add(record);
        }

        if (random.Next(2) == 0)
        {
            records.AddRange([[""], ["1", "Counted in July."], ["Source: made up"]]);
        }
    }

    private sealed class Line(string name, List<int> leaves)
    {
        public string Name => name;

        public List<int> Leaves => leaves;

        public List<Line> Parts { get; init; } = [];

        /// <summary>Which of the two lines of a second breakdown this is, if any.</summary>
        public int? Share { get; init; }

        public int Place { get; set; }
    }
}
