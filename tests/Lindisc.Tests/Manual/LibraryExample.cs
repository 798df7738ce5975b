namespace Lindisc.Tests.Manual;

/// <summary>The example of docs/library.md.</summary>
internal static class LibraryExample
{
    public static void Run(TextWriter Console)
    {
        Matrix a = Matrix.FromRows([2, 1], [1, 0]);
        ComputeResult worst = LinearDiscrepancy.Compute(a);
        Console.WriteLine($"{worst.Value} {worst.IsOptimal}"); // 2/3 True

        // Take exactly two of four items, within a capacity, with the third total as near as it can be.
        Matrix items = Matrix.FromRows([1, 1, 1, 1], [5, 4, 3, 2], [9, 7, 4, 1]);
        RoundOptions options = new()
        {
            Rules = [RowRule.Exactly(2), RowRule.AtMost(7), RowRule.Scaled(1)],
            TimeLimit = TimeSpan.FromSeconds(10),
        };
        RoundResult best = LinearRounding.Round(items, [0.5, 0.5, 0.25, 0.75], options);
        Console.WriteLine($"{string.Join(',', best.X)} {best.Error}"); // 1,0,0,1 1/4
    }
}
