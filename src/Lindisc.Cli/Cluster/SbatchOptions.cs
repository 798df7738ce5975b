using System.Globalization;

namespace Lindisc.Cli.Cluster;

/// <summary>The user's options for sbatch, and what they say about where a job goes and how long it may run.</summary>
internal sealed class SbatchOptions(string[] words)
{
    public string[] Words => words;

    /// <summary>A list with commas, or null for the local cluster.</summary>
    public string? Clusters => Value("-M", "--clusters", "--cluster") ?? Variable("SBATCH_CLUSTERS");

    /// <summary>None stands for the site's default. sbatch takes any start of an option's name that no other option shares.</summary>
    public string[] Partitions =>
        (Value("-p", "--part", "--parti", "--partit", "--partiti", "--partitio", "--partition")
            ?? Variable("SBATCH_PARTITION"))?.Split(',') ?? [];

    public TimeSpan? TimeLimit => ParseTime(Value("-t", "--time"));

    /// <summary>A time in one of Slurm's forms. Null for no limit, which is also written as zero.</summary>
    public static TimeSpan? ParseTime(string? text)
    {
        List<int> numbers = [];
        foreach (string field in (text ?? "").Split('-', ':'))
        {
            if (!int.TryParse(field, NumberStyles.None, CultureInfo.InvariantCulture, out int number))
            {
                return null;
            }

            numbers.Add(number);
        }

        double seconds = (text!.Contains('-'), numbers) switch
        {
            (true, [int days, .. List<int> rest]) => (86_400.0 * days) + Seconds(rest),
            (false, [_, _, _]) => Seconds(numbers),
            _ => Seconds([0, .. numbers]),
        };
        return seconds is > 0 and < int.MaxValue ? TimeSpan.FromSeconds(seconds) : null;

        static double Seconds(List<int> fromHours) => fromHours.Zip([3600.0, 60, 1], (count, unit) => count * unit).Sum();
    }

    private static string? Variable(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    /// <summary>The last value of an option, whether it is joined to its name or is the next word.</summary>
    private string? Value(string shortName, params string[] longNames)
    {
        string? value = null;
        for (int k = 0; k < words.Length; k++)
        {
            string[] halves = words[k].Split('=', 2);
            if (words[k] == shortName || longNames.Contains(words[k]))
            {
                value = words.ElementAtOrDefault(k + 1);
            }
            else if (longNames.Contains(halves[0]))
            {
                value = halves[1];
            }
            else if (words[k].StartsWith(shortName, StringComparison.Ordinal))
            {
                value = words[k][shortName.Length..].Trim();
            }
        }

        return value;
    }
}
