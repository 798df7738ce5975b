using System.Globalization;

namespace Lindisc.Formats.Delimited;

// Runs of whole numbers that look like names: years and counters.
internal sealed partial class Layout
{
    private List<long> Across(int record, int from) => WholeNumbers(Columns(record, from).Select(column => (record, column)));

    private List<long> Down(int column) =>
        WholeNumbers(rows.Skip(Header is null ? 1 : 0).Take(SampledRows).Select(record => (record, column)));

    /// <summary>The numbers among some cells, or none if any of them is not whole.</summary>
    private List<long> WholeNumbers(IEnumerable<(int Record, int Column)> cells)
    {
        List<long> numbers = [];
        foreach ((int record, int column) in cells)
        {
            if (long.TryParse(grid[record, column], NumberStyles.None, CultureInfo.InvariantCulture, out long number))
            {
                numbers.Add(number);
            }
            else if (Kind(record, column) == CellKind.Number)
            {
                return [];
            }
        }

        return numbers;
    }

    private static bool IsYear(long number) => number is >= 1800 and <= 2200;

    private static bool IsCounter(List<long> numbers) => numbers is [0 or 1, _, ..] && Steps(numbers).All(step => step == 1);

    private static bool IsYears(List<long> numbers) => numbers.Count > 1 && numbers.All(IsYear)
        && (Steps(numbers).All(step => step is > 0 and <= 25) || Steps(numbers).All(step => step is < 0 and >= -25));

    private static IEnumerable<long> Steps(List<long> numbers) => numbers.Skip(1).Select((number, k) => number - numbers[k]);
}
